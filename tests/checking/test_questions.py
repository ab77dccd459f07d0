"""What an export leaves open, and what its amounts suggest."""

from datetime import date

import pytest

from tests.checking.exports import (
    CHARGES,
    JUNE,
    NOVEMBER,
    billed,
    counts,
    off_by,
    passed_off,
    reasons,
    storing,
)

STORED = storing({**CHARGES, "heat_factor": "1.03"})
USES = (3, 7, 11, 14)


def export(code, theirs=None, uses=USES, shown=lambda used: used, day=NOVEMBER, size=None, **inputs):
    name = {"2": "kwh", "3": "therms"}.get(code[0], "ccf")
    return [
        {
            "Account": f"{code}{used}",
            "Date": day.isoformat(),
            "Code": theirs or code,
            "Usage": shown(used),
            "Size": size or inputs.get("tap", ""),
            "Amount billed": billed(code, day, **{name: used}, **inputs)["Amount billed"],
        }
        for used in uses
    ]


def answers(questions):
    return {subject: each.answer for subject, each in questions.items()}


def test_nothing_is_asked_of_a_plain_export(asked):
    assert asked([*export("2A"), *export("3A"), *export("4A", tap="1"), *export("5A")], STORED) == {}


def test_own_codes_sizes_and_units_are_all_found_at_once(asked, check):
    rows = [
        *export("2C", "el02", uses=(900, 4000)),
        *export("3B", "GC", uses=(103, 206, 515), shown=lambda used: used * 100 // 103),
        *export("4D", "WO", shown=lambda used: used * 100, size="A", tap="2"),
        *export("5A", "110", shown=lambda used: used * 100),
        *(passed_off(off_by(row, "0.37"), Code="TRASH", Usage="") for row in export("5A", uses=[1])),
    ]
    questions = asked(rows, STORED)
    assert answers(questions) == {
        "WO": "4D", "110": "5A", "GC": "3B", "EL02": "2C", "TRASH": None,
        "water": "cf", "gas": "ccf", "A": "2",
    }  # fmt: skip
    assert (questions["WO"].rows, questions["WO"].why) == (4, "4 of 4 rows tried then agree to the cent.")
    given = {each.topic: each.answer or "" for each in questions.values()}
    assert counts(check(rows, STORED, answers=given)) == (13, 0, 1)
    again = asked(rows, STORED, answers=given)
    assert again.keys() == questions.keys()
    assert all(each.is_answered for each in again.values())


def test_on_the_first_day_a_code_shows_without_its_supply_charge(asked):
    rows = [*export("2A", "ER", uses=(412, 987, 1533)), *export("3B", "GC", uses=(31, 88, 140), day=JUNE)]
    questions = asked([*rows, *export("2C", "EC", uses=(900, 4000))])
    assert answers(questions) == {"ER": "2A", "GC": "3B", "EC": None, "gas": None}
    assert questions["ER"].why == "3 of 3 rows tried then agree on one supply charge."


@pytest.mark.parametrize(("right", "suggested"), [(2, "5A"), (1, None)])
def test_a_third_of_the_rows_must_agree_for_a_suggestion(asked, right, suggested):
    rows = export("5A", "S", uses=range(1, 7))
    rows[right:] = [off_by(row, f"{at * at}.13") for at, row in enumerate(rows[right:], 3)]
    assert asked(rows, STORED)["S"].answer == suggested


def test_totals_and_rows_without_a_date_are_no_codes(asked):
    rows = export("5A")
    assert (
        asked(
            [
                *rows,
                passed_off(rows[0], Code="Total"),
                passed_off(rows[0], Code="X", Date=""),
                passed_off(rows[0], Code=""),
            ],
            STORED,
        )
        == {}
    )


def test_an_answer_that_the_books_no_longer_have_is_asked_again(asked):
    question = asked(export("5A", "S"), STORED, answers={("code", "S"): "5Z"})["S"]
    assert (question.answer, question.is_answered) == ("5A", False)


def test_an_own_code_is_named_but_never_what_could_be_a_customer(check):
    rows = [row for cell in ("E-RES", "QUIMBY") for row in export("5A", cell, uses=[6])]
    assert ["E-RES" in reasons(check(rows))[2], "QUIMBY" in reasons(check(rows))[3]] == [True, False]


def test_a_size_that_is_always_billed_as_another_is_asked_about_but_not_changed(asked):
    (question,) = asked(export("4A", size="2", tap="1", uses=USES[:3]), STORED).values()
    assert (question.answer, question.why[:20]) == ("2", "It was billed as 1″.")
    assert "2" not in asked(export("4A", size="2", tap="1", uses=USES[:2]), STORED)


def test_a_unit_is_not_asked_where_the_row_gives_it_or_nothing_was_used(asked):
    assert asked([passed_off(row, UOM="therms") for row in export("3A")]) == {}
    assert asked(export("3A", shown="{} therms".format)) == {}
    assert asked(export("3A", uses=[0])) == {}
    assert answers(asked([passed_off(row, UOM="") for row in export("3A")])) == {"gas": None}


def test_a_unit_is_not_suggested_where_two_fit_alike(asked):
    question = asked(export("3A"), storing({**CHARGES, "heat_factor": "1"}))["gas"]
    assert (question.answer, list(question.options)) == (None, ["", "Dth", "ccf", "mcf", "cf"])


def dated(rows, cell):
    return [passed_off(row, Date=cell) for row in rows]


def test_the_order_of_dates_is_asked_only_where_it_changes_what_is_found(asked, check):
    june = dated(export("2A", uses=(412, 987), day=JUNE), "6/10/2026")
    stored = storing(CHARGES, JUNE)
    assert asked(june, stored) == {}
    assert check(june, stored).remarks == ("A date such as 6/10/2026 was read as June 10, 2026.",)
    assert list(asked(june)["date_order"].options) == ["mdy", "dmy"]
    assert check(june, answers={("date_order", ""): "dmy"}).months == (date(2026, 10, 1),)


def test_amounts_can_settle_it_for_the_usual_order_but_never_against_it(asked):
    both = storing({"supply_small": "0.1"}, date(2026, 10, 1), storing(CHARGES, JUNE))
    rows = export("2A", uses=(412, 987), day=JUNE)
    assert asked(dated(rows, "6/10/2026"), both) == {}
    assert answers(asked(dated(rows, "10/6/2026"), both)) == {"date_order": None}


def test_an_order_under_which_nothing_has_rates_is_no_rival(asked):
    assert (
        asked(
            dated([off_by(row, "1") for row in export("2A", uses=(412, 987))], "11/12/25"), STORED, answers={}
        )
        == {}
    )


def test_dates_that_settle_their_order_overrule_an_earlier_answer(check):
    rows = dated(export("5A"), "11/15/2025")
    assert counts(check(rows, STORED, answers={("date_order", ""): "dmy"})) == (4, 0, 0)


def test_one_agreeing_row_confirms_the_sheets_own_unit(asked):
    rows = export("5A", uses=range(1, 7))
    rows[1:] = [off_by(row, "0.13") for row in rows[1:]]
    assert asked(rows, STORED) == {}


@pytest.mark.parametrize(
    ("count", "why"), [(1, "1 of 1 row tried then agrees"), (8, "8 of 8 rows"), (9, "5 of 5 rows")]
)
def test_an_answer_is_tried_on_eight_rows_at_most(asked, count, why):
    assert asked(export("5A", "S", uses=range(1, count + 1)), STORED)["S"].why.startswith(why)


def test_other_codes_that_fit_as_well_are_named(asked):
    question = asked(export("5A", "S", uses=[0]), STORED)["S"]
    assert (question.answer, "They also fit 5B" in question.why) == ("5A", True)
    assert question.options["4D"] == "4D  Water, General Service, Outside city"


@pytest.mark.parametrize(("odd", "suggested"), [(3, "2A"), (4, None)])
def test_without_a_supply_charge_most_rows_must_agree_on_one(asked, odd, suggested):
    rows = export("2A", "ER", uses=(412, 987, 1533, 2890, 640, 1201, 1877, 333)[: 4 + odd])
    rows[4:] = [off_by(row, f"{at * at}.13") for at, row in enumerate(rows[4:], 3)]
    assert asked(rows)["ER"].answer == suggested


def test_a_size_is_not_asked_about_where_it_is_blank_or_the_code_has_no_tap(asked):
    rows = [*export("4A", tap="1"), *export("4A", tap="1", size="n/a"), *export("5A", size="X")]
    assert asked(rows, STORED) == {}


def test_a_size_that_was_answered_stays_open_to_change(asked):
    (question,) = asked(export("4A", tap="1"), STORED, answers={("size", "1"): "1"}).values()
    assert (question.name, question.answer, question.is_answered) == ("Tap size “1”", "1", True)


def test_the_order_of_dates_is_asked_if_any_one_month_would_be_given_a_charge(asked):
    rows = [*dated(export("2A", uses=(412, 987), day=JUNE), "6/7/2026"), *dated(export("5A"), "8/9/2026")]
    stored = storing({"wastewater_commodity": CHARGES["wastewater_commodity"]})
    assert answers(asked(rows, stored)) == {"date_order": None}
