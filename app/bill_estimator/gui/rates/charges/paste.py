"""Moved to `tables/`."""
from bill_estimator.tables.pasted.charges import has_headings as has_headings  # noqa: E402
from bill_estimator.tables.pasted.charges import read_pasted as read_pasted  # noqa: E402
