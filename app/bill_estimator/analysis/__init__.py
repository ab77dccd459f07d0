"""Comparisons and twelve-month views, built on rating. Pure, as rating is."""
