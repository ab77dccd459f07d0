"""Which sheet governs a code on a day, and what it brings along. The office's figures here are made up."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tariff.advice import Advice
from bill_estimator.tariff.charges import PriceTable
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.rates import NoRates
from tests.support import DPU, PRIVATE, RATES
from tests.tariff.ordinances import DAY, book_of, sheet_of, with_books

OCTOBER, NEXT_YEAR = date(2026, 10, 1), date(2027, 10, 1)


def title_on(rates, code, day):
    return rates.schedule(DPU, code, day).edition.book.title


@pytest.mark.parametrize(
    ("day", "title"),
    [
        (date(2009, 10, 1), "2009 gas sheet"),
        (date(2010, 9, 30), "2009 gas sheet"),
        (date(2025, 9, 30), "Ordinance 2023-15"),
        (date(2025, 10, 1), "Ordinance 2025-12"),
    ],
)
def test_a_sheet_governs_from_its_first_day_through_its_last(day, title):
    assert title_on(RATES, "3E", day) == title


@pytest.mark.parametrize(
    ("code", "day", "cause"),
    [
        ("3E", date(2009, 9, 30), "Code 3E has no rates for 2009-09-30. Its rates begin on 2009-10-01."),
        ("3E", date(2010, 10, 1), "Code 3E has no rates for 2010-10-01. Its rates begin on 2023-10-01."),
        ("2NM", DAY, "2NM is a rider. Give kwh_exported on the service that it rides on."),
    ],
)
def test_a_code_that_cannot_be_billed_says_why(code, day, cause):
    with pytest.raises(Refused) as refusal:
        RATES.schedule(DPU, code, day)
    assert str(refusal.value) == cause


def test_a_form_has_the_last_sheet_of_a_code_that_has_run_out():
    rates = with_books(book_of(sheet_of("2A", codes=("2Z",), expires=date(2026, 12, 31))))
    with pytest.raises(NoRates, match=r"no rates for 2027-10-01\.$"):
        rates.schedule(DPU, "2Z", NEXT_YEAR)
    assert rates.nearest_schedule(DPU, "2Z", NEXT_YEAR).code == "2Z"
    assert RATES.nearest_schedule(DPU, "2A", date(2001, 1, 1)).edition.book.title == "Ordinance 2025-12"


def test_a_code_may_be_withdrawn_brought_back_and_withdrawn_again():
    rates = with_books(
        book_of(withdrawn=("2A",)),
        book_of(sheet_of("2A"), title="Back", effective=NEXT_YEAR),
        book_of(withdrawn=("2A",), title="Gone again", effective=date(2028, 10, 1)),
        book_of(withdrawn=("2C",), provider=PRIVATE),
    )
    days = (date(2026, 9, 30), OCTOBER, NEXT_YEAR, date(2028, 10, 1))
    assert ["2A" in rates.by_code(DPU, day) for day in days] == [True, False, True, False]
    assert "2C" in rates.by_code(DPU, OCTOBER)
    assert rates.nearest_schedule(DPU, "2A", date(2029, 1, 1)).edition.book.title == "Back"


def test_a_code_that_was_withdrawn_on_its_first_day_still_has_a_form():
    rates = with_books(book_of(sheet_of("2A", codes=("2Z",))), book_of(withdrawn=("2Z",)))
    assert "2Z" not in rates.by_code(DPU, OCTOBER)
    assert rates.nearest_schedule(DPU, "2Z", OCTOBER).code == "2Z"


def test_rates_are_confirmed_only_up_to_the_first_later_ordinance_that_is_not_entered():
    gas = book_of(sheet_of("3A"), utility="gas", confirmed_through=date(2030, 1, 1))
    awaiting = [
        book_of(not_entered=("gas",), effective=day) for day in (OCTOBER, date(2028, 10, 1), NEXT_YEAR)
    ]
    others = book_of(not_entered=("gas",), effective=date(2027, 1, 1), provider=PRIVATE)
    assert with_books(gas, *awaiting, others).confirmed_through(gas) == date(2027, 9, 30)
    assert with_books(gas, awaiting[0], others).confirmed_through(gas) == date(2030, 1, 1)


def test_only_the_offices_newest_ordinance_can_be_unfinished():
    last_day = book_of(sheet_of("2A"), effective=date(2026, 9, 30))
    assert with_books(last_day).unfinished(DPU) is None
    book, missing = with_books(last_day, newest := book_of(sheet_of("2A"))).unfinished(DPU)
    assert (book, set(missing)) == (newest, {"gas", "water", "wastewater"})


@pytest.mark.parametrize(
    ("code", "area", "there"),
    [
        ("2B", "outside", "2B"),
        ("5A", "inside", "5A"),
        ("5A", "edisto", "5S"),
        ("5E", "inside", "5B"),
        ("5J", "inside", None),
    ],
)
def test_the_same_service_in_another_area(code, area, there):
    assert RATES.in_area(DPU, code, area, DAY) == there


def test_a_code_keeps_its_place_on_the_sheet_of_the_same_name_in_another_area():
    def sheet(area, name, *codes):
        return sheet_of("2A", codes=codes, name=name, type="Farm", areas=(area,))

    rates = with_books(
        book_of(
            sheet("inside", "Barn", "7A", "7B", "7C"),
            sheet("outside", "Shed", "8A"),
            sheet("outside", "Barn", "9A", "9B"),
        )
    )
    assert [rates.in_area(DPU, code, "outside", OCTOBER) for code in ("7A", "7B", "7C")] == ["9A", "9B", "9B"]
    assert rates.in_area(DPU, "8A", "inside", OCTOBER) == "7A"


def test_the_peak_hours_are_those_of_the_day_or_else_the_newest():
    rates = with_books(book_of(sheet_of("2F", hours=Hours((7, 19)))))
    days = (date(2001, 1, 1), date(2026, 9, 30), OCTOBER)
    assert [rates.hours("on_peak_kwh", day).on_peak for day in days] == [(7, 19), (6, 18), (7, 19)]
    assert rates.hours("on_peak_kwh", date(2023, 10, 1)).on_peak == (6, 18)
    with pytest.raises(Refused, match="No rate sheet gives the hours for ccf"):
        rates.hours("ccf")


def test_the_holidays_of_a_year():
    days = [(1, 1), (5, 25), (7, 4), (9, 7), (11, 26), (12, 25)]
    assert RATES.hours("on_peak_kwh").holidays_in(2026) == {date(2026, *each) for each in days}


def test_a_sheet_has_only_the_codes_that_it_still_governs():
    rates = with_books(book_of(sheet_of("2A", codes=("2B",))))
    assert [rates.by_code(DPU, OCTOBER)[code].sheet.codes for code in ("2A", "2B")] == [("2A",), ("2B",)]
    assert ("2A" in rates.codes(DPU), "2NM" in rates.codes(DPU)) == (True, False)


def test_a_sheet_cannot_be_billed_once_its_base_has_lost_a_charge_or_its_rates():
    fewer = sheet_of("3A", charges=sheet_of("3A").charges[1:])
    with pytest.raises(Refused, match="Code 3M refers to a “Service charge” charge that Code 3A lacks"):
        with_books(book_of(fewer, utility="gas")).schedule(DPU, "3M", OCTOBER).terms_in(1)
    with pytest.raises(NoRates, match=r"Code 3M is priced from Code 3A\. Code 3A was withdrawn"):
        with_books(book_of(withdrawn=("3A",), utility="gas")).schedule(DPU, "3M", OCTOBER)


def test_a_riders_limits_hold_for_their_own_codes():
    for code, most in (("2A", 20), ("2C", 50)):
        limits = RATES.schedule(DPU, code, DAY).limits
        assert [each.at_most for each in limits if each.of == "generator_kw"] == [most]


def test_an_upper_limit_on_a_sheet_replaces_the_advices_ceiling():
    (ceiling,) = RATES.schedule(DPU, "3C", DAY).ceilings
    lower = replace(sheet_of("3C").limits[0], of=ceiling.of)
    for bound, left in (({}, (ceiling,)), ({"at_most": 900}, ()), ({"below": 900}, ())):
        rates = with_books(book_of(sheet_of("3C", limits=(replace(lower, **bound),)), utility="gas"))
        assert rates.schedule(DPU, "3C", OCTOBER).ceilings == left


def test_a_tap_size_is_offered_only_if_every_table_prices_it():
    def tap(*tables):
        charges = (
            PriceTable(kind="table", label=str(at), by="tap", rates=dict.fromkeys(sizes, Decimal(1)))
            for at, sizes in enumerate(tables)
        )
        rates = with_books(book_of(sheet_of("4A", charges=tuple(charges)), utility="water"))
        return rates.schedule(DPU, "4A", OCTOBER).inputs["tap"]

    offered = tap(["1", "2", "3/4"], ["3/4", "1"])
    assert (list(offered.choices), offered.usual) == (["1", "3/4"], "3/4")
    assert tap().choices == RATES.catalog.inputs["tap"].choices


@pytest.mark.parametrize(
    ("entry", "is_meant"),
    [
        (Advice(inputs=("therms",), customer="home"), True),
        (Advice(inputs=("therms", "dth")), False),
        (Advice(without=("therms",)), False),
        (Advice(codes=("3B",)), False),
        (Advice(condition="Only on Sundays."), False),
    ],
)
def test_advice_holds_only_for_a_schedule_that_meets_all_its_keys(entry, is_meant):
    assert RATES.schedule(DPU, "3A", DAY).is_meant_by(entry) == is_meant


def test_a_quantity_is_metered_if_any_of_its_parts_is():
    total = replace(sheet_of("5H").quantities[0], weights={"units": Decimal(1), "ccf": Decimal(1)})
    rates = with_books(book_of(sheet_of("5H", quantities=(total,)), utility="wastewater"))
    assert [total.name in rates.schedule(DPU, "5H", day).metered for day in (DAY, OCTOBER)] == [False, True]


def sheets_of(rates, code, day):
    try:
        schedule = rates.schedule(DPU, code, day)
    except Refused as refusal:
        return str(refusal)
    editions = (schedule.edition, schedule.base, *schedule.riders)
    return [each and (each.book.title, each.sheet.codes) for each in editions]


def test_a_day_has_its_own_sheets_whichever_days_were_asked_for_before():
    firsts = {sheet.effective or book.effective for book in RATES.books for sheet in book.sheets}
    days = sorted(first + timedelta(shift) for first in firsts for shift in (-1, 0, 1))
    used = replace(RATES)
    for day in days:
        fresh = replace(RATES)
        for code in RATES.codes(DPU):
            assert sheets_of(used, code, day) == sheets_of(fresh, code, day)
    assert used.schedule(DPU, "2A", DAY) is used.schedule(DPU, "2A", DAY + timedelta(1))
