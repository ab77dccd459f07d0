"""The sizes of type, the space around each kind of row, and how a text is broken into lines."""

import pytest

from tests.document.drawing.typewriter import style_of, tidy

# In hundredths of an em: the type's size, the space above and below, and the indent.
ON_PAPER = {
    "answer": (135, 20, 50, 0),
    "shares": (112, 20, 40, 0),
    "under": (112, 20, 20, 0),
    "fine": (80, 0, 20, 0),
    "section": (112, 50, 40, 0),
    "columns": (80, 20, 40, 0),
    "heading": (100, 75, 30, 0),
    "line": (100, 20, 20, 90),
    "note": (80, 0, 20, 180),
    "subtotal": (100, 35, 20, 90),
    "sum": (100, 110, 20, 0),
    "lead": (112, 40, 20, 0),
    "warning": (100, 60, 30, 0),
    "notice": (80, 20, 20, 90),
    "box": (80, 72, 72, 90),
}


def measures(style):
    return {
        look: tidy(row.face.font.pixelSize(), row.above, row.below, row.indent)
        for look, row in style.rows.items()
    }


def test_each_kind_of_row_has_its_type_and_its_space():
    style = style_of(100, italic_asides=True)
    assert measures(style) == ON_PAPER
    assert [face.font.pixelSize() for face in (style.aside, style.figure)] == [80, 290]


def test_beside_icons_the_lines_and_their_notes_start_where_the_headings_do():
    found = measures(style_of(100, icon=lambda _: None))
    assert (found["heading"][1], found["line"][3], found["note"][3]) == (100, 175, 175)


@pytest.mark.parametrize(
    ("text", "letters", "lines"),
    [
        ("one  two", 8, ["one  two"]),
        ("one two three", 7, ["one two", "three"]),
        ("one\ntwo", 20, ["one", "two"]),
        ("is 12 kWh", 6, ["is", "12 kWh"]),
        ("a 12 kWh", 5, ["a 12", "kWh"]),
        ("a longer", 6, ["a", "longer"]),
        ("a longer", 5, ["a lon", "ger"]),
        ("$1,234.56 due", 4, ["$1,234.56", "due"]),
    ],
)
def test_a_text_breaks_between_words_and_within_one_only_if_it_must(text, letters, lines):
    assert style_of().body.wrap(text, letters * 5) == lines


@pytest.mark.parametrize(("room", "size"), [(50, 10), (49, 9), (30, 6), (1, 1)])
def test_a_line_is_set_in_the_largest_type_that_fits(room, size):
    face = style_of().bold.fitted("$1,234,567", room)
    assert (face.font.pixelSize(), face.font.bold()) == (size, True)
