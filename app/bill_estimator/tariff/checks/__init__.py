"""The faults that a book can have, and the line that each is on."""
