"""Moved to `tables/`."""

from bill_estimator.tables.roles import SAMPLE_ROWS as SAMPLE_ROWS
from bill_estimator.tables.roles import UNUSED as UNUSED
from bill_estimator.tables.roles import column_name as column_name
from bill_estimator.tables.roles import roles_given as roles_given
from bill_estimator.tables.roles import sample_columns as sample_columns
