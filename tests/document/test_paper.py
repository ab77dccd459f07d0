"""Any paper, in either size of type: nothing is cut off, overprinted or lost, and no figure is parted."""

import re
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import combinations

import pytest
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPdfWriter

from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.drawing import paper
from bill_estimator.document.drawing.layout import lay_out
from bill_estimator.document.drawing.paper import Printout, pdf_bytes, print_on
from bill_estimator.document.languages import translation
from bill_estimator.document.model import Row, Table
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.printouts.year import year_document
from bill_estimator.errors import Refused
from bill_estimator.gui import theme
from bill_estimator.phrases import render
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from tests.document.printouts import LANGUAGES, PRINTOUTS
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, RATES, bill_of, estimate_of, pdf_text

LETTERHEAD = Letterhead("Sample Office", "1 Sample Street\nSample City", "555-0100")
VAST = [
    {"code": "2A", "kwh": "99999999"},
    {"code": "3A", "therms": "9999999"},
    {"code": "4A", "tap": "3/4", "ccf": "999999"},
    {"code": "5A", "ccf": "999999"},
]
FIGURE = re.compile(r"\$[\d,]+(?:\.\d+)?")
Size, Way = QPageSize.PageSizeId, QPageLayout.Orientation


@cache
def documents():
    keys = {"customer": {"name": "Zoë Sample", "address": "2 Sample Road", "account": "1234-5678"}}
    home = estimate_of(*HOME, charges=HOME_CHARGES, **keys)
    vast = estimate_of(*VAST, charges=ALL_CHARGES, **keys)
    return {
        "bill": bill_document(bill_of(*HOME, charges=HOME_CHARGES, **keys)),
        "year": year_document(plan_year(home, RATES)),
        "comparison": comparison_document(compare_locations(home, RATES)),
        "vast bill": bill_document(bill_of(*VAST, charges=ALL_CHARGES, **keys)),
        "vast year": year_document(plan_year(vast, RATES)),
        "vast comparison": comparison_document(compare_locations(vast, RATES)),
    }


@cache
def every_kind():
    return {name: made() for name, made in PRINTOUTS.items()}


def page_of(size, way=Way.Portrait, margin=12):
    return QPageLayout(QPageSize(size), way, QMarginsF(margin, margin, margin, margin))


PAGES = {
    "Letter": page_of(Size.Letter),
    "landscape": page_of(Size.Letter, Way.Landscape),
    "Legal": page_of(Size.Legal),
    "A4": page_of(Size.A4),
    "A5": page_of(Size.A5),
    "A5 landscape": page_of(Size.A5, Way.Landscape),
    "wide margins": page_of(Size.Letter, margin=130),
}


def box_of(run, top):
    return QRectF(
        run.x, top + run.baseline - run.face.ascent * 0.8, run.face.width(run.text), run.face.ascent * 0.8
    )


@pytest.fixture
def printed(qapp, monkeypatch):
    """Prints, and gives each page's texts with their boxes, in points from the corner of the margins."""

    def pages_of(document, page, *, large=False, language="en", wanted=None):
        pages, buffer = [[]], QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setResolution(72)
        assert writer.setPageLayout(page)
        monkeypatch.setattr(writer, "newPage", lambda: pages.append([]) or True)

        def note(painter, placed, top, *_):
            pages[-1] += [(run, painter.transform().mapRect(box_of(run, top))) for run in placed.runs]

        monkeypatch.setattr(paper, "paint", note)
        print_on(
            writer, Printout(document, LETTERHEAD, date(2025, 11, 15), translation(language), large), wanted
        )
        return pages

    return pages_of


def figures_in(blocks):
    rows = [row for block in blocks if isinstance(block, Table) for row in block.rows]
    return {figure for row in rows for cell in row.cells for figure in FIGURE.findall(render(cell, {}))}


def check(drawn, area):
    for run, box in drawn:
        assert not run.text or area.adjusted(-0.5, -0.5, 0.5, 0.5).contains(box), run.text
    for (one, its_box), (other, other_box) in combinations(drawn, 2):
        assert not its_box.intersects(other_box), (one.text, other.text)


@pytest.mark.parametrize("large", [False, True], ids=["usual", "large print"])
@pytest.mark.parametrize("page", PAGES)
def test_everything_is_whole_and_inside_the_margins(printed, page, large):
    area = QRectF(0, 0, *PAGES[page].paintRect().size().toTuple())
    for name, document in documents().items():
        pages = printed(document, PAGES[page], large=large, language="es" if "vast" in name else "en")
        for drawn in pages:
            check(drawn, area)
        has_text = [any(box.top() < area.height() / 3 for _, box in drawn) for drawn in pages]
        assert has_text.count(False) <= ("year" in name), "no page is blank, but one may hold a chart alone"
        seen = {figure for drawn in pages for run, _ in drawn for figure in FIGURE.findall(run.text)}
        assert seen == figures_in(document.body), name


@pytest.mark.parametrize("width", [200, 360, 520, 740])
def test_on_screen_too_no_figure_is_parted_or_overprinted(qapp, width):
    for name, document in documents().items():
        rows = lay_out(document.body, theme.screen_style(theme.LIGHT, 1), width, {})
        for row in rows:
            check([(run, box_of(run, 0)) for run in row.runs], QRectF(0, 0, width, row.height))
        seen = {figure for row in rows for run in row.runs for figure in FIGURE.findall(run.text)}
        assert seen == figures_in(document.body), name


def test_a_number_keeps_its_unit_and_is_set_smaller_rather_than_broken(qapp):
    style = theme.screen_style(theme.LIGHT, 1)
    note = Table((Row("notice", ("It is 1,200 kWh × $0.04743 and then $123,456,789,012,345.67.",)),))
    [row] = lay_out([note], style, style.em * 7, {})
    for whole in ("1,200 kWh", "× $0.04743"):
        assert any(whole in run.text for run in row.runs)
    assert row.runs[-1].text == "$123,456,789,012,345.67."
    assert row.runs[-1].face.font.pixelSize() < style.small.font.pixelSize()


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(("large", "least_points"), [(False, 9), (True, 16)])
def test_every_printout_has_its_answer_first_and_largest_and_no_small_print(
    printed, language, large, least_points
):
    for name, document in every_kind().items():
        first, *others = printed(document, PAGES["Letter"], large=large, language=language)
        runs = [run for drawn in (first, *others) for run, _ in drawn]
        sizes = sorted(run.face.font.pixelSize() / 10 for run in runs)
        assert sizes[0] >= least_points, name
        if figure := render(document.answer.figure, translation(language)):
            assert max(first, key=lambda each: each[0].face.height)[0].text == figure, name
            assert sizes[-1] > 2 * sizes[-2], name


def test_no_text_on_paper_is_grey(qapp):
    for setting in (paper._USUAL, paper._LARGE, *paper._TIGHTER):
        style = paper._style(setting)
        assert {getattr(style.colors, tone).name() for tone in ("ink", "muted", "alert")} == {"#000000"}
        assert min(look.face.font.pixelSize() for look in style.rows.values()) >= 90


def test_a_households_bill_and_year_take_one_page_of_any_full_size(printed):
    for page in ("Letter", "Legal", "A4"):
        assert [len(printed(documents()[name], PAGES[page])) for name in ("bill", "year")] == [1, 1]


def test_a_text_longer_than_a_page_goes_on_over_the_next(printed):
    document = documents()["bill"]
    long_note = Table((Row("notice", ("word " * 900,)),))
    pages = printed(replace(document, blocks=(long_note,)), PAGES["A5"], large=True)
    assert sum(run.text.count("word") for drawn in pages for run, _ in drawn) == 900
    for drawn in pages:
        check(drawn, QRectF(0, 0, *PAGES["A5"].paintRect().size().toTuple()))


def test_only_the_wanted_pages_are_printed_and_a_page_that_is_not_there_is_refused(printed):
    [second] = printed(documents()["bill"], PAGES["A5 landscape"], wanted={2, 99})
    assert any(run.text.startswith("Page 2 of") for run, _ in second)
    with pytest.raises(Refused, match="Nothing was printed: on this paper the printout has only 1 page"):
        printed(documents()["bill"], PAGES["Letter"], wanted=range(2, 3))


def test_a_label_printers_paper_is_refused(printed):
    label = QPageLayout(QPageSize(QSizeF(1.1, 3.5), QPageSize.Unit.Inch), Way.Portrait, QMarginsF())
    with pytest.raises(Refused, match="this paper is too small"):
        printed(documents()["bill"], label)


def test_a_year_that_is_too_wide_keeps_its_amounts_in_one_table(qapp):
    rows = lay_out(documents()["year"].blocks, theme.screen_style(theme.LIGHT, 1), 560, {})
    [sums] = [row.texts for row in rows if row.texts[:1] == ("Year",)]
    assert sums == ("Year", "$2,193.48", "$827.28", "$223.92", "$379.44", "$3,624.12")


def test_what_is_no_estimate_does_not_say_that_it_is(qapp):
    printout = Printout(documents()["bill"], LETTERHEAD, date(2025, 11, 15), {}, is_estimate=False)
    assert "not a bill" not in pdf_text(pdf_bytes(printout))[0]


def test_a_bills_amounts_stay_with_their_lines_however_narrow_it_is(qapp):
    rows = lay_out(documents()["vast bill"].blocks, theme.screen_style(theme.LIGHT, 1), 200, {})
    assert ("Capacity", "999,999 ccf × $1.25", "$1,249,998.75") in [row.texts for row in rows]


@pytest.mark.parametrize(
    ("ems", "is_beside", "lines_of_shares"), [(50, True, 1), (30, True, 2), (14, False, 4)]
)
def test_an_answers_figure_is_beside_its_sentence_while_there_is_room(qapp, ems, is_beside, lines_of_shares):
    style = paper._style(paper._USUAL)
    answer, shares = lay_out([documents()["bill"].answer.table], style, style.em * ems, {})
    *_, last_line, figure = answer.runs
    assert (figure.text, figure.baseline == last_line.baseline) == ("$302.01", is_beside)
    assert figure.x == (pytest.approx(style.em * ems - figure.face.width(figure.text)) if is_beside else 0)
    assert len({run.baseline for run in shares.runs}) == lines_of_shares


@pytest.mark.parametrize(
    ("number", "keys", "head"),
    [
        ("1221-K7F", {}, "Estimate, not a bill No. 1221-K7F, November 15, 2025 Zoë"),
        ("1221-K7F", {"large_print": True}, "Estimate, not a bill No. 1221-K7F November 15, 2025 Zoë"),
        ("", {"large_print": True}, "Estimate, not a bill November 15, 2025 Zoë"),
        ("", {}, "Estimate, not a bill November 15, 2025 Zoë"),
        ("", {"is_estimate": False}, "Prepared November 15, 2025 Zoë"),
    ],
)
def test_the_head_has_the_number_and_the_day(qapp, number, keys, head):
    document = replace(documents()["bill"], number=number)
    page = pdf_text(pdf_bytes(Printout(document, Letterhead(), date(2025, 11, 15), {}, **keys)))[0]
    assert page.startswith(head)
    assert ("No. 1221-K7F" in as_text(document)) == bool(number)


def test_large_print_has_no_italics_so_a_meaning_is_in_brackets(printed):
    for large, meaning in ((False, "delivering it"), (True, "(delivering it)")):
        runs = [run for run, _ in printed(documents()["bill"], PAGES["Letter"], large=large)[0]]
        assert [run.face.font.italic() for run in runs if run.text == meaning] == [not large]
        assert "1,200 kWh" in [run.text for run in runs]


def test_on_screen_a_lines_working_is_quiet_and_a_missing_amount_stands_out(qapp):
    rows = lay_out(bill_document(bill_of(HOME[0])).blocks, theme.screen_style(theme.LIGHT, 1), 700, {})
    tones = {run.text: run.tone for row in rows for run in row.runs}
    assert [tones[text] for text in ("500 kWh × $0.04743", "$23.72", "not set")] == ["muted", "ink", "alert"]
