"""Where each text goes, as its left end and its baseline. A line's letters are 5 wide and it is 14 high."""

import pytest

from bill_estimator.document.drawing.layout import Earlier, lay_out
from bill_estimator.document.model import APART, Chart, Row, Table
from tests.document.drawing.typewriter import style_of, tidy

DOLLAR = "$1.00"


def line(*cells, **keys):
    return Row("line", cells, **keys)


def laid(width, *rows, **style):
    return lay_out([Table(rows)], style_of(**style), width, {})


def spots(placed):
    return [(run.text, *tidy(run.x, run.baseline)) for run in placed.runs]


def drawn(width, row, **style):
    """A row's texts, and then its height."""
    [placed] = laid(width, row, **style)
    return [*spots(placed), *tidy(placed.height)]


def test_a_gap_stands_between_two_blocks_and_not_above_the_first():
    table = Table((line("Label"),))
    placed = lay_out([table, Chart((), (), ()), table], style_of(), 200, {})
    assert [each.height for each in placed] == [14, 9, 125, 9, 14]


@pytest.mark.parametrize(
    ("width", "digits", "gap"),
    [
        (400, 5, 26),  # the most
        (400, 20, 20),  # so that the figures take 0.6 of the width
        (400, 23, 10),  # but an em at least
        (200, 5, 15),  # so that the label has 12 ems
        (184, 5, 7),
        (183, 5, 14),  # from here on the label has only what it needs
        (114, 5, 11),
        (98, 5, 7),
        (80, 5, 7),  # the least
    ],
)
def test_the_gap_between_two_columns_closes_as_the_room_shrinks(width, digits, gap):
    [row] = laid(width, line("Label", "1" * digits, "2" * digits))
    _, first, last = row.runs
    assert tidy(last.x - first.x - digits * 5, last.x + digits * 5) == (gap, width)


def test_a_row_with_fewer_cells_fills_the_last_columns():
    rows = laid(400, line("A", "11", "2"), line("B", "333"), line("C", "", "4"), line("D", "5", ""))
    assert [spots(row)[1:] for row in rows] == [
        [("11", 349, 10), ("2", 395, 10)],
        [("333", 385, 10)],
        [("4", 395, 10)],
        [("5", 354, 10)],
    ]


@pytest.mark.parametrize(
    ("width", "column", "lines"), [(168, 63, 1), (152, 59, 1), (150, 58, 2), (125, 45.5, 2), (98, 32, 2)]
)
def test_headings_wrap_once_the_gaps_have_closed(width, column, lines):
    heads, row = laid(
        width, Row("columns", ("", "Before Oct. 1", "Before Nov. 1")), line("Label", *[DOLLAR] * 2)
    )
    _, first, last = row.runs
    assert tidy(last.x - first.x, first.baseline) == (column, 10)
    assert heads.height == pytest.approx(6 + 8 * lines)


def test_words_in_a_cell_may_wrap_but_a_figure_stays_with_its_unit():
    assert drawn(56, line("Label", "not set")) == [("Label", 9, 10), ("not", 41, 10), ("set", 41, 20), 24]
    assert drawn(56, line("Label", "6 of ccf")) == [("Label", 9, 10), ("6 of ccf", 16, 20), 24]


LONG = "Distribution, first 500 kWh"


@pytest.mark.parametrize(
    ("width", "label", "expected"),
    [
        (200, LONG, [(LONG, 9, 10), ("$23.72", 170, 10), 14]),
        (126, LONG, [("Distribution,", 9, 10), ("first 500 kWh", 9, 20), ("$23.72", 96, 10), 24]),
        (125, LONG, [("Distribution, first", 9, 10), ("500 kWh", 9, 20), ("$23.72", 95, 30), 34]),
        (
            126,
            "Sixteen-lettered word",
            [("Sixteen-lettered", 9, 10), ("word", 9, 20), ("$23.72", 96, 10), 24],
        ),
        (126, "Seventeen-letters word", [("Seventeen-letters word", 9, 10), ("$23.72", 96, 20), 24]),
        (71, "Label", [("Label", 9, 10), ("$23.72", 41, 10), 14]),
        (70, "Label", [("Label", 9, 10), ("$23.72", 40, 20), 24]),
        (40, "", [("", 9, 10), ("$23.72", 10, 10), 14]),
    ],
)
def test_a_label_wraps_in_eight_ems_and_with_less_goes_above_its_figure(width, label, expected):
    assert drawn(width, line(label, "$23.72")) == expected


def test_a_label_has_the_room_of_the_blank_cells_after_it():
    _, row = laid(200, line("A", "1,200 kWh", DOLLAR), line(LONG, "", DOLLAR))
    assert spots(row) == [(LONG, 9, 10), (DOLLAR, 175, 10)]


def test_a_box_to_type_in_has_17_ems_beside_its_label_or_a_line_beneath():
    box = Row("box", ("Supply",))
    assert drawn(203, box) == [("Supply", 9, 13.6), 22.4]
    assert drawn(202, box) == [("Supply", 9, 13.6), 35.2]


def test_a_heading_leaves_room_for_its_icon():
    lefts = [
        laid(200, Row(look, ("Gas",)), icon=icon)[0].runs[0].x
        for look in ("heading", "sum")
        for icon in (None, lambda _: None)
    ]
    assert lefts == [0, 17.5, 0, 0]


@pytest.mark.parametrize(
    ("width", "row", "expected"),
    [
        (66, line("Label", aside="what"), [("Label", 9, 10), ("(what)", 42, 10), 14]),
        (65, line("Label", aside="what"), [("Label", 9, 10), ("(what)", 18, 20), 24]),
        (40, Row("heading", ("Label",), aside="what"), [("Label", 0, 15.5), ("what", 9, 25.5), 30.5]),
        (200, line("A", DOLLAR, aside="b"), [("A", 9, 10), ("(b)", 22, 10), (DOLLAR, 175, 10), 14]),
        (70, line("A", DOLLAR, aside="b"), [("A", 9, 10), (DOLLAR, 45, 10), ("(b)", 18, 20), 24]),
    ],
)
def test_an_aside_is_read_after_its_label_or_else_beneath_the_whole_row(width, row, expected):
    assert drawn(width, row) == expected


def test_three_columns_that_are_too_wide_go_one_above_the_other():
    row = line("", "$1.00", "$2.00", "$3.00")
    assert drawn(96, row)[1:] == [("$1.00", 7, 10), ("$2.00", 39, 10), ("$3.00", 71, 10), 14]
    assert drawn(64, row)[1:] == [("$1.00", 7, 10), ("$2.00", 39, 10), ("$3.00", 39, 20), 24]
    assert drawn(40, line("", "1 kWh\n2 kWh", "$3.00"))[1:] == [
        ("1 kWh", 15, 10),
        ("2 kWh", 15, 20),
        ("$3.00", 15, 30),
        34,
    ]


def test_a_figure_that_is_wider_than_the_page_is_set_smaller():
    [row] = laid(40, line("", "12,345 kWh"))
    assert (row.runs[-1].x, row.runs[-1].face.font.pixelSize()) == (0, 8)


def tables(width, *rows):
    """Each table's rows, as their labels and cells."""
    found = [[]]
    for placed in laid(width, *rows):
        if placed.texts:
            found[-1].append(placed.texts)
        else:
            found.append([])
    return found


@pytest.mark.parametrize(
    ("width", "label", "summed", "columns"),
    [
        (184, "Jan", 0, [5]),
        (183, "Jan", 0, [3, 2]),
        (120, "Jan", 0, [3, 2]),
        (119, "Jan", 0, [2, 2, 1]),
        (20, "Jan", 0, [1] * 5),
        (160, LONG, 0, [5]),  # its label can go above
        (159, LONG, 0, [2, 2, 1]),
        (183, "Jan", 4, [1, 4]),
        (183, "Jan", 1, [3, 2]),
    ],
)
def test_columns_are_dealt_evenly_and_those_that_are_added_up_stay_together(width, label, summed, columns):
    rows = line(label, *[DOLLAR] * 5), Row("subtotal", ("Sum",)), Row("subtotal", ("All", *[DOLLAR] * summed))
    assert [len(table[0]) - 1 for table in tables(width, *rows)] == columns


def test_each_table_has_the_headings_and_the_rows_that_have_a_figure_in_it():
    rows = (
        Row("columns", ("", "a", "b", "c", "d")),
        Row("heading", ("Gas",)),
        line("Jan", "$1.00", "$2.00", "$3.00", "$4.00"),
        line("Feb", "$5.00", "", "", ""),
        line("Mar", "$6.00", "$7.00", "$8.00"),
        line("Apr", "$9.00"),
        Row("note", ("A note",)),
    )
    assert tables(100, *rows) == [
        [
            ("", "a", "b"),
            ("Gas",),
            ("Jan", "$1.00", "$2.00"),
            ("Feb", "$5.00", ""),
            ("Mar", "$6.00"),
            ("A note",),
        ],
        [("", "c", "d"), ("Gas",), ("Jan", "$3.00", "$4.00"), ("Mar", "$7.00", "$8.00"), ("Apr", "$9.00")],
    ]


def test_a_row_knows_the_column_headings_above_it():
    heads = [Row("columns", (name, "$")) for name in ("Old", "New")]
    rows = laid(200, line("A"), heads[0], line("B"), line("C"), heads[1], line("D"))
    assert [row.columns and row.columns.texts[0] for row in rows] == [None, None, "Old", "Old", None, "New"]


@pytest.mark.parametrize(
    ("width", "sentence", "expected"),
    [
        (135, "It would cost", [("It would cost", 0, 25.2), ("$9", 106, 25.2), 36]),
        (134, "It would cost", [("It would", 0, 13.2), ("cost", 0, 27.2), ("$9", 105, 27.2), 38]),
        (88, "That costs", [("That", 0, 13.2), ("costs", 0, 27.2), ("$9", 59, 27.2), 38]),
        (87, "That costs", [("That costs", 0, 13.2), ("$9", 0, 42.2), 53]),
        (58, "Is", [("Is", 0, 25.2), ("$9", 29, 25.2), 36]),
    ],
)
def test_a_sentence_ends_level_with_its_figure_while_it_has_half_the_width(width, sentence, expected):
    assert drawn(width, Row("answer", (sentence, "$9"))) == expected


def test_an_answer_with_no_figure_has_the_whole_width():
    assert drawn(91, Row("answer", ("It would cost",))) == [("It would cost", 0, 13.2), 21]


@pytest.mark.parametrize(("width", "x", "baseline"), [(86, 53, 10.8), (85, 0, 23.45), (30, 0, 23.45)])
def test_shares_stand_two_ems_apart_on_as_many_lines_as_they_take(width, x, baseline):
    [row] = laid(width, Row("shares", (f"Gas $1{APART}Tax $2",)))
    assert spots(row) == [("Gas $1", 0, 10.8), ("Tax $2", x, pytest.approx(baseline, abs=0.1))]


@pytest.mark.parametrize(
    ("row", "tones"),
    [
        (line("A", "1", "2"), ["ink", "ink", "ink"]),
        (line("A", "1", "2", flagged=True), ["ink", "ink", "alert"]),
        (line("A", "1", "2", has_working=True), ["ink", "muted", "ink"]),
        (line("A", flagged=True), ["alert"]),
        (Row("warning", ("A",)), ["alert"]),
        (Row("columns", ("A", "B")), ["muted", "muted"]),
    ],
)
def test_what_stands_out_and_what_is_quiet(row, tones):
    assert [run.tone for run in laid(200, row)[0].runs] == tones


def test_a_row_with_no_label_is_laid_out_where_its_figures_leave_no_room():
    assert drawn(32, line("", "+16.6%"))[1:] == [("+16.6%", 2, 10), 14]


@pytest.mark.parametrize(
    ("row", "width"),
    [
        (line("B", "1", "2"), 200),
        (line("A", "1", "3"), 200),
        (line("A", "1", "2222"), 200),
        (line("A", "1", "2", flagged=True), 200),
        (line("A", "1", "2", has_working=True), 200),
        (line("A", "1", "2", aside="b"), 200),
        (Row("sum", ("A", "1", "2")), 200),
        (line("A", "1", "2"), 300),
    ],
)
def test_after_a_change_the_rows_are_where_a_fresh_layout_puts_them(row, width):
    style, earlier, same = style_of(), Earlier(), line("Z", "8", "9")
    lay_out([Table((line("A", "1", "2"), same))], style, 200, {}, earlier)
    changed = [Table((row, same))]
    assert lay_out(changed, style, width, {}, earlier) == lay_out(changed, style, width, {})


def test_a_row_that_has_not_changed_is_not_placed_again():
    style, earlier = style_of(), Earlier()
    before, after = (
        lay_out([Table((line("A", typed), line("Z", "9")))], style, 200, {}, earlier) for typed in "12"
    )
    assert after[1].runs is before[1].runs
