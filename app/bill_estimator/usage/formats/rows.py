"""Moved to `tables/`."""

from bill_estimator.tables.formats.rows import Row as Row
from bill_estimator.tables.formats.rows import Tab as Tab
from bill_estimator.tables.formats.rows import letter_of as letter_of
