"""The window in which a supervisor checks a month of real bills."""
