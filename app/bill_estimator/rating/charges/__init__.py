"""A service's quantities, and the lines that its charges come to."""
