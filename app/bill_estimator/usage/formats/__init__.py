"""Moved to `tables/`."""
