"""Moved to `tables/`."""

from bill_estimator.tables.amounts import is_missing as is_missing
