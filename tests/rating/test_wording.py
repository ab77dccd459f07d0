"""The words on a bill: names, meanings, terms, ranges, and what it leaves out."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.rating.bill import Quote
from bill_estimator.rating.eligibility.ranges import range_in_words
from bill_estimator.rating.engine import rate
from bill_estimator.rating.wording.citations import book_title, short_title
from bill_estimator.rating.wording.fragments import all_of, mid_sentence
from bill_estimator.tariff.book import Limit
from tests.analysis.customers import on
from tests.support import DPU, HOME, PRIVATE, RATES, bill_of, notices
from tests.towns import TOWN_FILES, TOWN_HOME, rates_of, town_bill

DAY = date(2025, 11, 15)
SHOP, SHOP_GAS = {"code": "2C", "kwh": 900}, {"code": "3B", "therms": 90}
TIME_OF_USE = {"code": "2F", "on_peak_kwh": 9, "shoulder_kwh": 1, "off_peak_kwh": 1, "on_peak_kw": 1}
NOT_INCLUDED = "Sales tax is not included. A business may have to pay it."


def service(given):
    return bill_of(given).services[0]


@pytest.mark.parametrize(
    ("given", "title", "kind"),
    [
        (HOME[3], "Small General Service, Inside city (5A)", "home (5A)"),
        ({"code": "4Z", "ccf": 1}, "Bulk Water Sales (4Z)", "bulk water from a hydrant (4Z)"),
        ({"code": "2X", "kwh": 1}, "Interdepartmental Interruptible Service (2X)", "DPU's own division (2X)"),
    ],
)
def test_a_service_is_named_with_its_one_area_and_its_code(given, title, kind):
    assert (str(service(given).title), str(service(given).service_type)) == (title, kind)


def test_a_code_that_is_a_word_is_not_printed():
    schedule = RATES.schedule(PRIVATE, "residential", DAY)
    (sewer,) = bill_of({"code": "residential"}, provider=PRIVATE).services
    assert str(sewer.title) == "Residential Sewer"
    assert str(short_title(schedule)) == "Wastewater (home)"


def test_a_note_names_the_utility_of_a_sheet_whose_code_is_letters():
    files = {name: text.replace('"1R"', '"RS"').replace('"2N"', '"W"') for name, text in TOWN_FILES.items()}
    services = (
        {**service, "code": code, "part_month": ["2025-11-01", "2025-11-09"]}
        for service, code in zip(TOWN_HOME, ("RS", "W", "3S"), strict=True)
    )
    notes = notices(town_bill(*services, rates=rates_of(files)), "part_month")
    assert [note.partition(":")[0] for note in notes] == [
        "Electric (home)",
        "Water (home or business)",
        "Wastewater (3S)",
    ]


def test_pieces_of_sentences():
    assert [str(all_of(words)) for words in ("a", "aba", "abc")] == ["a", "a and b", "a, b and c"]
    assert [mid_sentence(name) for name in ("Small business", "DPU's")] == ["small business", "DPU's"]
    titles = ["Ordinance 26-1", "Ordinance", "Resolution 26-1"]
    assert [str(book_title(each)) for each in titles] == titles


def test_only_the_words_that_a_bill_uses_are_explained_and_only_in_its_providers_sense():
    assert {"ccf", "Service charge"} <= (words := {each.word for each in service(HOME[2]).meanings})
    assert "therms" not in words
    (shop,) = town_bill({"code": "1C", "kwh": 900, "kw": 5}).services
    assert "Demand" not in {each.word for each in shop.meanings}


def test_a_term_is_stated_only_to_whoever_it_binds():
    plain, solar = (
        " ".join(map(str, service({**HOME[0], **more}).terms)) for more in ({}, {"generator_kw": 5})
    )
    assert plain == "The utility's General Terms and Conditions apply."
    assert solar.startswith("Net metering needs an approved application")


def test_time_of_use_states_its_hours():
    on_peak, shoulder, off_peak, *_ = map(str, service(TIME_OF_USE).terms)
    assert on_peak == "On-peak hours are from 6 a.m. to 6 p.m., Monday to Friday."
    assert "from 6 p.m. to 10 p.m." in shoulder
    assert off_peak.endswith("Thanksgiving Day and Christmas Day.")


def test_noon_and_midnight_are_both_twelve():
    schedule = RATES.schedule(DPU, "2I", DAY)
    sheet = replace(schedule.sheet, hours=replace(schedule.sheet.hours, on_peak=(12, 24)))
    books = tuple(
        replace(book, sheets=tuple(sheet if each is schedule.sheet else each for each in book.sheets))
        for book in RATES.books
    )
    (plant,) = bill_of({"code": "2I", "kwh": 1, "kw": 1}, rates=replace(RATES, books=books)).services
    assert "from 12 p.m. to 12 a.m." in str(plant.terms[0])


@pytest.mark.parametrize(
    ("name", "bounds", "words"),
    [
        ("kw", {"at_least": 5, "at_most": 9}, "demand of 5 to 9 kW"),
        ("kw", {"at_least": 5}, "demand of 5 kW or more"),
        ("kw", {"above": 5}, "demand of more than 5 kW"),
        ("kwh", {"at_most": 9}, "up to 9 kWh"),
    ],
)
def test_a_range_in_words(name, bounds, words):
    limit = Limit(of=name, note="", **{key: Decimal(value) for key, value in bounds.items()})
    assert str(range_in_words(RATES.schedule(DPU, "2E", DAY), limit, name)) == words


@pytest.mark.parametrize(
    ("kind", "services", "notice"),
    [
        (None, [SHOP], NOT_INCLUDED),
        (None, [HOME[0]], None),
        (None, [{**SHOP, "taxable": False}], NOT_INCLUDED),
        (None, [{**SHOP, "taxable": True}, {"code": "5B", "ccf": 5}], None),
        ("motel", [SHOP], NOT_INCLUDED),
        ("apartments", [SHOP], None),
        (None, [{**SHOP, "answers": {"premises": "home"}}], None),
        (None, [{**HOME[0], "answers": {"premises": "business"}}], NOT_INCLUDED),
        (None, [TIME_OF_USE], NOT_INCLUDED),
        (None, [TIME_OF_USE, HOME[1]], None),
        (None, [{**SHOP, "taxable": True}, SHOP_GAS], "Sales tax is included for electric, but not for gas."),
        (
            None,
            [{**SHOP, "taxable": True}, {**SHOP, "code": "2D"}],
            "Sales tax is included for one electric meter (2C), but not for one electric meter (2D).",
        ),
    ],
)
def test_a_business_is_told_what_sales_tax_is_left_out(kind, services, notice):
    assert notices(rate(on(*services, kind=kind), RATES), "tax_not_included") == [notice] * bool(notice)


def test_a_provider_that_is_not_known_to_charge_tax_is_not_said_to():
    assert notices(town_bill({"code": "1C", "kwh": 900, "kw": 5}), "tax_not_included") == []


def test_a_rural_home_with_other_services_is_still_told_of_wastewater():
    assert len(notices(bill_of(HOME[0], {**HOME[2], "code": "4T"}), "wastewater_left_off")) == 1


def test_an_old_sheet_is_doubted_whole_and_an_old_rider_only_for_its_own_prices():
    (whole,) = notices(bill_of(HOME[0], day="2026-10-01"), "rates_unconfirmed")
    assert whole.startswith("Ordinance 2025-12: its rates are confirmed only through September 30, 2026.")
    (part,) = notices(bill_of({**HOME[0], "kwh_exported": 5}), "rates_unconfirmed")
    assert part.startswith("Electric (2A): the rate for “Net metering credit” (Ordinance 2023-15)")


def test_a_quote_agrees_only_with_a_bill_of_the_same_figures():
    quote = Quote(DAY, bill_of(HOME[2]))
    others = (bill_of(HOME[2], day="2025-12-15"), bill_of({**HOME[2], "ccf": 7}), None)
    assert [quote.agrees_with(each) for each in others] == [True, False, False]
