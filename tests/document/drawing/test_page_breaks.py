"""Where a page that is 100 high ends."""

import pytest

from bill_estimator.document.drawing.layout import Placed, Run
from bill_estimator.document.drawing.paper_breaks import paginate
from bill_estimator.document.model import Chart, Row
from tests.document.drawing.typewriter import style_of


def rows_of(text):
    """`line:30+ gap:5`: each row's look and height, and a plus where it is kept with the next."""
    rows, columns, face = [], None, style_of().body
    for word in text.split():
        look, height = word.rstrip("+").split(":")
        row = Row("line" if look == "gap" else look, (), keep=word.endswith("+"))
        placed = Placed(Chart((), (), ()) if look == "chart" else row, int(height), texts=(word,))
        if look not in ("gap", "chart"):
            runs = (Run(0, 8, word, face, "ink"),)
            placed = placed._replace(runs=runs, columns=None if look == "columns" else columns)
        columns = placed if look == "columns" else columns
        rows.append(placed)
    return rows


def broken(text):
    return " | ".join(" ".join(row.texts[0] for row in page) for page in paginate(rows_of(text), 100))


@pytest.mark.parametrize(
    "pages",
    [
        "line:50 line:50 | line:1",
        "line:46 | line:30+ line:30",
        "line:44 line:30+ | line:30",  # to move both would leave too much of the page bare
        "line:50 | line:50+ line:50",
        "line:50 line:50+ | line:51",  # no page could hold both
        "line:80 | section:10 heading:10 line:10",
        "line:44 line:30+ | heading:20 line:10",
        "line:44 line:30+ | line:20+ note:10",
        "line:44 line:30+ | line:20+ subtotal:30",
        "line:44 line:30+ line:20+ | sum:31",  # a row and its sum are parted if they take over half a page
        "line:50 | chart:60",
        "line:50 chart:50 | line:1",
        "line:10 | line:100",
    ],
)
def test_rows_that_belong_together_move_to_the_next_page_together(pages):
    assert broken(pages.replace("|", "")) == pages


@pytest.mark.parametrize(
    ("rows", "pages"),
    [
        ("line:80 gap:5 line:20", "line:80 | line:20"),
        ("line:60 line:30+ gap:5 line:20", "line:60 line:30+ | line:20"),
        ("line:98 gap:5 line:100", "line:98 | line:100"),
        ("columns:10 line:40 line:40 line:90", "columns:10 line:40 line:40 | columns:10 line:90"),
        ("columns:10 line:40 line:40 line:91", "columns:10 line:40 line:40 | line:91"),
    ],
)
def test_a_new_page_starts_with_no_gap_and_repeats_the_column_headings_if_they_fit(rows, pages):
    assert broken(rows) == pages


def test_a_row_that_is_longer_than_a_page_goes_line_by_line_each_as_high_as_its_largest_type():
    style = style_of()
    runs = [Run(0, at * 10, str(at), face, "ink") for at in range(12) for face in (style.small, style.body)]
    pages = paginate([Placed(Row("notice", ()), 120, tuple(runs))], 100)
    assert [[[run.text for run in row.runs] for row in page] for page in pages] == [
        [[str(at)] * 2 for at in lines] for lines in (range(10), range(10, 12))
    ]
    assert {run.baseline for page in pages for row in page for run in row.runs} == {8}
