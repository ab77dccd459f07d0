"""The Rates window, where a supervisor keeps the office current."""
