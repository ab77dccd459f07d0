"""Rules, bullets, icons and the chart."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPixmap

from bill_estimator.document.drawing.chart import paint_chart
from bill_estimator.document.drawing.layout import Placed, Run
from bill_estimator.document.drawing.painting import paint
from bill_estimator.document.model import Chart, Row, Series
from bill_estimator.phrases import say
from tests.document.drawing.typewriter import COLORS, FILLS, Sketch, style_of


def painted(row, em=10, **style):
    """A row that is 500 wide and 60 high, 100 down the page."""
    sketch, style = Sketch(), style_of(em, **style)
    paint(sketch, Placed(row, 60, (Run(9, 10, "Text", style.body, "ink"),)), 100, 500, style, {})
    return sketch


@pytest.mark.parametrize(
    ("look", "em", "rules"),
    [
        ("columns", 10, [(COLORS.muted, 0, 159, 500, 1)]),
        ("section", 40, [(COLORS.muted, 0, 158, 500, 2)]),
        ("subtotal", 10, [(COLORS.rule, 9, 100, 491, 1)]),
        ("sum", 10, [(COLORS.ink, 0, 107, 500, 2)]),
        ("line", 10, []),
    ],
)
def test_a_rule_goes_under_headings_and_over_sums(look, em, rules):
    sketch = painted(Row(look, ()), em)
    assert (sketch.boxes, sketch.texts) == (rules, [("Text", 9, 110)])


def test_a_notice_has_a_bullet_on_its_first_line():
    assert painted(Row("notice", ())).texts[0] == ("•", 0, 108.4)


def test_a_utilitys_icon_is_level_with_its_heading_and_only_on_screen():
    def icon(_):
        return QPixmap(16, 16)

    assert painted(Row("heading", (), "gas"), icon=icon).pictures == [(0, 107)]
    assert painted(Row("heading", ()), icon=icon).pictures == []
    assert painted(Row("line", (), "gas"), icon=icon).pictures == []
    assert painted(Row("heading", (), "gas")).pictures == []


def charted(electric=(100, 50, 900), gas=(50, -10, 0), width=322, em=10):
    """March has no total."""
    series = (
        Series(say("Electric"), "electric", tuple(map(Decimal, electric))),
        Series(say("Gas"), "gas", tuple(map(Decimal, gas))),
    )
    sketch, chart = Sketch(), Chart(("Jan", "Feb", "Mar"), series, (True, True, False))
    paint_chart(sketch, chart, QRectF(0, 0, width, 127), style_of(em), {})
    return sketch


def test_a_chart_stacks_its_bars_to_scale_without_credits_or_months_that_have_no_total():
    """The plot is 300 wide and 90 high, for $150."""
    sketch, electric, gas = charted(), FILLS["electric"], FILLS["gas"]
    assert sketch.texts == [
        *[("Electric", 39, 10.5), ("Gas", 101, 10.5)],
        *[("$0", 10, 115), ("$50", 6, 85), ("$100", 2, 55), ("$150", 2, 25)],
        *[("Jan", 66, 124), ("Feb", 166, 124), ("Mar", 266, 124), ("?", 270, 107)],
    ]
    assert sketch.boxes == [
        *[(electric, 22, 3, 13, 9), (gas, 84, 3, 13, 9)],
        *[(COLORS.rule, 22, y, 300, 1) for y in (112, 82, 52, 22)],
        *[(electric, 40, 52, 64, 60), (gas, 40, 22, 64, 30)],
        *[(electric, 140, 82, 64, 30), (gas, 140, 82, 64, 0)],
    ]


@pytest.mark.parametrize(
    ("highest", "scale"),
    [
        (0, "$0 $1"),
        (5, "$0 $2 $4 $6"),
        (40, "$0 $10 $20 $30 $40"),
        (41, "$0 $20 $40 $60"),
        (302, "$0 $100 $200 $300 $400"),
        (1200, "$0 $500 $1,000 $1,500"),
    ],
)
def test_the_scale_is_in_round_dollars_and_reaches_the_highest_bar(highest, scale):
    texts = charted((highest, 0, 0), (0, 0, 0)).texts
    assert " ".join(text for text, *_ in texts if "$" in text) == scale


@pytest.mark.parametrize(
    ("width", "gas", "top"), [(113, (101, 10.5), 25), (112, (39, 22.5), 37), (60, (39, 22.5), 37)]
)
def test_the_legend_takes_a_second_line_from_the_plot_where_it_must(width, gas, top):
    at = {text: (x, y) for text, x, y in charted(width=width).texts}
    assert (at["Electric"], at["Gas"], at["$150"]) == ((39, 10.5), gas, (2, top))


@pytest.mark.parametrize(
    ("width", "named"), [(67, ["Jan", "Feb", "Mar"]), (66, ["Jan", "Mar"]), (22, ["Jan"])]
)
def test_months_are_left_unnamed_rather_than_run_together(width, named):
    assert [text for text, *_ in charted(width=width).texts if text in ("Jan", "Feb", "Mar")] == named


def test_grid_lines_thicken_with_large_type():
    assert {height for color, *_, height in charted(em=40).boxes if color == COLORS.rule} == {2}
