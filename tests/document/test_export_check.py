"""The report of a check of real bills, where it is long or has just one of something."""

import csv
import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.checking.model import Cause, Implied, NotRated, Source
from bill_estimator.document.office.export_check import (
    causes_text,
    check_document,
    implied_cautions,
    sentence,
    what_to_do,
)
from bill_estimator.document.office.export_check_results import check_csv, check_json
from bill_estimator.document.plain_text import as_text
from bill_estimator.phrases import say
from tests.checking.exports import RATES, check_file

NOVEMBER = date(2025, 11, 1)


@pytest.fixture
def checked(tmp_path):
    """Line 2 agrees, and line 3 is $8.38 over."""
    path = tmp_path / "bills.csv"
    path.write_text("Bill date,Code,Usage,Amount\n2025-11-15,5A,6,31.62\n2025-11-15,5A,6,40.00\n")
    return check_file(path)


def report(checked, **changes):
    return " ".join(as_text(check_document(replace(checked, **changes), RATES.catalog)).split())


def with_causes(checked, *texts):
    [group] = checked.groups
    causes = (text and Cause("tax", say(text)) for text in texts)
    return replace(group, differences=tuple(group.differences[0]._replace(cause=each) for each in causes))


def test_the_sentence_leaves_out_what_there_is_none_of(checked):
    assert sentence(checked) == "1 of 2 agrees to the cent. 1 differs."
    assert sentence(replace(checked, groups=())) == "1 of 1 agrees to the cent."


def test_the_months_are_given_from_first_to_last(checked):
    months = (date(2025, 9, 1), date(2025, 10, 1), NOVEMBER)
    assert "Bills of September 2025 to November 2025 ·" in report(checked, months=months)
    assert "Bills of" not in report(checked, months=())


@pytest.mark.parametrize(
    ("causes", "text"),
    [
        (["a", "a"], "A"),
        ([None, "a", "b", "b"], "B (2); A (1); No cause found (1)"),
        (["a", "b", "c", "d", "e"], "A (1); B (1); C (1); others (2)"),
    ],
)
def test_a_group_names_its_three_commonest_causes(checked, causes, text):
    assert causes_text(with_causes(checked, *causes)) == text


def test_a_price_on_the_sheet_has_other_advice_than_a_current_charge():
    advice = [what_to_do(Cause("charge", say("a"), on_sheet)) for on_sheet in (True, False)]
    assert ["with its rate sheet" in each for each in advice] == [True, False]


@pytest.mark.parametrize("more", [0, 1])
def test_a_long_list_is_cut_short_and_says_so(checked, more):
    [group], [bill] = checked.groups, checked.agreeing
    not_rated = tuple(NotRated(Source("", at, ()), f"Reason {at}.") for at in range(40 + more))
    for changes, row, most, note in (
        (
            {"groups": (with_causes(checked, *["a"] * (10 + more)),)},
            "Line 3",
            10,
            "A. These are the 10 largest.",
        ),
        ({"groups": (group,) * (200 + more)}, "Line 3", 200, " 1 smaller groups are left out."),
        ({"repeated": ((bill, bill),) * (40 + more)}, "Lines 2, 2", 40, " 1 more are left out."),
        ({"not_rated": not_rated}, "Reason ", 40, " 1 more reasons are left out."),
    ):
        text = report(checked, **changes)
        assert (text.count(row), note in text) == (most, bool(more))
        assert ("left out" in text or "These are" in text) == bool(more)


@pytest.mark.parametrize(
    ("changes", "cautions"),
    [
        ({}, []),
        ({"confirmed": False}, ["It rests on bills of one size"]),
        (
            {"charges": ("water_commodity",)},
            ["It would price every code that pays it, and these bills are of 5A."],
        ),
        (
            {"would_break": 1},
            ["Storing Small general supply would break 1 bill that now agrees to the cent."],
        ),
    ],
)
def test_a_charge_that_the_bills_imply_comes_with_its_cautions(checked, changes, cautions):
    implied = Implied(
        NOVEMBER, ("supply_small",), (Decimal(1),), Decimal("0.09"), None, checked.agreeing, 1, True
    )
    found = implied_cautions(replace(implied, **changes), RATES.catalog)
    assert [each[: len(start)] for each, start in zip(found, cautions, strict=True)] == cautions


def test_rows_from_several_tabs_name_their_tab_and_a_column_with_no_heading_is_named_for_its_use(checked):
    row = NotRated(Source("=May", 7, ("a", "b", "c", "d")), "No code.")
    checked = replace(checked, groups=(), not_rated=(row,), tabs=("=May", "June"), header=("Day", "", "", ""))
    head, cells = csv.reader(check_csv(checked).decode("utf-8-sig").splitlines())
    assert (head[:4], cells[:4]) == (["Tab", "Line", "Day", "code"], ["'=May", "7", "a", "b"])
    text = "".join(check_json(checked))
    assert json.loads(text)["not_rated"] == [{"tab": "=May", "line": 7, "reason": "No code."}]
    assert [line.strip() for line in text.splitlines()[5:9]] == [
        '"differ": [],',
        '"not_rated": [',
        '{"tab": "=May", "line": 7, "reason": "No code."}',
        "],",
    ]
