"""The tables of a web page, or of Excel's 2003 XML, which many a download named `.xls` really is."""

from html.parser import HTMLParser

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE
from bill_estimator.tables.formats.rows import Row, Tab, trimmer
from bill_estimator.tables.limits import MAX_COLUMNS, Allowance
from bill_estimator.tables.progress import Progress

_CHUNK = MEGABYTE // 10
_ROWS, _CELLS = ("tr", "row"), ("td", "th", "cell")
_BREAKS = ("br", "p", "div", "caption", "h1", "h2", "h3", "h4")
_UNSEEN = ("script", "style", "title", "xml", "documentproperties", "excelworkbook", "worksheetoptions")


def page_tabs(text: str, allowance: Allowance, progress: Progress) -> list[Tab]:
    """As Excel opens it: one table under another, and the text between them as rows of one cell."""
    page = _Page()
    for start in range(0, len(text), _CHUNK):
        progress.report(start / len(text))
        try:
            page.feed(text[start : start + _CHUNK])
        except AssertionError:  # the parser's way to refuse a declaration
            raise Refused("The web page is damaged. Download it again.") from None
        allowance.check_table(page.line - 1, page.cell_count)
        if len(page.rawdata) > 2 * MEGABYTE:
            raise Refused("The web page is damaged: a tag in it never ends.")
    if page.open_tables > 0:
        raise Refused("The file is cut short, in the middle of a table. Download it again.")
    return [tab for tab in page.tabs if tab.rows]


class _Page(HTMLParser):
    """The ends of cells and rows are often left out, so each also ends where the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.tabs = [Tab([])]
        self.line = self.cell_count = self.open_tables = 0
        self._trim = trimmer()
        self._text: list[str] = []
        self._cells: list[str] | None = None
        self._span: tuple[int, int] | None = None  # the columns and rows of the cell that is open
        self._merged: dict[int, tuple[int, str]] = {}  # by column: the last line of a tall cell, and its text
        self._unseen = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        name = tag.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value or "" for key, value in attrs}
        if name in _UNSEEN:
            self._unseen = self._unseen or name
        elif name in _CELLS:
            self._begin_cell(given)
        elif name in _ROWS:
            self._end_row()
            self._cells = []
            self.line = max(self.line, _count(given, "index") - 1)
        elif name == "table":
            self._end_row()
            self.open_tables += 1
        elif name == "worksheet":
            self.tabs.append(Tab([], given.get("name", "")))
            self.line = 0
        elif name in _BREAKS:
            self._break()

    def handle_endtag(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        if name == self._unseen:
            self._unseen = ""
        elif name in _CELLS:
            self._end_cell()
        elif name in (*_ROWS, "table"):
            self._end_row()
            self.open_tables -= name == "table"
        elif name in _BREAKS:
            self._break()

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data)

    def _break(self) -> None:
        if self._cells is None:
            self._end_row()
        else:
            self._text.append(" ")

    def _taken(self) -> str:
        (text,) = self._trim(["".join(self._text)])
        self._text.clear()
        return text

    def _begin_cell(self, given: dict[str, str]) -> None:
        self._end_cell()
        self._text.clear()
        cells = self._cells = self._cells or []
        while (above := self._merged.get(len(cells))) and above[0] > self.line:
            cells.append(above[1])
        cells += [""] * (min(_count(given, "index"), MAX_COLUMNS) - 1 - len(cells))
        across = _count(given, "colspan") or _count(given, "mergeacross") + 1
        self._span = min(across, MAX_COLUMNS), _count(given, "rowspan")

    def _end_cell(self) -> None:
        if self._span and self._cells is not None:
            across, down = self._span
            for text in [self._taken(), *[""] * (across - 1)]:
                if down > 1:
                    # A date or a name holds for each row that it spans, but a figure must count only once.
                    again = "" if text.replace(",", "").replace(".", "").isdigit() else text
                    self._merged[len(self._cells)] = self.line + down, again
                self._cells.append(text)
            self.cell_count += across
        self._span = None

    def _end_row(self) -> None:
        self._end_cell()
        between = self._taken()
        if self._cells is not None or between:
            self.line += 1
            if any(cells := self._cells or [between]):
                self.tabs[-1].rows.append(Row(self.line, cells))
        self._cells = None


def _count(given: dict[str, str], name: str) -> int:
    text = given.get(name, "").strip()
    return int(text[:9]) if text.isdecimal() else 0
