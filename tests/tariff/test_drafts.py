"""An ordinance while it is being typed. Every figure here is made up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tariff.book import Note
from bill_estimator.tariff.charges import Doubt
from bill_estimator.tariff.ordinance.additions import (
    PERCENT,
    NewCode,
    NewRider,
    rider_bases,
    rider_terms,
)
from bill_estimator.tariff.ordinance.draft import TypedFigure, blank_draft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.ordinance.duplicates import duplicate_ordinances
from bill_estimator.tariff.ordinance.next_book import year_end
from tests.support import DPU, RATES
from tests.tariff.ordinances import TITLE, book_of, drafted, sheet_of, with_books

SERVICE, END = "2A/Service charge/rate", "2A/Distribution/blocks/0/up_to"
OCTOBER, BLANK = date(2026, 10, 1), blank_draft(RATES, DPU)
SENIOR = NewCode("2M", "2A", "Senior Service", "Home, senior", riders=("2NM",))
STORM = NewRider("Storm", "electric", ("2A",), "kwh")
SAVED = drafted(RATES, withdrawn=("2X",)).applied_to(RATES)


def drafting(rates=RATES, draft=BLANK, **typed):
    return Drafting(replace(draft, **typed), rates, OCTOBER)


def figure(key):
    return next(each for each in drafting().figures if each.key == key)


def heading(draft):
    return draft.title, draft.effective, draft.through


@pytest.mark.parametrize(
    ("start", "end"), [(OCTOBER, date(2027, 9, 30)), (date(2027, 3, 15), date(2028, 3, 14))]
)
def test_an_ordinance_runs_for_a_year(start, end):
    assert year_end(start) == end


def test_the_date_of_a_saved_ordinance_brings_its_title_and_another_date_gives_back_what_was_typed():
    assert heading(BLANK) == ("", "10/1/2026", "9/30/2027")
    reached = replace(BLANK, title="Mine").dated("10/1/2025", RATES)
    assert heading(reached) == ("Ordinance 2025-12", "10/1/2025", "9/30/2026")
    assert heading(reached.dated("11/1/2026", RATES)) == ("Mine", "11/1/2026", "10/31/2027")
    assert replace(reached, title="Retyped").dated("11/1/2026", RATES).title == "Retyped"
    assert blank_draft(SAVED, DPU, OCTOBER).dated("10/1/2025", SAVED).title == TITLE


@pytest.mark.parametrize(("text", "is_kept"), [("19", True), ("1x", True), ("$18.5", False), ("", False)])
def test_a_figure_that_is_emptied_or_typed_as_it_was_is_no_change(text, is_kept):
    figures = drafting().with_figures([(figure(SERVICE), text)]).figures
    assert figures == ({SERVICE: TypedFigure(text, Decimal("18.50"))} if is_kept else {})


def test_a_blocks_price_is_named_by_its_bounds_as_typed():
    typed = drafting(
        figures={END: TypedFigure("800", Decimal(500)), SERVICE: TypedFigure("1x", Decimal("18.50"))}
    )
    keys = ("2A/Distribution/blocks/1/rate", "2C/Distribution/blocks/1/rate")
    assert [typed.label(figure(key)) for key in keys] == [
        "Distribution, over 800 kWh",
        "Distribution, over 1,000 kWh",
    ]
    assert typed.as_typed(typed.sheets["2C"]) == sheet_of("2C")


def test_a_figure_that_has_changed_since_it_was_typed_over_is_pointed_out():
    typed = drafting(figures={SERVICE: TypedFigure("20", Decimal(17)), END: TypedFigure("800", Decimal(500))})
    assert typed.overtaken() == [
        "2A 2B: Service charge was $17.00 when you typed over it, and is now $18.50."
    ]


def test_a_rise_leaves_the_rate_that_a_new_rider_was_given():
    typed = drafting(riders=(replace(STORM, rate=Decimal("0.200")),))
    draft, left = typed.raised(typed.figures, Decimal(5))
    assert (draft.figures[SERVICE].text, len(left)) == ("19.43", 1)
    assert not [key for key in draft.figures if key.startswith(STORM.code)]


def test_a_floor_may_be_nothing_and_a_fee_no_more_than_all():
    assert list(drafted(RATES, {"2E/billing_kw/floor": "0"}).changes.values()) == [0]
    fee = NewRider("Fee", "electric", ("2A",), PERCENT, Decimal(100))
    with pytest.raises(Refused, match="above 100%"):
        drafted(RATES, {f"{fee.code}/Fee/rate": "101"}, riders=(fee,))


def test_a_saved_withdrawal_is_taken_back_and_then_let_stand():
    correcting = blank_draft(SAVED, DPU, OCTOBER)
    restoring = drafting(SAVED, drafting(SAVED, correcting).taken_back("2X"))
    assert restoring.draft.restored == ("2X",)
    assert restoring.ordinance().applied_to(SAVED).by_code(DPU, OCTOBER)["2X"].sheet == sheet_of("2X")
    assert restoring.taken_back("2X") == correcting


def test_a_code_that_is_in_force_again_is_not_restored_over():
    rates = drafted(RATES, {"2X/Service charge/rate": "180"}).applied_to(RATES)
    assert drafting(rates, restored=("2X",)).sheets["2X"].sheet.charges[0].rate == 180


def test_taking_back_one_thing_leaves_the_others():
    figures, other = {SERVICE: TypedFigure("20", Decimal("18.50"))}, replace(STORM, name="Other")
    draft = replace(
        BLANK, figures=figures, riders=(STORM, other), withdrawn=("2A", "2C"), restored=("2E", "2X")
    )
    assert drafting(draft=draft).taken_back("2A") == replace(draft, withdrawn=("2C",))
    assert draft.without(STORM.code) == replace(draft, riders=(other,))
    assert draft.without("2X") == replace(draft, restored=("2E",))


def test_an_ordinance_may_last_one_day_and_a_base_may_go_with_the_code_priced_from_it():
    assert drafted(RATES, through="10/1/2026").confirmed_through == OCTOBER
    assert drafted(RATES, withdrawn=("3A", "3M")).withdrawn == ("3A", "3M")


@pytest.mark.parametrize(
    ("rates", "typed", "reason"),
    [
        (RATES, {}, "The ordinance that this draft corrects is no longer saved"),
        (SAVED, {"effective": "10/1/2025"}, "Ordinance 2025-12 is saved already, from October 1, 2025"),
    ],
    ids=["undone", "moved onto another"],
)
def test_a_correction_that_cannot_be_saved(rates, typed, reason):
    with pytest.raises(Refused, match=reason):
        drafting(rates, blank_draft(SAVED, DPU, OCTOBER), **typed).ordinance()


@pytest.mark.parametrize(
    ("addition", "reason"),
    [
        (replace(SENIOR, code="rider_a"), "Type the code"),
        (replace(SENIOR, name=""), "Type the schedule's name"),
        (replace(SENIOR, type=""), "and the service type"),
        (replace(SENIOR, like="9Z"), "which has no rates on this date"),
        (replace(SENIOR, type="Home", area="inside"), "already the service type of 2A 2B"),
        (NewCode("5W", "5A", "Name", "Home"), "already the service type of 5A"),
        (NewCode("5W", "5A", "Name", "Home", area="outside"), "already the service type of 5D"),
        (replace(STORM, codes=("9Z",)), "cannot be billed on Code 9Z"),
        (replace(STORM, per="billing_kw", codes=("3C",)), "cannot be billed on Code 3C"),
    ],
    ids=range(9),
)
def test_an_addition_that_cannot_be(addition, reason):
    with pytest.raises(Refused, match=reason):
        drafting().edition_of(addition)


def test_a_service_type_is_free_in_another_utility_or_once_its_code_is_withdrawn():
    assert drafting().edition_of(NewCode("3Z", "3A", "Name", "Time of use")).sheet.type == "Time of use"
    assert drafting(withdrawn=("2A", "2B")).edition_of(replace(SENIOR, type="Home")).sheet.type == "Home"


def test_what_a_rider_can_be_billed_on():
    assert rider_bases([sheet_of("2E")], RATES.catalog) == {
        "month": "month",
        "kwh": "kWh",
        "billing_kw": "kW",
        "percent": "%",
    }
    on_demand = replace(STORM, per="billing_kw", codes=("2E",), rate=Decimal(0))
    (charge,) = drafting().edition_of(on_demand).sheet.charges
    assert (charge.unit, charge.credit) == ("kW", False)


@pytest.mark.parametrize(
    ("per", "rate", "signed"),
    [
        ("month", 2, False),
        ("kwh", -1, False),
        ("kwh", None, True),
        ("billing_kw", None, False),
        (PERCENT, 3, False),
    ],
)
def test_a_saved_rider_gives_back_the_terms_that_it_was_made_from(per, rate, signed):
    rider = NewRider("Storm", "electric", ("2E",), per, rate and Decimal(rate), signed)
    assert rider_terms(drafting().edition_of(rider).sheet) == (per, rate, signed)


@pytest.mark.parametrize(("per", "above"), [("therms", Decimal("0.1")), ("month", None)])
def test_a_monthly_rider_is_questioned_above_a_fifth_of_the_lowest_limit_in_its_unit(per, above):
    sheet = drafting().edition_of(NewRider("Storm", "gas", ("3A",), per)).sheet
    assert [each.slip_above for each in sheet.current_charges.values()] == [above]


def test_a_monthly_rider_may_be_entered_again():
    rates = drafted(RATES, riders=(STORM,)).applied_to(RATES)
    assert drafting(rates).edition_of(replace(STORM, codes=("2C",))).sheet.rider_on == ("2C",)


def test_a_copy_of_a_code_that_is_taken_out_keeps_its_rider():
    third = replace(SENIOR, code="2N", like="2M", type="Third")
    fourth = replace(SENIOR, code="2Q", type="Fourth")
    storm = replace(STORM, codes=("2M", "2C"))
    copy = replace(third, riders=(storm.code,))
    rates = drafted(RATES, codes=(SENIOR, fourth), riders=(storm,)).applied_to(RATES)
    rates = drafted(rates, corrects="10/1/2026", codes=(copy,)).applied_to(rates)
    rates = drafted(rates, corrects="10/1/2026", withdrawn=("2M",)).applied_to(rates)
    sheets = rates.by_code(DPU, OCTOBER)
    assert (sheets["2N"].sheet.riders, sheets["2Q"].sheet.riders) == ({storm.code: "2N"}, {"2NM": "2A"})


@pytest.mark.parametrize(
    ("figures", "repriced"),
    [
        ({SERVICE: "20"}, ["electric"]),
        ({"2J/Service charge/rate": "600", "3A/Service charge/rate": "14"}, ["electric", "gas"]),
        ({"surcharge/Strength surcharge/pollutants/bod/rate": "1"}, []),
    ],
)
def test_a_utility_comes_under_an_ordinance_with_a_schedules_figure_but_not_a_riders(figures, repriced):
    assert drafted(RATES, figures).repriced == repriced


def test_a_new_ordinance_reprints_every_utility_unless_told_and_a_correction_none():
    assert len(drafted(RATES, unchanged=None).reprinted(RATES)) == 4
    rates = drafted(RATES, {SERVICE: "20"}, unchanged=()).applied_to(RATES)
    correction = drafted(rates, corrects="10/1/2026", unchanged=None)
    assert (correction.reprinted(rates), correction.untouched) == ([], ["gas", "water", "wastewater"])


def test_an_ordinance_on_the_last_confirmed_day_awaits_the_utilities_that_it_leaves_out():
    (book,) = drafted(RATES, {SERVICE: "20"}, day="9/30/2026", unchanged=()).applied_to(RATES).own.values()
    assert book.not_entered == ("gas", "water", "wastewater")


def test_a_utility_is_awaited_if_any_of_its_sheets_is_still_confirmed():
    longer = book_of(sheet_of("3A"), utility="gas", effective=date(2026, 1, 1), title="Longer")
    (revision,) = drafted(rates := with_books(longer), {SERVICE: "20"}, unchanged=()).revisions(rates)
    assert revision.book.not_entered == ("gas",)


def test_a_sheet_that_the_last_ordinance_left_out_is_not_reprinted():
    codes = {code for each in drafted(RATES).current_sheets("electric") for code in each.sheet.codes}
    assert ("2A" in codes, "2J" in codes) == (True, False)


def test_correcting_an_ordinances_one_new_code_does_not_reprint_the_utility():
    rates = drafted(RATES, codes=(SENIOR,), unchanged=()).applied_to(RATES)
    assert drafted(rates, {"2M/Service charge/rate": "9"}, corrects="10/1/2026").repriced == []


def test_each_book_of_a_date_keeps_the_parts_of_its_heading_that_were_not_retyped():
    gas = book_of(sheet_of("3A"), utility="gas", title="Gas", confirmed_through=date(2027, 1, 1))
    rates = with_books(gas, book_of(sheet_of("2A")))
    for typed, expected in (
        ({"title": "New"}, ("New", date(2027, 1, 1))),
        ({"through": "1/1/2028"}, ("Gas", date(2028, 1, 1))),
    ):
        corrected = drafted(rates, corrects="10/1/2026", unchanged=(), **typed).applied_to(rates)
        (book,) = (each for each in corrected.own.values() if each.utility == "gas")
        assert (book.title, book.confirmed_through) == expected


def test_a_new_ordinance_keeps_a_sheets_notes_but_not_the_doubts_about_the_old_text():
    doubted = replace(sheet_of("2A").charges[0], doubt=Doubt(Decimal(1), "Smudged"))
    sheet = sheet_of("2A", charges=(doubted,), notes=(Note("Plain"), Note("Smudged", "source_conflict")))
    rates = with_books(book_of(sheet, effective=date(2026, 1, 1), title="Old"))
    reprinted = drafted(rates).applied_to(rates).by_code(DPU, OCTOBER)["2A"].sheet
    assert (reprinted.notes, reprinted.charges[0].doubt) == ((Note("Plain"),), None)


def test_a_copy_of_a_bundled_ordinance_is_compared_once_all_its_books_have_taken_effect():
    title = "Ordinance 2025-12"
    electric = book_of(
        sheet_of("2A", codes=("2Z",)), sheet_of("2A"), title=title, effective=date(2025, 11, 1)
    )
    gas = book_of(sheet_of("3A"), utility="gas", title=title, effective=date(2025, 10, 1))
    (duplicate,) = duplicate_ordinances(with_books(electric, gas))
    assert [each.new for each in duplicate.differences[:2]] == ["November 1, 2025", "new code"]
