"""A page's head, foot and margins, in tenths of a point. A letter is 50 wide and a line is 132 high."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QPageLayout, QPageSize

from bill_estimator.document.drawing import paper
from bill_estimator.document.drawing.paper_area import letter_page, printed_area
from bill_estimator.document.model import Answer, Document, Row, Table
from bill_estimator.errors import Refused
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import Customer
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from tests.document.drawing.typewriter import Sketch, tidy

OFFICE = Letterhead("Office", "1 Main St", "555-0100")
CAVEAT, DAY = "Estimate, not a bill", "November 15, 2025"


def pages(width=5000, height=3000, lines=1, head=OFFICE, large=False, is_estimate=True, **keys):
    table = Table((Row("line", ("Line",)),) * lines)
    document = replace(Document(say("Title"), "", (say("Detail"),), Customer("Ann"), (table,)), **keys)
    printout = paper.Printout(document, head, date(2025, 11, 15), {}, large, is_estimate)
    laid_out = paper._fewest_pages(printout, QSizeF(width, height))
    sketches = [Sketch() for _ in laid_out.pages]
    for number, sketch in enumerate(sketches, 1):
        laid_out.paint_page(sketch, number)
    return sketches


def places(*size, **keys):
    return {text: (x, y) for text, x, y in pages(*size, **keys)[0].texts}


def with_logo():
    """It is twice as wide as it is high."""
    image, buffer = QImage(20, 10, QImage.Format.Format_RGB32), QBuffer()
    image.fill(0)
    image.save(buffer, "PNG")
    return replace(OFFICE, logo=bytes(buffer.data().toBase64().data()))


def test_the_office_and_the_title_are_on_the_left_and_the_day_and_the_customer_on_the_right():
    [page] = pages()
    assert page.texts == [
        *[("Office", 0, 89.6), ("1 Main St", 0, 205.4), ("555-0100", 0, 317.4)],
        *[(CAVEAT, 4000, 80), (DAY, 4150, 192)],
        *[("Title", 0, 635.4), ("Detail", 0, 758.6), ("Ann", 4850, 607.4)],
        ("Line", 90, 944.6),
    ]
    assert ([box[1:] for box in page.boxes], page.pictures) == ([(0, 417.4, 5000, 10)], [])


def test_on_a_page_of_under_30_ems_the_right_side_goes_under_the_left():
    assert places(3000)[CAVEAT] == (2000, 80)
    assert [places(2999)[text] for text in (CAVEAT, DAY)] == [(0, 477.4), (0, 589.4)]
    assert places(2999, head=Letterhead())[CAVEAT] == (0, 80)


@pytest.mark.parametrize(("name", "most"), [("Ann", 55), ("", 100)])
def test_the_title_has_the_whole_width_unless_there_is_a_customer(name, most):
    assert "d" * most in places(details=("d" * 101,), customer=Customer(name))


def test_a_customers_lines_wrap_an_em_clear_of_the_title():
    at = places(customer=Customer("n" * 44, "2 Oak St\n\nTown", "77"))
    assert [at[text] for text in ("n" * 43, "2 Oak St, Town", "Account 77")] == [
        (2850, 607.4),
        (4300, 831.4),
        (4500, 943.4),
    ]


def test_a_title_is_smaller_above_an_answer_and_a_bill_has_none():
    assert places(answer=Answer("Yes"))["Title"] == (0, 617)
    at = places(shows_title=False)
    assert ("Title" in at, at["Ann"]) == (False, (0, 607.4))


@pytest.mark.parametrize(
    ("width", "logo", "caveat", "rule"),
    [
        (4128, (1008, 504), (3128, 80), 604),
        (4127, (1008, 504), (1128, 477.4), 689.4),
        (2000, (500, 250), (620, 477.4), 689.4),
    ],
)
def test_a_logo_takes_at_most_a_quarter_of_the_first_pages_width(width, logo, caveat, rule):
    first, second = pages(width, lines=30, head=with_logo())
    assert (first.pictures, second.pictures) == ([(0, 0, *logo)], [])
    assert {("Office", logo[0] + 120, 89.6), (CAVEAT, *caveat)} <= set(first.texts)
    assert first.boxes[0][2] == rule


@pytest.mark.parametrize(("is_estimate", "caveat"), [(True, [(CAVEAT, 0, 2982)]), (False, [])])
def test_the_foot_numbers_the_pages_and_from_the_second_on_says_that_it_is_no_bill(is_estimate, caveat):
    feet = [
        [each for each in page.texts if each[2] > 2790] for page in pages(lines=30, is_estimate=is_estimate)
    ]
    assert feet == [[("Page 1 of 2", 4505, 2982)], [*caveat, ("Page 2 of 2", 4505, 2982)]]


def test_a_foot_that_wraps_grows_upward():
    assert pages(1700, lines=30)[1].texts[-3:] == [
        ("Estimate, not a", 0, 2881.2),
        ("bill", 0, 2982),
        ("Page 2 of 2", 1205, 2881.2),
    ]


@pytest.mark.parametrize(
    ("lines", "on_each_page", "apart"),
    [(14, [14], 132), (16, [16], 116), (20, [20], 97.2), (22, [14, 8], 132), (36, [14, 21, 1], 132)],
)
def test_lines_are_set_closer_only_where_that_saves_the_second_page(lines, on_each_page, apart):
    found = [[y for text, _, y in page.texts if text == "Line"] for page in pages(lines=lines)]
    assert (list(map(len, found)), *tidy(found[0][1] - found[0][0])) == (on_each_page, apart)


@pytest.mark.parametrize(
    ("least", "less", "large"),
    [
        ((1600, 9000), (1599, 9000), False),
        ((5000, 1460), (5000, 1459), False),
        ((2560, 9000), (2559, 9000), True),
    ],
)
def test_a_page_must_be_16_ems_wide_and_hold_a_chart_above_its_foot(least, less, large):
    assert "Title" in places(*least, large=large)
    with pytest.raises(Refused, match="too small for large print" if large else "too small for a printout"):
        pages(*less, large=large)


def page_of(across, down, margin):
    size = QPageSize(QSizeF(across, down), QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, QMarginsF(*[margin * 72] * 4))


@pytest.mark.parametrize(
    ("page", "inches"),
    [
        (letter_page(), (0.7, 0.6, 7.1, 9.9)),
        (page_of(7, 10, 0), (0.7, 0.6, 5.6, 8.9)),
        (page_of(6.5, 10, 0), (0.4, 0.4, 5.7, 9.2)),
        (page_of(8.5, 11, 0.5), (0.2, 0.1, 7.1, 9.9)),  # a painter starts inside the chosen margins
        (page_of(8.5, 11, 1), (0, 0, 6.5, 9)),
    ],
)
def test_the_margins_are_the_wider_of_ours_and_those_chosen(page, inches):
    assert tidy(*(each / 720 for each in printed_area(page).getRect())) == inches


def test_a_printers_own_margins_are_kept_where_it_offers_the_full_page():
    page = letter_page()
    page.setMinimumMargins(QMarginsF(72, 0, 0, 0))
    page.setMargins(QMarginsF(0, 144, 0, 0))
    assert printed_area(page).topLeft().toTuple() == (720, 1440)
