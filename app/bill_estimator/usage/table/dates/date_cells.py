"""Moved to `tables/`."""

from bill_estimator.tables.dates import numbered_stamp as numbered_stamp
from bill_estimator.tables.dates import stamps_in as stamps_in
