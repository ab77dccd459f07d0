"""Every reader takes every spelling of a unit."""

from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.units import GALLON, JOULE, SPELLINGS, name_of, unit_called
from bill_estimator.tables.amounts import amount_in
from bill_estimator.tables.units import unit_in, unit_name_in, without_unit, words_of

SPELLED = {
    "kWh": ["kwh", "kWhs", "kwhr", "kW hours", "kilowatt hours"],
    "MWh": ["mwh", "megawatt hours"],
    "kW": ["kws", "kilowatts"],
    "watts": ["W"],
    "therms": ["therm", "thm", "thms", "th"],
    "Dth": ["dt", "dths", "dekatherms", "decatherm"],
    "ccf": ["hcf", "CCFs", "hundred cubic feet"],
    "mcf": ["kcf"],
    "cf": ["cuft", "cu. ft.", "cubic foot", "ft3", "ft³"],
    "m³": ["m3", "cubic metres"],
    "gal": ["gals", "gallon", "gallons"],
    "kgal": ["TGAL", "k gal", "thousand gallons", "thousands of gallons"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_box_a_cell_and_a_heading_take_the_same_spellings(name):
    unit = unit_called(name)
    for spelling in [name, *SPELLED.get(name, [])]:
        assert parse_number(f"45 {spelling}", name) == 45
        assert amount_in(f"45 {spelling}", "point").unit == unit
        assert unit_called(unit_name_in(f"Usage ({spelling})")) == unit


@pytest.mark.parametrize(
    ("typed", "unit", "meant"),
    [
        ("6900 gal", "kgal", "6.9"),
        ("6954.5 gallons", "kgal", "6.9545"),
        ("69 cgal", "kgal", "6.9"),
        ("10 ccf", "kgal", "7.481"),
        ("5 TGAL", "ccf", "6.68"),
        ("1000 liters", "ccf", "0.35"),
        ("10 m3", "ccf", "3.531467"),
        ("2 MMBtu", "therms", "20"),
        ("1 GJ", "therms", "9.480434"),
        ("3412 kBtu", "kWh", "1000"),
        ("$8 per MMBtu", "$/Dth", "8"),
        ("$4.10/tgal", "$/kgal", "4.10"),
        ("$(0.0100)", "$/therm", "-0.01"),
        ("5 percent", "%", "5"),
        ("300 ppm", "mg/L", "300"),
        ("1 hydrant", "hydrants", "1"),
        ("1 therm", "Dth", "0.1"),
        ("1000 liters", "m³", "1"),
    ],
)
def test_a_figure_comes_to_the_unit_of_its_box(typed, unit, meant):
    assert parse_number(typed, unit) == Decimal(meant)


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("45 ccf", "therms"),
        ("2 MMBtu", "kWh"),
        ("5 kWh", "MMBtu"),
        ("5 kWh", "kW"),
        ("5 s", ""),
        ("5 kWh", "%"),
    ],
)
def test_a_figure_of_something_else_is_refused(typed, unit):
    with pytest.raises(Refused):
        parse_number(typed, unit)


@pytest.mark.parametrize(
    "heading", ["Read Dt", "4th quarter", "Usage w/ solar", "MBtu", "Gallons per minute"]
)
def test_words_that_only_look_like_a_unit(heading):
    assert unit_in(words_of(heading)) is None


@pytest.mark.parametrize(
    ("heading", "unit", "rest"),
    [
        ("Consumption (KWH)", "kWh", "consumption"),
        ("Billed CCF", "ccf", "billed"),
        ("Usage (1,000 gal)", "kgal", "usage"),
        ("Usage x1000 gal", "kgal", "usage"),
        ("Usage in 100 cf", "ccf", "usage"),
        ("Water, tens of gallons", "ten gal", "water"),
        ("Days in period", "", "days in period"),
        ("Usage, ccf (100 cubic feet)", "ccf", "usage"),
        ("Usage in hundreds of gallons", "cgal", "usage"),
        ("Meter 100 kWh", "", "meter 100 kwh"),
        ("kWh or therms", "", "kwh or therms"),
    ],
)
def test_a_heading_with_a_unit_in_it(heading, unit, rest):
    assert (unit_name_in(heading), without_unit(heading)) == (unit, rest)


def test_a_units_name_reads_back():
    assert unit_called(name_of(GALLON.times(10))) == GALLON.times(10)
    assert name_of(JOULE) == ""
