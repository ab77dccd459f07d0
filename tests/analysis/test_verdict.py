"""Which schedule is recommended, and in what words, given what each would cost beside the present $100."""

from decimal import Decimal

import pytest

from bill_estimator.analysis.best_rate.options import Option, Ranking
from bill_estimator.analysis.best_rate.verdict import verdict
from bill_estimator.analysis.comparison import Difference, Side
from bill_estimator.phrases import say
from tests.support import HOME, bill_of

PRICED, UNSET = bill_of(HOME[2]), bill_of(HOME[0])
IF, WHY = (say("it is so"),), (say("It is too big."),)
NO_SUPPLY = "There is no answer until these are set for November 2025: Small general supply."
THIS_MONTH = "Yes. No other schedule that is open to this customer costs less this month."
LONG_RUN = "Yes. No other schedule that is open to this customer costs less in the long run."


def change(dollars):
    return None if dollars is None else Difference(Decimal(100), 100 + Decimal(dollars))


def option(code, dollars=None, first=None, bill=PRICED, **keys):
    priced = None if dollars is None and bill is PRICED else bill.services[0]
    return Option(
        code, say(code), None, priced, change=change(dollars), first_year_change=change(first), **keys
    )


def ranking(*others, yearly=False, bill=PRICED, **keys):
    present = option("P", 0, yearly=yearly, bill=bill)
    return Ranking(0, present, (*others, present), **keys)


@pytest.mark.parametrize(
    ("rankings", "words"),
    [
        ([ranking(option("A", 0))], THIS_MONTH),
        ([ranking(option("A", "-0.01"))], "No. On A, this month would cost $0.01 less."),
        ([ranking(option("A", 5, yearly=True), yearly=True), ranking(option("B", 5))], THIS_MONTH),
        ([ranking(option("A", 5, first=0, yearly=True), yearly=True)], LONG_RUN),
        (
            [ranking(option("A", -9, only_if=IF), option("B", -5), option("C", -1, only_if=IF))],
            "No. On B, this month would cost $5.00 less. "
            "A would cost $9.00 less this month (9.0%), but only if it is so.",
        ),
        (
            [ranking(option("A", 1, only_if=IF), option("B", 5), must_leave=WHY)],
            "No. This customer belongs on B, where this month would cost $5.00 more. It is too big.",
        ),
        (
            [ranking(option("A", 5), must_leave=WHY), ranking(option("B", -7))],
            "No. On A and B, this month would cost $2.00 less. It is too big.",
        ),
        (
            [ranking(option("A", bill=UNSET), must_leave=WHY), ranking(option("B", -7))],
            "No. This customer should be on A and B. It is too big. "
            "In place of Code P, B would cost $7.00 less this month (7.0%).",
        ),
        (
            [ranking(option("A", -7, yearly=True), yearly=True), ranking(warnings=WHY)],
            "No. P does not fit this estimate as it stands. It is too big. "
            "In place of Code P, A would cost $7.00 less over the year (7.0%).",
        ),
        (
            [ranking(option("A", bill=UNSET), must_leave=WHY), ranking(warnings=WHY)],
            "No. P does not fit this estimate as it stands. It is too big. A fits.",
        ),
        (
            [ranking(option("A"), option("B", only_if=IF), must_leave=WHY)],
            "No. This customer cannot stay on P. It is too big. "
            "A may fit, but cannot be priced yet. B may fit, but only if it is so.",
        ),
        (
            [ranking(option("A", 5)), ranking(option("B", -5, only_if=IF))],
            "Perhaps not: another schedule might cost less. "
            "B would cost $5.00 less this month (5.0%), but only if it is so.",
        ),
        (
            [ranking(option("A", 5), yearly=True)],
            "Nothing cheaper so far, but A can be priced only for this month.",
        ),
        ([ranking(option("A", 5), option("B"), bill=UNSET), ranking(option("C", 5))], NO_SUPPLY),
        ([ranking(option("A", 5), bill=UNSET)], THIS_MONTH),
    ],
)
def test_the_answer_in_full(rankings, words):
    assert str(verdict(rankings, Side(say("Now"), UNSET, [0]), False).in_full) == words


def test_a_home_that_has_another_schedule_to_compare_gets_the_usual_yes():
    rankings = [ranking(), ranking(option("A", 5))]
    assert str(verdict(rankings, Side(say("Now"), PRICED, [0]), True).sentence) == THIS_MONTH


def test_the_runner_up_is_priced_and_has_no_condition():
    assert ranking(option("A"), option("B", 1, only_if=IF), option("C", 2)).runner_up.code == "C"


def test_a_household_is_spared_only_the_schedules_that_need_more_figures():
    found = ranking(option("A", needs=("kw",)), option("B", 5), is_household=True)
    assert [[each.code for each in some] for some in (found.passed_over, found.others)] == [["A"], ["B"]]
