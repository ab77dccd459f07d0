"""The largest figure is the answer to what the customer asked."""

import csv
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.location import compare_locations
from bill_estimator.document.answers import bill_answer, more_or_less, year_answer
from bill_estimator.document.languages import translation
from bill_estimator.document.model import Share
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.comparison import comparison_answer
from bill_estimator.document.printouts.year import year_csv, year_document
from bill_estimator.document.results import best_rate_json, bill_json, year_json
from bill_estimator.figures import dollars, money
from bill_estimator.homes.bills import plan_home_year, rate_home
from bill_estimator.phrases import render
from bill_estimator.rating.bill import Quote, Seasons
from bill_estimator.storage.estimates import estimate_text, parse_estimate
from tests.analysis.customers import as_saved
from tests.document.printouts import DESCRIBED, HOUSEHOLD, LANGUAGES, PRINTOUTS, SEASONS, text_of
from tests.support import HOME, HOME_CHARGES, RATES, bill_of, estimate_of

DEPOSIT = {"label": "Deposit", "amount": 150, "one_time": True}


def said(answer):
    return [render(each) for each in (answer.sentence, answer.figure, *answer.under, *answer.warnings)]


def on_one_line(document):
    return " ".join(as_text(document).split())


def test_a_bill_answers_with_its_total_and_each_utilitys_part():
    items = [DEPOSIT, {"label": "Trash", "amount": 12}]
    answer = bill_answer(bill_of(*HOME, HOME[0], charges=HOME_CHARGES, other_items=items))
    assert said(answer) == [
        "Your bill for November would be",
        "$496.80",
        "One-time charges of $150.00 are extra.",
    ]
    parts = {"electric": "365.58", "gas": "68.94", "water": "18.66", "wastewater": "31.62", None: "12.00"}
    assert answer.shares == tuple(Share(utility, Decimal(part)) for utility, part in parts.items())


def test_a_deposit_alone_is_the_answer_and_a_monthly_item_makes_a_bill():
    alone, monthly = (
        bill_of(other_items=[DEPOSIT, *more]) for more in ([], [{"label": "Trash", "amount": 12}])
    )
    assert said(bill_answer(alone)) == ["One-time charges would be", "$150.00"]
    assert on_one_line(bill_document(alone)).endswith("Deposit $150.00 Total $150.00")
    assert said(bill_answer(monthly))[:2] == ["Your bill for November would be", "$12.00"]
    assert "Total $12.00" in on_one_line(bill_document(monthly))


def test_a_part_month_is_not_called_the_months_bill():
    bill = bill_of({**HOME[2], "part_month": ["2025-11-01", "2025-11-10"]})
    assert said(bill_answer(bill))[0] == "Your bill for part of a month would be"


def test_one_utility_needs_no_line_of_parts_but_two_do():
    looks = [[row.look for row in bill_answer(bill_of(*HOME[at:])).table.rows] for at in (3, 2)]
    assert looks == [["answer"], ["answer", "shares"]]


def test_an_incomplete_bill_says_what_is_missing_and_prints_no_sum():
    bill = bill_of(*HOME, other_items=[DEPOSIT, {**DEPOSIT, "amount": 25}])
    text = on_one_line(bill_document(bill))
    assert (bill_answer(bill).figure, bill_answer(bill).shares) == ("", ())
    assert (
        "There is no total yet. The current rate is not set for Home electric supply, Gas supply and "
        "Pipeline integrity (DIMP)."
    ) in text
    of_lines = {money(each) for line in bill.lines for each in (line.amount, line.rate) if each}
    assert set(re.findall(r"\$[\d.,]*\d", text)) == of_lines
    assert bill_json(bill)["priced_so_far"] == "151.11"


def described(lowest_in, highest_in):
    parts = {"electric": Decimal("200.40"), "gas": Decimal("37.60")}
    seasons = Seasons(Decimal("238.00"), Decimal("180.50"), lowest_in, Decimal("310.49"), highest_in, parts)
    return replace(bill_of(*HOME, charges=HOME_CHARGES), seasons=seasons)


def test_a_described_home_answers_with_its_average_month_and_names_the_bills_month():
    bill = described(date(2026, 5, 15), date(2026, 1, 15))
    assert said(bill_answer(bill)) == [
        "An average month would be about",
        "$238",
        "Bills run from $181 in May to $310 in January. November would be about $302.",
    ]
    text = on_one_line(bill_document(bill))
    assert all(each in text for each in ("Electric $200 Gas $38", "How November adds", "Total for November"))


def test_the_bills_month_is_named_once_where_it_is_the_highest():
    answer = bill_answer(described(date(2026, 5, 15), date(2025, 11, 15)))
    assert said(answer)[2] == "Bills run from $181 in May to $310 in November."


def test_a_described_homes_average_is_its_years_and_a_quote_keeps_it():
    bill, year = rate_home(DESCRIBED, RATES), plan_home_year(DESCRIBED, RATES)
    assert bill_answer(bill).figure == dollars(year.average) != dollars(bill.total)
    reopened = parse_estimate(estimate_text(DESCRIBED, Quote(date(2025, 12, 1), bill))).quote.bill
    assert as_text(bill_document(reopened)) == as_text(bill_document(bill))


def test_a_described_homes_quote_without_seasons_answers_with_its_month_and_range():
    bill = replace(rate_home(DESCRIBED, RATES), seasons=None)
    range_text = str(bill.range.text)
    assert said(bill_answer(bill)) == [
        "Your bill for December would be about",
        dollars(bill.total),
        range_text,
    ]
    assert on_one_line(bill_document(bill)).count(range_text) == 1


def test_a_range_that_is_no_wider_than_its_total_is_not_given():
    bill, year = rate_home(DESCRIBED, RATES), plan_home_year(SEASONS, RATES)
    bill = replace(bill, range=replace(bill.range, low=bill.total, high=bill.total))
    assert said(bill_answer(replace(bill, seasons=None)))[1:] == [money(bill.total)]
    assert str(bill.range.text) not in on_one_line(bill_document(bill))
    assert said(year_answer(replace(year, range=bill.range)))[:2] == ["A year would cost", "$4,071.13"]


def test_one_estimated_utility_is_enough_for_a_month_to_count_as_estimated():
    year = plan_home_year(replace(DESCRIBED, services=(SEASONS.services[0], DESCRIBED.services[1])), RATES)
    assert "Usage is estimated from typical homes." in said(year_answer(year))


def test_bulk_water_is_one_job_with_its_deposit_unless_a_monthly_service_is_beside_it():
    sale = {"code": "4Z", "ccf": 27}
    job = said(bill_answer(bill_of(sale, other_items=[DEPOSIT])))
    assert (job[0], len(job)) == ("The job would cost", 3)
    assert said(bill_answer(bill_of(sale, HOME[2])))[:2] == ["Your bill for November would be", "$292.98"]


def test_a_warning_gives_the_whole_bill_after_the_move_only_where_there_is_a_total():
    services, keys = (HOME[0], {"code": "5B", "ccf": 6}), {"customer": {"kind": "home"}}
    [priced], [unset] = (
        bill_answer(bill_of(*services, charges=each, **keys)).warnings for each in (HOME_CHARGES, {})
    )
    assert str(priced).endswith("(5A) fits. The bill would then be $214.41.")
    assert str(unset).endswith("(5A) fits. The service would then cost $31.62 this month.")


def test_a_described_home_whose_usage_is_all_typed_gets_its_bill_to_the_cent():
    bill = rate_home(estimate_of(*HOME, charges=HOME_CHARGES, home={"people": 3}), RATES)
    assert said(bill_answer(bill)) == ["Your bill for November would be", "$302.01"]


def test_a_year_with_one_month_known_has_seasons_and_a_range():
    year = plan_home_year(estimate_of(*HOME, charges=HOME_CHARGES, home={}), RATES)
    sentence, figure, months, spread, estimated = said(year_answer(year))
    assert (sentence, figure) == ("A year would cost about", dollars(year.total))
    assert f"{dollars(year.range.low)} to {dollars(year.range.high)}" in spread
    assert f"average of {dollars(year.average)} a month. Bills run from" in months
    assert estimated == "Usage in 11 of the 12 months is estimated from typical homes."
    months = year_json(year)["months"]
    assert (months[0]["estimated"], months[1]["repeated"]) == ([], [])
    assert months[1]["estimated"][0] == {"service": 1, "code": "2A", "input": "kwh"}


def test_a_year_of_the_customers_own_months_is_to_the_cent_and_has_no_marks():
    year = plan_home_year(SEASONS, RATES)
    assert said(year_answer(year))[:2] == ["A year would cost", "$4,071.13"]
    assert not set("≈†") & set(as_text(year_document(year)))
    assert year_csv(year).splitlines()[0].endswith(b"Total ($)")


def test_only_a_year_that_is_flat_throughout_is_called_twelve_months_of_the_same():
    partly = replace(SEASONS, services=(SEASONS.services[0], HOUSEHOLD.services[1]))
    sentences = [said(year_answer(plan_home_year(each, RATES)))[0] for each in (HOUSEHOLD, partly)]
    assert sentences == ["Twelve months of the same usage would cost", "A year would cost"]


def test_a_month_that_only_repeats_the_bill_is_marked_in_the_text_the_csv_and_the_json():
    year = plan_home_year(as_saved("seven-months"), RATES)
    repeats = [False] * 7 + [True] * 5
    text = as_text(year_document(year))
    rows = [line for line in text.splitlines() if re.match(r"  \w{3} \d{4} ", line)]
    assert ["†" in row for row in rows] == repeats
    assert "August to December" in " ".join(text.split()[:90])
    table = list(csv.DictReader(year_csv(year).decode("utf-8-sig").splitlines()))
    assert ["Electric 2A kWh" in row["Repeated"] for row in table] == [*repeats, False, False]
    assert [bool(month["repeated"]) for month in year_json(year)["months"]] == repeats


def test_a_year_with_no_total_has_no_sum_for_any_utility():
    document = PRINTOUTS["year-incomplete"]()
    assert document.answer.figure == ""
    assert "$223.92" not in as_text(document)


@pytest.mark.parametrize(
    ("services", "places", "figure"),
    [
        (HOME, ["outside"], "$50.22 more"),
        ([{**HOME[2], "code": "4D"}], ["inside"], "$18.66 less"),
        (HOME, ["outside", "rural"], ""),
        (HOME, ["inside"], ""),
        (HOME[3:], ["rural"], ""),
    ],
)
def test_a_comparison_answers_with_its_one_difference(services, places, figure):
    comparison = compare_locations(estimate_of(*services, charges=HOME_CHARGES), RATES, places)
    assert render(comparison_answer(comparison).figure) == figure


def test_the_json_gives_a_ratchets_first_year_beside_the_later_ones():
    (service,) = best_rate_json(best_rates(as_saved("pump-october"), RATES))["schedules"]
    option = next(each for each in service["options"] if each["code"] == "2E")
    assert (option["first_year_difference"], option["difference"]) == ("-3079.28", "3185.72")
    assert Decimal(option["first_year_total"]) < Decimal(option["year_total"])


def test_no_change_is_no_figure():
    changes = [render(more_or_less(Decimal(each), money)) for each in ("-0.01", "0", "0.01")]
    assert changes == ["$0.01 less", "", "$0.01 more"]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", PRINTOUTS)
def test_every_printout_opens_with_its_answer_and_says_each_note_once(name, language):
    answer, text = PRINTOUTS[name]().answer, text_of(name, language)
    first_word = render(answer.sentence, translation(language)).split()[0]
    assert first_word in text.split()[:25]
    notes = [" ".join(note.split()) for note in text.split("\n* ")[1:]]
    assert len(notes) == len(set(notes))
    for jargon in (
        "Assumed",
        "Typed on this",
        "general supply",
        "× not set",
        "pipes and plants",
        "Priced so far",
    ):
        assert jargon not in text
