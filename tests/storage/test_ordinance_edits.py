"""A saved ordinance changes what its review showed, and nothing else. Every figure here is made up."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.analysis.rate_change import review
from bill_estimator.errors import Refused
from bill_estimator.rating.charges.current import doubts
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.storage.rates_folder.contents.values import values_of, with_values
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.changes import commit, read_log, undoing, undoing_in
from bill_estimator.storage.rates_folder.writing.moving import taking_along
from bill_estimator.storage.rates_folder.writing.office_edits import confirm_book
from bill_estimator.storage.rates_folder.writing.ordinance_edits import add_ordinance, keep_own, use_release
from bill_estimator.tariff.ordinance.additions import NewCode, NewRider
from bill_estimator.tariff.ordinance.duplicates import duplicate_ordinances, unsettled
from bill_estimator.tariff.ordinance.prices import sheet_figures
from tests.support import DPU, RATES, amounts, bill_of, notices, store_charges
from tests.tariff.ordinances import (
    TITLE,
    book_of,
    bundled_text,
    drafted,
    enter,
    office,
    sheet_of,
    with_books,
    write_book,
    write_duplicate_book,
)
from tests.tariff.test_books import BOOK

SERVICE = "2A/Service charge/rate"
BOD = "surcharge/Strength surcharge/pollutants/bod/rate"
HOUSE, GAS = {"code": "2A", "kwh": 0}, {"code": "3A", "therms": 0}
STRONG = {"code": "5B", "ccf": 100, "bod": 400}
SENIOR = NewCode("2M", "2A", "Senior Service", "Home, senior")


def bill(*services, day="2026-11-01", **keys):
    return bill_of(*services, rates=office().rates, day=day, **keys)


def shown(change):
    return [(each.what, each.old, each.new) for each in change.details]


def books_in(change):
    return [each.file for each in change.edits if not each.key]


def test_a_correction_keeps_a_rider_that_the_ordinance_had_changed():
    enter({BOD: "1.00"})
    change = enter({SERVICE: "20"}, corrects="10/1/2026")
    assert books_in(change) == ["books/2026-10-01-orangeburg-dpu-electric.toml"]
    assert shown(change) == [("2A 2B: Service charge", "$18.50", "$20.00")]
    assert amounts(bill(STRONG))["Strength surcharge"] == "62.40"


def test_a_correction_of_a_bundled_ordinance_copies_one_sheet_and_keeps_its_doubts():
    enter({"3C/Service charge/rate": "99"}, corrects="10/1/2023", unchanged=())
    (book,) = office().rates.own.values()
    assert [sheet.codes for sheet in book.sheets] == [("3C",)]
    for code in ("3C", "3D"):
        assert notices(bill({"code": code, "dth": 2000}, day="2024-01-15"), "source_conflict")
    assert not read_office(local_rates_folder()).trouble


def test_a_doubt_ends_with_the_figure_that_it_is_about_and_the_review_says_so():
    change = enter({"3D/Distribution/rate": "1.05"}, corrects="10/1/2023", unchanged=())
    assert shown(change)[1] == ("3D: Distribution, notice that the figure is in doubt", "shown", "none")
    assert not notices(bill({"code": "3D", "dth": 2000}, day="2024-01-15"), "source_conflict")


def test_a_book_written_by_hand_is_corrected_in_its_own_file():
    write_book("ours.toml", BOOK)
    change = enter({SERVICE: "21"}, corrects="10/1/2026", unchanged=())
    assert books_in(change) == ["books/ours.toml"]
    assert [str(bill({"code": code, "kwh": 0}).total) for code in ("2A", "2B")] == ["21.00", "18.50"]


def test_a_utility_that_is_not_yet_entered_keeps_its_old_ordinance_and_its_warning():
    change = enter({SERVICE: "20"}, unchanged=["water"])
    assert [name.rpartition("-")[2] for name in books_in(change)] == ["electric.toml", "water.toml"]
    assert "2025-12" in notices(bill(GAS), "rates_unconfirmed")[0]
    assert {book.version for book in office().rates.own.values()} == {1}
    enter({"3A/Service charge/rate": "14"}, corrects="10/1/2026", unchanged=())
    assert not notices(bill(GAS, {"code": "3B", "therms": 0}), "rates_unconfirmed")


def test_it_warns_too_where_the_old_ordinance_had_not_run_out():
    enter({SERVICE: "20"}, day="7/1/2026", unchanged=["water", "wastewater"])
    assert not notices(bill(GAS, day="2026-06-30"), "rates_unconfirmed")
    assert "June 30, 2026" in notices(bill(GAS, day="2026-07-01"), "rates_unconfirmed")[0]
    enter(corrects="7/1/2026", unchanged=["gas"])
    assert not notices(bill(GAS, day="2026-07-01"), "rates_unconfirmed")
    assert {book.version for book in office().rates.own.values()} == {1}


def test_an_ordinance_saved_under_the_wrong_year_is_moved_with_its_confirmation():
    enter({SERVICE: "20"}, day="10/1/2062", title="Ordinance 2062-9", unchanged=())
    (book,) = office().rates.own.values()
    commit(local_rates_folder(), confirm_book(office(), book, date(2063, 12, 31)))
    change = enter(
        corrects="10/1/2062", title=TITLE, effective="10/1/2026", through="9/30/2027", unchanged=()
    )
    assert [what for what, _, _ in shown(change)] == ["Title", "Takes effect", "Runs through"]
    assert list(office().rates.own) == ["books/2026-10-01-orangeburg-dpu-electric.toml"]
    assert office().rates.confirmations[DPU] == {TITLE: date(2063, 12, 31)}
    assert (str(bill(HOUSE).services[0].book), bill(HOUSE).total) == (TITLE, Decimal("20.00"))


@pytest.mark.parametrize(
    ("title", "is_shared", "confirmed"),
    [(TITLE, False, {TITLE}), ("Other", False, {"Other"}), ("Other", True, {TITLE, "Other"})],
)
def test_a_confirmation_follows_a_corrected_title_and_stays_for_another_book_of_the_old(
    title, is_shared, confirmed
):
    rates = with_books(
        book_of(sheet_of("2A")), *[book_of(sheet_of("2C"), effective=date(2028, 1, 1))] * is_shared
    )
    files = {"confirmations.toml": f'version = 1\n[{DPU}]\n"{TITLE}" = "2030-01-01"'}
    before = Office(replace(rates, confirmations={DPU: {TITLE: date(2030, 1, 1)}}), files=files)
    change = add_ordinance(before, drafted(rates, corrects="10/1/2026", title=title, unchanged=()))
    assert change.summary == f"Corrected {title}, effective October 1, 2026"
    after = with_values(files, {each.place: each.new for each in change.edits})
    assert {place.key for place in values_of(after) if place.key} == confirmed


def test_a_new_book_never_takes_the_name_of_a_file_that_is_there():
    usual = "books/2026-10-01-orangeburg-dpu-electric"
    before = Office(RATES, files={f"{usual}.toml": "", f"{usual}-2.toml": ""})
    change = add_ordinance(before, drafted(RATES, {SERVICE: "20"}, unchanged=()))
    assert (books_in(change), change.summary) == ([f"{usual}-3.toml"], f"{TITLE}, effective October 1, 2026")


def test_the_review_of_a_move_and_of_a_riders_codes():
    enter(riders=(NewRider("Storm", "electric", ("2A", "2C"), rate=Decimal(1)),))
    rates, again = office().rates, NewRider("Storm", "electric", ("2A", "2B"), rate=Decimal(1))
    found = review(drafted(rates, corrects="10/1/2026", effective="11/1/2026", riders=(again,)), rates, None)
    assert "Bills dated October 1, 2026 to October 31, 2026 no longer come under it." in found.remarks
    assert [(each.what, each.old, each.new) for each in found.differences] == [
        ("Takes effect", "October 1, 2026", "November 1, 2026"),
        ("Storm (Electric): billed on 2C", "yes", "no"),
        ("Storm (Electric): billed on 2B", "no", "yes"),
    ]


def test_a_book_saved_after_the_review_is_not_replaced():
    enter()
    reviewed = office()
    enter({"2C/Service charge/rate": "50"}, corrects="10/1/2026")
    with pytest.raises(Refused, match="changed"):
        commit(
            local_rates_folder(),
            add_ordinance(reviewed, drafted(reviewed.rates, {SERVICE: "20"}, corrects="10/1/2026")),
        )
    assert bill({"code": "2C", "kwh": 0}).total == Decimal("50.00")


def test_a_code_added_by_mistake_is_taken_out_with_no_trace():
    enter(codes=(SENIOR,), riders=(NewRider("Aid", "electric", ("2M",), rate=Decimal(-1)),))
    assert bill({"code": "2M", "kwh": 0}).total == Decimal("17.50")
    enter(corrects="10/1/2026", withdrawn=("2M",))
    assert "2M" not in office().rates.codes(DPU)
    assert {book.version for book in office().rates.own.values()} == {1}


def test_an_ordinance_with_a_monthly_rider_is_undone_although_a_value_is_stored():
    enter(riders=(NewRider("Storm", "electric", ("2A",)),))
    store_charges({"rider_electric_storm_per_month": "2"}, date(2026, 10, 1))
    assert bill(HOUSE).total == Decimal("20.50")
    commit(local_rates_folder(), undoing(read_log(local_rates_folder())[1]))
    assert (bill(HOUSE).total, read_office(local_rates_folder()).trouble) == (Decimal("18.50"), "")


def test_the_value_of_a_rider_that_was_undone_is_named_in_words(tmp_path):
    enter(riders=(NewRider("Storm", "electric", ("2A",)),))
    store_charges({"rider_electric_storm_per_month": "2"}, date(2026, 10, 1))
    commit(local_rates_folder(), undoing(read_log(local_rates_folder())[1]))
    (other := tmp_path / "other").mkdir()
    change, _ = taking_along(office(), local_rates_folder(), other)
    assert [each.what for each in change.details] == ["Rider (electric storm per month), October 2026"]


def test_the_review_says_that_a_stored_commodity_rate_ends_and_that_a_later_ordinance_stands():
    store_charges({"water_commodity": "0.75"}, date(2026, 3, 1))
    enter(day="10/1/2027", title="Ordinance 2027-4")
    rates = office().rates
    found = review(drafted(rates, unchanged=["water"]), rates, None)
    assert (found.remarks[-1], *found.warnings) == (
        "Water commodity of $0.75 per ccf, stored for March 2026, ends. "
        "Bills use the new sheets' own rate until another is stored.",
        "Ordinance 2027-4 comes later, and keeps the codes and figures that it has. "
        "Correct it too, if it was built on any that change here.",
    )


@pytest.mark.parametrize("seed", range(3))
def test_after_any_run_of_corrections_each_figure_is_the_last_one_typed_for_it(seed):
    def figures(day):
        editions = office().rates.in_force(DPU, day)
        return {
            each.key: each.value for edition in editions for each in sheet_figures(edition, RATES.catalog)
        }

    chance, october, september = random.Random(seed), date(2026, 10, 1), date(2026, 9, 30)
    model, earlier = figures(october), figures(september)
    for step in range(5):
        typed = {key: model[key] + 1 for key in chance.sample(sorted(model), 4)}
        unchanged = chance.sample(["electric", "gas", "water", "wastewater"], 1)
        change = enter(
            {key: str(value) for key, value in typed.items()},
            corrects="10/1/2026" if step else None,
            unchanged=unchanged,
        )
        model |= typed
        assert figures(october) == model
        assert len([what for what, _, _ in shown(change) if "is billed under" not in what]) == len(typed)
    assert figures(september) == earlier


def waiting():
    return unsettled(office().rates, office().choices)


def test_two_copies_of_an_ordinance_are_warned_of_until_one_is_chosen():
    write_duplicate_book()
    (duplicate,) = waiting()
    assert [(each.what, each.old, each.new) for each in duplicate.differences] == [
        ("2A 2B: Service charge", "$18.50", "$19.00")
    ]
    assert "two differing copies" in notices(bill(HOUSE), "rates_unavailable")[0]
    commit(local_rates_folder(), keep_own(office(), duplicate))
    assert (bill(HOUSE).total, notices(bill(HOUSE), "rates_unavailable")) == (Decimal("19.00"), [])
    write_duplicate_book("19.25")
    commit(local_rates_folder(), change := use_release(office(), waiting()[0]))
    assert (bill(HOUSE).total, read_office(local_rates_folder()).trouble) == (Decimal("18.50"), "")
    commit(local_rates_folder(), undoing(change))
    assert waiting()


def test_a_correction_does_not_settle_the_choice_unseen():
    write_duplicate_book()
    enter({"3A/Service charge/rate": "14"}, corrects="10/1/2025")
    assert len(waiting()[0].differences) == 2


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("18.50", "18.5", []),
        ("One family", "A family", []),
        ("effective = 2025-10-01", "effective = 2025-11-01", ["Takes effect"]),
        (
            "on_peak = [6, 18], shoulder = [18",
            "on_peak = [6, 17], shoulder = [17",
            ["2F: how the bill is worked out"],
        ),
        ("floor = 50", "floor = 60", ["2E: Floor on billing demand"]),
    ],
)
def test_only_what_can_change_a_bill_counts_as_a_difference(old, new, expected):
    text = bundled_text("electric")
    assert old in text
    write_book("ours.toml", text.replace(old, new))
    assert [each.what for duplicate in waiting() for each in duplicate.differences] == expected


def test_a_rider_that_the_release_lacks_is_a_difference_and_a_code_of_the_offices_own_is_not():
    def with_book(**additions):
        return duplicate_ordinances(drafted(RATES, corrects="10/1/2025", **additions).applied_to(RATES))

    assert not with_book(codes=(SENIOR,))
    assert with_book(riders=(NewRider("Storm", "electric", ("2A",), rate=Decimal(1)),))


def test_a_new_ordinance_does_not_take_back_a_correction_saved_during_its_review():
    enter({SERVICE: "21"})
    reviewed = office()
    enter({SERVICE: "22"}, corrects="10/1/2026")
    ordinance = drafted(reviewed.rates, day="10/1/2027", title="Ordinance 2027-5")
    with pytest.raises(Refused, match="review yours again"):
        commit(local_rates_folder(), add_ordinance(reviewed, ordinance))
    assert bill(HOUSE, day="2027-11-15").total == Decimal("22.00")
    assert "books_seen" not in "".join(path.read_text() for path in local_rates_folder().glob("log/*"))


def test_undoing_an_ordinance_that_was_moved_since_is_refused():
    enter({SERVICE: "30"}, unchanged=())
    enter(corrects="10/1/2026", effective="11/1/2026", unchanged=())
    move, original = read_log(local_rates_folder())
    with pytest.raises(Refused, match="Nothing was undone"):
        undoing_in(office(), original)
    for change in (move, original):
        commit(local_rates_folder(), undoing_in(office(), change))
    assert not office().rates.own


def test_the_review_of_a_move_past_another_ordinance_says_what_later_bills_fall_to():
    enter({SERVICE: "21"}, day="11/1/2026")
    enter({SERVICE: "25"}, day="11/1/2027", title="Ordinance 2027-5")
    rates = office().rates
    remarks = review(drafted(rates, corrects="11/1/2027", effective="10/1/2026"), rates, None).remarks
    assert "Bills dated October 1, 2026 to October 31, 2026 come under it." in remarks
    assert (
        f"It now comes before {TITLE}, so bills from November 1, 2027 on take that one's prices." in remarks
    )


def test_the_review_questions_a_year_far_ahead():
    remarks = review(drafted(RATES, {SERVICE: "20"}, day="10/1/2062"), RATES, None).remarks
    assert "It takes effect 37 years after the last ordinance. Check the year." in remarks


def test_a_monthly_rider_that_may_be_a_credit_has_its_slips_questioned():
    enter(riders=(NewRider("Fuel", "electric", ("2A",), "kwh", signed=True),))
    name, november = "rider_electric_fuel_per_kwh", date(2026, 11, 1)
    store_charges({name: "-0.004"}, date(2026, 10, 1))
    questions = {
        value: doubts(office().rates, name, november, Decimal(value)) for value in ("0.5", "0.05", "0.006")
    }
    assert [bool(each) for each in questions.values()] == [True, True, False]
