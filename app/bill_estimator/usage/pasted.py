"""Moved to `tables/`."""

from bill_estimator.tables.pasted.year import read_pasted as read_pasted
