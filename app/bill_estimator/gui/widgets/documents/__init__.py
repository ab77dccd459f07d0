"""A document's rows on the screen."""
