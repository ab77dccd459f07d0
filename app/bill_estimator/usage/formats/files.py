"""Moved to `tables/`."""

from bill_estimator.tables.formats.files import tabs_of as tabs_of
