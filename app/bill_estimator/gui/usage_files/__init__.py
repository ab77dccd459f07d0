"""A customer's usage file, from opening it to its figures in the form."""
