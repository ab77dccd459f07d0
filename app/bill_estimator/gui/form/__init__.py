"""The left half of the window: what the clerk types."""
