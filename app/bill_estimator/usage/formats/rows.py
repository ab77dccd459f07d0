"""Moved to `tables/`."""
from bill_estimator.tables.formats.rows import Row as Row  # noqa: E402
from bill_estimator.tables.formats.rows import Tab as Tab  # noqa: E402
from bill_estimator.tables.formats.rows import letter_of as letter_of  # noqa: E402
