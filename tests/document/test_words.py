"""What a bill explains, and what it says that it leaves out."""

import pytest

from bill_estimator.document.model import customer_notices
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.phrases import render, say
from bill_estimator.rating.notes import CARRIED_FORWARD, Notice
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, PRIVATE, bill_of, notices, with_stored
from tests.towns import ORANGEBURGS, TOWN_FILES, TOWN_HOME, rates_of, town_bill

SHOP, SHOP_GAS = {"code": "2C", "kwh": 1}, {"code": "3B", "therms": 1}
TAXED = {"taxable": True}
NO_TAX = "Sales tax is not included. A business may have to pay it."
TIME_OF_USE = {"code": "2F", "on_peak_kwh": 1, "shoulder_kwh": 1, "off_peak_kwh": 1, "on_peak_kw": 1}


def text_of(*services, **keys):
    return " ".join(as_text(bill_document(bill_of(*services, **keys))).split())


def test_a_word_is_explained_at_its_first_use_alone():
    text = text_of(*HOME, charges=HOME_CHARGES)
    for once in (
        "Service charge (due even",
        "(delivering it)",
        "Supply (the energy itself)",
        "(748 gallons each)",
    ):
        assert text.count(once) == 1
    assert "Commodity (producing it) 6 ccf × $0.68" in text
    assert "Commodity (treating it) 6 ccf × $0.39" in text
    assert "Capacity (" not in text


def test_an_area_is_named_until_it_changes():
    text = text_of(*HOME[2:], {"code": "5D", "ccf": 6})
    assert (text.count("Inside city"), text.count("Outside city")) == (1, 1)


def test_an_input_is_explained_beside_its_figure():
    text = text_of({"code": "2E", "kwh": 9000, "kw": 80})
    assert "9,000 kWh, Demand 80 kW (the busiest hour's use)" in text


def test_only_a_single_fixed_charge_goes_without_its_multiplication():
    text = text_of({"code": "5H", "ccf": 1, "units": 2}, {**HOME[2], "ccf": 1})
    assert all(each in text for each in ("2 units × $16.74", "1 ccf × $0.68", "Service charge $7.08"))


def test_sales_tax_is_a_percentage_of_dollars():
    text = text_of(HOME[0] | TAXED, charges={**HOME_CHARGES, "sales_tax_percent": "7"})
    assert "$182.79 × 7% $12.80" in text


def test_an_ordinance_is_cited_once_unless_there_are_several():
    assert text_of(*HOME).count("Ordinance 2025-12") == 1
    text = text_of(*HOME, {"code": "2J", "kwh": 1, "kw": 20000})
    assert (text.count("Ordinance 2025-12"), "kW (the busiest hour's use), Ordinance 2023-15" in text) == (
        4,
        True,
    )


def test_prices_that_are_carried_forward_are_not_listed_again():
    text = text_of(*HOME, rates=with_stored(m2025_10=HOME_CHARGES))
    assert (text.count("October 2025, the latest on record"), text.count("$0.095")) == (1, 1)


def test_only_a_price_that_is_carried_forward_is_cut_to_its_gist():
    found = [Notice(kind, say("In full."), gist=say("In short.")) for kind in (CARRIED_FORWARD, "example")]
    assert list(map(str, customer_notices(found))) == ["In short.", "In full."]


def test_a_note_about_several_services_stands_once():
    texts = [("A", "Same."), ("B", "Other."), ("C", "Same."), ("A", "Same.")]
    (table,) = small_print([say("{code}: {text}", code=code, text=text) for code, text in texts], [])
    assert [render(row.cells[0]) for row in table.rows] == ["Please note", "A and C: Same.", "B: Other."]
    assert small_print([], []) == ()


@pytest.mark.parametrize(
    ("services", "kind", "said"),
    [
        (HOME, None, ""),
        ([SHOP], None, NO_TAX),
        ([SHOP], "apartments", ""),
        ([SHOP], "home", ""),
        (HOME, "business", NO_TAX),
        ([SHOP | TAXED, SHOP_GAS | TAXED, HOME[2], {"code": "5B", "ccf": 1}], "motel", ""),
        ([SHOP | TAXED, SHOP_GAS], None, "Sales tax is included for electric, but not for gas."),
        (
            [SHOP | TAXED, SHOP_GAS | TAXED, {"code": "2E", "kwh": 9000, "kw": 80}],
            None,
            "Sales tax is included for one electric meter (2C) and gas, but not for one electric meter (2E).",
        ),
        ([{**SHOP, "answers": {"premises": "home"}}], None, ""),
        ([{**HOME[0], "answers": {"premises": "business"}}], None, NO_TAX),
        ([TIME_OF_USE], None, NO_TAX),
        ([TIME_OF_USE, HOME[1]], None, ""),
    ],
)
def test_the_note_on_sales_tax_is_true_and_stands_once(services, kind, said):
    bill = bill_of(*services, customer={"kind": kind}, charges=ALL_CHARGES)
    assert notices(bill, "tax_not_included") == ([said] if said else [])
    assert len(" ".join(as_text(bill_document(bill)).split()).split("Sales tax is ")) == (2 if said else 1)


def test_a_bill_with_no_total_still_says_that_tax_is_left_out():
    assert text_of(SHOP).count(NO_TAX) == 1


def test_another_provider_gets_none_of_dpus_meanings():
    text = text_of({"code": "commercial", "sfe": 2}, provider=PRIVATE, day="2021-01-15")
    assert "(each is one house's wastewater)" in text
    assert "Sales tax" not in text


def test_an_offices_own_provider_gets_nothing_of_orangeburgs():
    text = as_text(bill_document(town_bill()))
    assert "$212.26" in text.split()[:12]
    assert [word for word in (*ORANGEBURGS, "due even", "General Terms", "Sales tax") if word in text] == []


def test_its_rural_water_says_nothing_of_a_sewer():
    files = {
        name: text.replace('"outside"', '"rural"').replace("outside =", "rural =")
        for name, text in TOWN_FILES.items()
    }
    assert town_bill({**TOWN_HOME[1], "code": "2T"}, rates=rates_of(files)).notices == ()
