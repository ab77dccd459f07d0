"""The right half of the window: Bill, Year and Questions."""
