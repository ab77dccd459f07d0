"""What a file may ask of the PC, how its reading is reported, and how it is named in a message."""

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tables.formats.rows import Row, letter_of
from bill_estimator.tables.limits import MAX_BYTES, MAX_CELLS, MAX_FILES, MAX_ROWS, Allowance
from bill_estimator.tables.messages import some
from bill_estimator.tables.progress import Progress, never_falling
from bill_estimator.tables.roles import roles_given, sample_columns


@pytest.mark.parametrize("more", [(1, 0), (0, 1)])
def test_the_tables_of_a_zip_share_the_limits_of_rows_and_cells(more):
    allowance = Allowance()
    allowance.keep(MAX_ROWS - 5, MAX_CELLS - 5)
    allowance.check_table(5, 5)
    with pytest.raises(Refused, match="2,000,000 rows or 20,000,000 cells"):
        allowance.check_table(5 + more[0], 5 + more[1])


@pytest.mark.parametrize(("more", "limit"), [((1, 0), "200 MB"), ((0, 1), "1,000 files")])
def test_a_zip_may_unpack_to_the_limits_and_no_further(more, limit):
    allowance = Allowance()
    allowance.spend(MAX_BYTES, MAX_FILES)
    with pytest.raises(Refused, match=limit):
        allowance.spend(*more)


def test_progress_moves_evenly_through_the_files_and_their_rows():
    seen = []
    for rows, step in Progress(seen.append).part(0.5, 1).shares([range(4000), range(4000)]):
        assert list(step.each(rows)) == list(rows)
    assert seen == [0.5, 0.5, 0.625, 0.75, 0.75, 0.875]


def test_progress_never_falls_and_never_passes_the_end():
    seen = []
    report = never_falling(seen.append)
    for done in (0.2, 0.1, 0.6, 1.5):
        report(done)
    assert seen == [0.2, 0.2, 0.6, 1]


def test_six_names_are_listed_and_the_rest_counted():
    assert [some("abcdef"), some("abcdefg")] == ["a, b, c, d, e, f", "a, b, c, d, e, f and 1 more"]


def test_columns_are_lettered_as_a_spreadsheets():
    assert [letter_of(at) for at in (0, 25, 26, 51, 702)] == ["A", "Z", "AA", "AZ", "AAA"]


def test_the_chooser_shows_a_column_that_has_a_heading_a_figure_or_a_role():
    rows = [Row(2, ["", "", "", "", "5"]), Row(3, ["", "7"])]
    assert [(each.letter, each.cells) for each in sample_columns(["Note"], rows, {3: "date"})] == [
        ("A", ("", "")),
        ("B", ("", "7")),
        ("D", ("", "")),
        ("E", ("5", "")),
    ]


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ("date=", "must be ROLE=COLUMN"),
        ("day=A", "The roles are date, unused"),
        ("date=?", r"No column is called “\?”. Give the letter of one: A “Day”, B\."),
    ],
)
def test_an_answer_that_names_no_role_or_no_column(answer, reason):
    with pytest.raises(Refused, match=reason):
        roles_given([answer], ["Day", ""], ["date"])
