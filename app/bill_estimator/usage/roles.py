"""Moved to `tables/`."""
from bill_estimator.tables.roles import UNUSED as UNUSED  # noqa: E402
from bill_estimator.tables.roles import SAMPLE_ROWS as SAMPLE_ROWS  # noqa: E402
from bill_estimator.tables.roles import sample_columns as sample_columns  # noqa: E402
from bill_estimator.tables.roles import column_name as column_name  # noqa: E402
from bill_estimator.tables.roles import roles_given as roles_given  # noqa: E402
