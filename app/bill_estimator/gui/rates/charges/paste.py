"""Moved to `tables/`."""

from bill_estimator.tables.pasted.charges import has_headings as has_headings
from bill_estimator.tables.pasted.charges import read_pasted as read_pasted
