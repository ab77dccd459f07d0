"""Moved to `tables/`."""

from bill_estimator.tables.units import unit_in as unit_in
from bill_estimator.tables.units import words_of as words_of
