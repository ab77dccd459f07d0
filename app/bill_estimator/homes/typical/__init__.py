"""The statistics of what homes use, and how a customer's own bills move them."""
