"""Gas that is measured by volume and billed in therms."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from tests.usage.files import monthly, rates, told, totals

GAS = monthly("Gas ccf", 100)


def office(*stored):
    charges = {month: {name: Decimal(value)} for month, name, value in stored}
    return {"rates": replace(rates(), stored=charges), "bill_date": date(2026, 6, 1)}


def test_the_offices_latest_factor_up_to_the_bills_date_is_used(read):
    stored = office(
        (date(2026, 3, 1), "heat_factor", "1.01"),
        (date(2026, 4, 1), "heat_factor", "1.02"),
        (date(2026, 5, 1), "supply_small", "0.05"),
        (date(2026, 7, 1), "heat_factor", "1.04"),
    )
    usage = read(GAS, **stored)
    assert (totals(usage), "for April 2026: 1.02 therms" in told(usage)) == ([("gas", "102")], True)


def test_the_offices_factor_stands_for_twelve_months(read, ask):
    assert totals(read(GAS, **office((date(2025, 6, 1), "heat_factor", "1.02")))) == [("gas", "102")]
    assert ask(GAS, **office((date(2025, 5, 1), "heat_factor", "1.02"))).field == "heat_factor"


@pytest.mark.parametrize(("factor", "therms"), [("0.5", "50"), ("3", "300")])
def test_the_least_and_the_greatest_factor(read, factor, therms):
    assert totals(read(GAS, heat_factor=factor)) == [("gas", therms)]
