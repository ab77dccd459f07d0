"""How a sheet's figures and terms are put to a supervisor. The office's figures here are made up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.tariff.book import Note
from bill_estimator.tariff.charges import Agreed, Doubt, Minimum, Percent, Rate
from bill_estimator.tariff.ordinance.additions import PERCENT, NewCode, NewRider
from bill_estimator.tariff.ordinance.changes import changes_made
from bill_estimator.tariff.ordinance.differences import InForce, differences
from bill_estimator.tariff.ordinance.prices import sheet_figures, sheet_title
from tests.support import DPU, RATES
from tests.tariff.ordinances import DAY, book_of, drafted, sheet_of, with_books

EDITIONS, OCTOBER = RATES.by_code(DPU, DAY), date(2026, 10, 1)
FEE = Rate(kind="rate", label="Fee", rate=Decimal(2))
THERMS = sheet_of("3C").quantities[0]


def figures(code, **changes):
    edition = replace(EDITIONS[code], sheet=sheet_of(code, **changes))
    return {each.label: each for each in sheet_figures(edition, RATES.catalog)}


def charge(code, label):
    return next(each for each in sheet_of(code).charges if each.label == label)


def rows(changes):
    return [(each.what, each.old, each.new) for each in changes]


def changed_by(sheet):
    after = with_books(book_of(sheet, utility=EDITIONS[sheet.codes[0]].book.utility))
    return differences(InForce(RATES, DPU, OCTOBER), InForce(after, DPU, OCTOBER))


@pytest.mark.parametrize(
    ("code", "label", "shown"),
    [
        ("2A", "Service charge", "$18.50 per meter"),
        ("2A", "Distribution, 0 to 500 kWh", "$0.04743 per kWh"),
        ("2A", "Distribution, end of block 1", "500 kWh"),
        ("2A", "Distribution, over 500 kWh", "$0.03795 per kWh"),
        ("2E", "Floor on billing demand", "50 kW"),
        ("2E", "Distribution demand", "$8.95 per kW"),
        ("3A", "Distribution", "$0.4230 per therm"),
        ("3D", "Supply, added to the current cost", "$0.05 per Dth"),
        ("3G", "Pipeline integrity (DIMP), most billed", "600,000 therms"),
        ("5A", "Cap on billed use", "15 ccf"),
    ],
)
def test_a_figure_is_named_and_shown_with_its_unit(code, label, shown):
    assert figures(code)[label].with_unit == shown


def test_only_what_a_sheet_prints_is_a_figure():
    assert list(figures("3C")) == ["Service charge", "Distribution"]
    least = figures("3C", quantities=(replace(THERMS, at_least=Decimal(5)),))
    assert least["Supply, least billed"].with_unit == "5 therms"


@pytest.mark.parametrize(
    ("priced", "shown"),
    [
        (FEE, "$2.00"),
        (replace(FEE, quantity="on_the_base_sheet"), "$2.00 per Dth"),
        (replace(FEE, quantity="all_therms"), "$2.00 per therm"),
        (replace(FEE, quantity="dth", unit="load"), "$2.00 per load"),
        (Percent(kind="percent", label="Fee", rate=Decimal(3)), "3%"),
        (Minimum(kind="minimum", label="Fee", quantity="dth", of=(), rate=Decimal(4)), "$4.00 per Dth"),
        (Agreed(kind="agreed", label="Fee", quantity="dth", price="a", at_most=Decimal(5)), "$5.00 per Dth"),
    ],
    ids=range(7),
)
def test_the_unit_of_a_price(priced, shown):
    assert [each.with_unit for each in figures("3C", charges=(priced,)).values()] == [shown]


def test_a_price_in_a_table_is_per_thing_counted():
    lamps = list(figures("2L").values())
    assert lamps[0].label == f"Lamp, {RATES.catalog.inputs['lamps'].choices['low_standard']}"
    assert (lamps[0].with_unit, lamps[-1].with_unit) == ("$9.56 per lamp", "$42.35 per pole")


@pytest.mark.parametrize(
    ("new", "change", "is_jump"),
    [("45.32", "+3.0%", False), ("65.99", "+50.0%", False), ("66", "+50.0%", True), ("22", "−50.0%", True)],
)
def test_a_price_that_moves_by_half_is_a_jump(new, change, is_jump):
    price = figures("2C")["Service charge"]
    assert (price.change_to(Decimal(new)), price.is_jump(Decimal(new))) == (change, is_jump)


def test_a_bound_never_jumps_and_nothing_has_no_percentage():
    floor = figures("2F")["Floor on billing demand"]
    assert (floor.value, floor.change_to(Decimal(9)), floor.is_jump(Decimal(9))) == (0, "", False)


def test_a_sheets_title():
    assert [
        sheet_title(EDITIONS["2A"]),
        sheet_title(EDITIONS["2A"], "2B"),
        sheet_title(EDITIONS["surcharge"]),
    ] == [
        "2A 2B: Small General Service",
        "2B: Small General Service",
        "Wastewater Surcharge",
    ]


@pytest.mark.parametrize(
    ("priced", "price", "notes"),
    [
        (FEE, "", ()),
        (charge("2H", "Transformer discount"), "", ("A credit",)),
        (charge("3D", "Service charge"), "", ("Waived with Code 3E",)),
        (charge("3A", "Supply"), "set each month, per therm", ("Gas supply",)),
        (charge("3A", "Pipeline integrity (DIMP)"), "set each month, per therm", ()),
        (Minimum(kind="minimum", label="A", of=(), price="a"), "typed on the form", ()),
        (Minimum(kind="minimum", label="A", of=(), rate=Decimal(1)), "", ()),
        (Minimum(kind="minimum", label="A", of=(), rate_of="Fee"), "contract demand at the fee rate", ()),
        (Percent(kind="percent", label="A", percent="a"), "typed on the form", ()),
        (Percent(kind="percent", label="A", rate=Decimal(3)), "", ("Of: the monthly charges",)),
    ],
    ids=range(10),
)
def test_what_a_sheet_says_of_a_charge_besides_its_figures(priced, price, notes):
    assert priced.described(RATES.catalog) == (price, notes)


SERVICE, *REST = sheet_of("3A").charges
ANOTHER_WAY = ("3A: how the bill is worked out", "the old method", "a changed method")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"charges": (SERVICE, *REST, FEE)}, [("3A: Fee", "none", "$2.00"), ANOTHER_WAY]),
        ({"charges": tuple(REST)}, [("3A: Service charge", "$13.00 per meter", "none"), ANOTHER_WAY]),
        (
            {"charges": (replace(SERVICE, unit="bill"), *REST)},
            [("3A: Service charge", "$13.00 per meter", "$13.00 per bill"), ANOTHER_WAY],
        ),
        (
            {"charges": (replace(SERVICE, credit=True), *REST)},
            [("3A: Service charge, billed as", "none", "a credit"), ANOTHER_WAY],
        ),
        (
            {"charges": (replace(SERVICE, doubt=Doubt(Decimal(1), "Smudged")), *REST)},
            [("3A: Service charge, notice that the figure is in doubt", "none", "shown")],
        ),
        ({"notes": (Note("Plain"),)}, []),
        (
            {"notes": (Note("Plain"), Note("Smudged", "source_conflict"))},
            [("3A: notice that the text is in doubt", "none", "shown")],
        ),
        ({"expires": date(2027, 1, 31)}, [("3A: last day", "none", "January 31, 2027")]),
        ({"riders": {"2NM": "2A"}}, [("3A: takes the rider 2NM", "no", "yes")]),
    ],
    ids=range(9),
)
def test_a_review_names_each_difference(changes, expected):
    assert rows(changed_by(sheet_of("3A", **changes))) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"withdrawn": ("2B",)}, [("2B: Small General Service", "in force", "withdrawn")]),
        (
            {"riders": (NewRider("Fee", "electric", ("2C", "2A"), PERCENT, Decimal(3)),)},
            [
                ("Fee (Electric)", "none", "new rider"),
                ("Fee (Electric): billed on 2A 2C", "", "yes"),
                ("Fee (Electric)", "", "3%"),
            ],
        ),
        (
            {"codes": (NewCode("2M", "2A", "Senior", "Home, senior", riders=("2NM",)),)},
            [
                ("2M: Senior", "none", "new code"),
                ("2M: service type on the form", "", "Home, senior"),
                ("2M: takes Net Metering Rider", "", "yes"),
                ("2M: Service charge", "", "$18.50 per meter"),
                ("2M: Distribution, 0 to 500 kWh", "", "$0.04743 per kWh"),
                ("2M: Distribution, over 500 kWh", "", "$0.03795 per kWh"),
                ("2M: Supply", "", "set each month, per kWh"),
            ],
        ),
    ],
    ids=["withdrawn", "rider", "code"],
)
def test_a_review_spells_out_what_comes_and_goes(typed, expected):
    assert rows(changes_made(drafted(RATES, **typed), RATES)) == expected


@pytest.mark.parametrize(
    ("like", "row"),
    [("2E", ("7A: Floor on billing demand", "", "50 kW")), ("3M", ("7A: Service charge", "", "as on 3A"))],
)
def test_a_new_codes_review_has_its_floor_and_what_it_takes_from_its_base(like, row):
    assert row in rows(changes_made(drafted(RATES, codes=(NewCode("7A", like, "New", "New"),)), RATES))
