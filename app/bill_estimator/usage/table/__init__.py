"""Second step, for tables: rows of cells as series of readings."""
