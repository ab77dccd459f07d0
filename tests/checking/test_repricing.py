"""A service that was rated once gives the engine's total at any other charges, whatever its sheet holds."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal, localcontext
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bill_estimator.checking.repricing import Pricer
from bill_estimator.parsing.fields import Ratio
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.tariff import charges as kinds
from tests.checking.exports import causes, counts, implied, storing
from tests.strategies import charges, days, figures, services
from tests.support import DPU, PRIVATE, RATES
from tests.towns import TOWN, TOWN_FILES, TOWN_RATES, rates_of, town_bill

# What no bundled sheet has, around a current charge: each of these is a sheet's list of charges.
_POWER = '{ kind = "current", label = "Power", quantity = "kwh", charges = ["power_cost"] }'
_REPLACED = '{{ kind = "rate", label = "{}", quantity = "kwh", rate = {}, replaced_by = "energy_cost"{} }}'
ODD_SHEETS = {
    "5A": [_POWER, '{ kind = "percent", label = "Fee", rate = 1, of = ["Power"] }'],
    "5B": [
        '{ kind = "rate", label = "Base", rate = 25 }',
        _POWER,
        '{ kind = "current", label = "Fuel", quantity = "kw", charges = ["fuel"] }',
        '{ kind = "percent", label = "Fee", rate = 3.25, of = ["Base", "Power"] }',
        '{ kind = "percent", label = "Fee on fee", rate = 7.5, of = ["Fee"] }',
        '{ kind = "percent", label = "Fee on base", rate = 2, of = ["Base"] }',
    ],
    "5C": [
        _POWER.replace(" }", ", months = [6, 7, 8], plus = 0.02 }"),
        _POWER.replace(" }", ", months = [1, 2, 3, 4, 5, 9] }"),
        '{ kind = "current", label = "Meter", charges = ["meter_cost"] }',
        '{ kind = "current", label = "Fuel", quantity = "kw", charges = ["fuel"] }',
        '{ kind = "percent", label = "Fee", rate = 4, of = ["Fuel"], months = [1, 6, 10, 11] }',
    ],
    "5D": [_REPLACED.format("Energy", "0.05", ""), _REPLACED.format("Delivery", "0.02", "")],
    "5E": [
        _REPLACED.format("Energy", "0.05", ", months = [6, 7, 8]"),
        _REPLACED.format("Energy", "0.03", ", months = [1, 2, 3, 4, 5, 9, 10, 11, 12]"),
        '{ kind = "percent", label = "Fee", rate = 5, of = ["Energy"] }',
    ],
    "5F": [
        _POWER.replace('"kwh"', '"started"'),
        '{ kind = "minimum", label = "Minimum", rate = 40, of = ["Power"] }',
        '{ kind = "percent", label = "Fee", rate = 5, of = ["Power", "Minimum"] }',
    ],
}
_ROUNDED = """quantities = [
  { kind = "rounded", name = "started", unit = "kWh", of = "kwh", to = 100, direction = "up" },
]"""
_CHARGES = """
fuel = { label = "Fuel", utility = "electric", unit = "$/kW", when_unset = "no_line" }
meter_cost = { label = "Meter cost", utility = "electric", unit = "$" }
energy_cost = { label = "Energy cost", utility = "electric", unit = "$/kWh", when_unset = "sheet_rate" }
"""


def _odd_town():
    sheets = "".join(
        f'\n[[sheets]]\ncodes = ["{code}"]\nname = "{code}"\ntype = "{code}"\nrequired = ["kwh", "kw"]\n'
        f"{_ROUNDED * (code == '5F')}\n"
        f'charges = [{{ kind = "rate", label = "Demand", quantity = "kw", rate = 1 }}, '
        f'{{ kind = "rate", label = "Wires", quantity = "kwh", rate = 0.01 }}, {", ".join(listed)}]\n'
        for code, listed in ODD_SHEETS.items()
    )
    heading = f"[{TOWN}.charges]"
    files = {name: text + sheets * name.endswith("electric.toml") for name, text in TOWN_FILES.items()}
    return rates_of({**files, "providers.toml": files["providers.toml"].replace(heading, heading + _CHARGES)})


def prorating(rates):
    rule = Ratio(Decimal(365), Decimal(12))
    providers = {key: replace(each, days_in_month=rule) for key, each in rates.catalog.providers.items()}
    return replace(rates, catalog=replace(rates.catalog, providers=providers))


ODD = prorating(_odd_town())
lengths = st.just(0) | st.just(0) | st.integers(1, 60)


def hold_to_the_engine(provider, service, day, length, first, others):
    span = (day - timedelta(length - 1), day) if length else None

    def engine(typed):
        bill = attempt(Estimate(day, (replace(service, part_month=span),), provider, charges=typed), ODD).bill
        return bill and bill.services[0]

    if not (rated := engine(first)):
        return
    with localcontext(EXACT):
        ours = Pricer(ODD, ODD.schedule(provider, service.code, day), day, first, days=length).rate(
            service.inputs
        )
        assert ours.total == ours.total_at({}) == rated.subtotal
        assert ours.total_at(others) == engine(first | others).subtotal
        assert bool(ours.missing) == (rated.subtotal is None)


def test_the_sheets_that_are_tried_have_every_kind_of_charge():
    used = {type(charge) for book in ODD.books for sheet in book.sheets for charge in sheet.charges}
    assert used >= set(get_args(kinds.Priced))


@pytest.mark.parametrize(
    ("provider", "code"), [(provider, code) for provider in (DPU, PRIVATE) for code in RATES.codes(provider)
                           if code == RATES.nearest_schedule(provider, code, date.max).sheet.codes[0]]
)  # fmt: skip
@settings(max_examples=6)
@given(st.data(), days, lengths, charges(complete=False), charges(complete=True))
def test_the_bundled_sheets(provider, code, data, day, length, first, others):
    hold_to_the_engine(provider, data.draw(services([code], provider)), day, length, first, others)


town_charges = st.dictionaries(
    st.sampled_from(["power_cost", "fuel", "meter_cost", "energy_cost", "sales_tax_percent"]), figures(9, 5)
)


@pytest.mark.parametrize("code", ODD.codes(TOWN))
@settings(max_examples=25)
@given(st.data(), days, lengths, town_charges, town_charges)
def test_seasons_percentages_rounded_usage_and_thousands_of_gallons(code, data, day, length, first, others):
    required = ODD.schedule(TOWN, code, day).sheet.required
    inputs = {name: "5/8" if name == "tap" else data.draw(figures(3000)) for name in required}
    service = Service(code, {**inputs, "taxable": data.draw(st.booleans())})
    hold_to_the_engine(TOWN, service, day, length, first, others)


def town_rows(code, typed, rates=ODD, **more):
    rows = []
    for kwh, kw in ((412, 3), (987, 19), (1533, 8), (2890, 41), (640, 27)):
        inputs = {"kwh": kwh, **({"kw": kw} if code != "1R" else {}), **more}
        total = town_bill({"code": code, **inputs}, rates=rates, charges=typed).total
        rows.append({"Bill date": "2025-11-15", "Rate code": code, **inputs, "Amount billed": total})
    return rows


@pytest.mark.parametrize("code", ["1R", "5A", "5B"])
@pytest.mark.parametrize("stored", [{}, {"power_cost": "0.08"}])
@pytest.mark.parametrize("taxable", ["yes", "no"])
def test_a_charge_under_a_percentage_is_implied_as_it_is(check, code, stored, taxable):
    known = {"sales_tax_percent": "7", "fuel": "2.5"}
    rows = town_rows(code, {**known, "power_cost": "0.1"}, taxable=taxable)
    checked = check(rows, storing(known | stored, rates=ODD), provider=TOWN)
    assert (implied(checked), len(checked.implied[0].bills)) == ({"power_cost": "0.1"}, 5)


def test_two_charges_that_a_percentage_falls_on_unequally_are_not_guessed(check):
    assert implied(check(town_rows("5B", {"power_cost": "0.1", "fuel": "2.5"}), ODD, provider=TOWN)) == {}


def test_a_sheets_price_is_named_without_the_percentage_on_it(check):
    dearer = rates_of(
        {
            name: text.replace("rate = 0.0500 },\n  #", "rate = 0.0540 },\n  #")
            for name, text in TOWN_FILES.items()
        }
    )
    typed = {"power_cost": "0.06"}
    rows = [*town_rows("1R", typed, dearer), *town_rows("1C", typed)]
    checked = check(rows, storing(typed, rates=TOWN_RATES), provider=TOWN)
    assert (counts(checked), implied(checked)) == ((5, 5, 0), {})
    assert set(causes(checked).values()) == {"$0.004 per kWh more on Code 1R"}
