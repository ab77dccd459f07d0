"""How the log and a clash put each kind of change to a supervisor. Every figure here is made up."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.storage.estimates import estimate_text
from bill_estimator.storage.rates_folder.contents.differences import differences
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import Fee, Letterhead
from bill_estimator.storage.rates_folder.contents.values import Place
from bill_estimator.storage.rates_folder.writing import office_edits
from tests.storage.share import MONTH, book
from tests.support import DPU, HOME, RATES, estimate_of

CHARGES, LETTERHEAD = "current-charges.toml", "letterhead.toml"
GAS, TITLE = book("gas", 10), "Made-up ordinance of 2027, gas"


def rows(place, one, other):
    return differences(RATES.catalog, *({} if text is None else {place: text} for text in (one, other)))


def office_with(name, section, lines):
    return load_office({name: f"version = 1\n[{section}]\n{lines}"})


def said(change):
    return [(each.what, each.old, each.new) for each in change.details]


def written(change):
    return {each.key: each.new for each in change.edits}


@pytest.mark.parametrize(
    ("place", "text", "subject", "shown"),
    [
        ((CHARGES, "2027-01", "gas_supply"), "0.8", "Gas supply, January 2027", "$0.80 per therm"),
        ((CHARGES, "soon", "gas_supply"), "much", "Gas supply, soon", "much"),
        ((CHARGES, "2027-01", "odd"), "1", "odd, January 2027", "1"),
        (
            ("choices.toml", "confirmed charges", "2027-01 gas_supply"),
            "8",
            "Gas supply, January 2027, confirmed as right",
            "8",
        ),
        (("confirmations.toml", DPU, "A"), "2027-09-30", "A, confirmed through", "September 30, 2027"),
        (
            ("starting-points.toml", DPU, "A"),
            estimate_text(estimate_of(*HOME[:2])),
            "Starting point “A”",
            "2A, 3A",
        ),
        ((LETTERHEAD, DPU, "logo"), "AAAA", "Letterhead: logo", "a picture"),
        ((LETTERHEAD, DPU, "address"), "1 Elm\n  Town", "Letterhead: address", "1 Elm Town"),
        ((LETTERHEAD, DPU, "name"), "x" * 120, "Letterhead: name", "x" * 120),
        ((LETTERHEAD, DPU, "name"), "x" * 121, "Letterhead: name", "x" * 119 + "…"),
    ],
    ids=range(10),
)
def test_a_value_of_a_table(place, text, subject, shown):
    assert rows(Place(*place), None, text) == [(subject, "not set", shown)]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (None, GAS, [(f"{TITLE} (a.toml)", "no such book", "takes effect January 1, 2027")]),
        (GAS, "[[", [(f"{TITLE} (a.toml)", "takes effect January 1, 2027", "cannot be read")]),
        (None, "version = 1", [("books/a.toml", "no such book", "a book")]),
        (GAS, f"{GAS}# More", [(TITLE, "the same figures", "the same figures")]),
        (GAS, GAS.replace("12-31", "11-30"), [(f"{TITLE}: confirmed through", "2027-12-31", "2027-11-30")]),
        (GAS, GAS.replace("\n\n[[sheets]]", "\nodd = 1\n[[sheets]]"), [(f"{TITLE}: odd", "not set", "1")]),
        (GAS, GAS.replace('"therms"', '"dth", "kw"'), [(f"{TITLE}: 3A required", "therms", "dth kw")]),
        (GAS, book("gas", 10, codes=["3B", "3A"]), [(f"{TITLE}: 3B", "no sheet", "a sheet")]),
        (
            GAS,
            f"{GAS}blocks = [{{ up_to = 5 }}]\nrates = {{ wood = 2 }}",
            [
                (f"{TITLE}: 3A Service charge blocks 1 up to", "not set", "5"),
                (f"{TITLE}: 3A Service charge rates wood", "not set", "2"),
            ],
        ),
        (GAS, f"{GAS}blocks = [{{}}, 5]", [(f"{TITLE}: 3A Service charge blocks", "not set", "{} 5")]),
    ],
    ids=range(10),
)
def test_two_copies_of_a_book(one, other, expected):
    assert rows(Place("books/a.toml"), one, other) == expected


def test_a_months_charges_name_only_those_that_change():
    office = office_with(CHARGES, "2027-01", 'gas_supply = "0.8"\nsupply_small = "0.1"')
    values = {"gas_supply": None, "supply_small": Decimal("0.10"), "sales_tax_percent": Decimal(7)}
    change = office_edits.set_months(office, {MONTH: values, date(2027, 2, 1): {}}, confirming=True)
    assert change.summary == "Current charges for January 2027"
    assert said(change) == [("Gas supply", "$0.80 per therm", "not set"), ("Sales tax", "not set", "7%")]
    assert office_edits.set_months(office, {MONTH: {}}).summary == change.summary


def test_a_later_releases_charge_that_was_put_in_the_usual_file_is_changed_there():
    office = office_with(CHARGES, "2027-01", 'heat_factor = "1.02"')
    (edit,) = office_edits.set_months(office, {MONTH: {"heat_factor": Decimal("1.03")}}).edits
    assert edit.file == CHARGES


def test_fees_name_only_those_that_change():
    office = office_with("fees.toml", DPU, 'Kept = "1 monthly"\nGone = "2 one time"')
    change = office_edits.set_fees(
        office, DPU, [Fee("Kept", Decimal(1), False), Fee("New", Decimal(3), False)]
    )
    assert said(change) == [("Gone", "$2.00 one-time", "not set"), ("New", "not set", "$3.00 monthly")]


def test_a_letterhead_names_only_what_changes():
    office = office_with(LETTERHEAD, DPU, 'name = "Ours"\nphone = "555-0100"')
    change = office_edits.set_letterhead(office, DPU, Letterhead("Ours", "1 Elm", "", b"AAAA"))
    assert written(change) == {"address": "1 Elm", "phone": None, "logo": "AAAA"}
    assert said(change) == [
        ("Address", "not set", "1 Elm"),
        ("Phone", "555-0100", "not set"),
        ("Logo", "not set", "a picture"),
    ]


def test_a_starting_point_is_named_by_its_codes():
    office = office_with("starting-points.toml", DPU, f"A = '''{estimate_text(estimate_of(*HOME[:2]))}'''")
    change = office_edits.set_starting_point(office, DPU, "A", None)
    assert (said(change), written(change)) == ([("A", "2A, 3A", "not set")], {"A": None})
