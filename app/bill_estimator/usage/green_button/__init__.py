"""Second step, for Green Button XML: its entries as series of readings."""
