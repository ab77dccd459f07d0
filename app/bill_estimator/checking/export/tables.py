"""Finding the table in an export: its header among the titles, and the tabs that continue it."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from bill_estimator.checking.export.cells import code_in, day_in
from bill_estimator.checking.export.headings import Headings
from bill_estimator.checking.export.roles import NEEDED, Roles, lacking
from bill_estimator.errors import Refused
from bill_estimator.tables.formats.files import tabs_of
from bill_estimator.tables.formats.rows import Row, Tab
from bill_estimator.tables.units import words_of

MOST_ROWS = 1_000_000  # with the titles and the header
_TOP = 60  # rows among which the header must stand
_SAMPLE = 40
_LOOKED_AT = 2000

Layouts = Mapping[str, Mapping[int, str]]  # the roles that were chosen before, by layout


@dataclass(frozen=True, repr=False)
class ExportTable:
    name: str  # blank where it is the only one
    rows: Sequence[Row]  # those under the header


@dataclass(frozen=True, repr=False)
class Export:
    header: Sequence[str]  # blanks, where the file has no headings
    tables: tuple[ExportTable, ...]
    roles: Roles  # remembered, or else suggested by the headings
    remembered: bool
    remarks: tuple[str, ...]

    @property
    def layout(self) -> str:
        return _layout(self.header)

    def sample(self, count: int) -> list[Row]:
        """The first row, and then those that show something in the most columns that are still blank."""
        rows = self.tables[0].rows
        spread = [*rows[:count], *rows[count :: len(rows) // _LOOKED_AT + 1]]
        filled = [{at for at, cell in enumerate(row.cells) if cell.strip("0.")} for row in spread]
        taken, seen = [0], filled[0]
        while len(taken) < min(count, len(spread)):
            others = (at for at in range(len(spread)) if at not in taken)
            taken.append(max(others, key=lambda at: len(filled[at] - seen)))
            seen = seen | filled[taken[-1]]
        return [spread[at] for at in sorted(taken)]


@dataclass(frozen=True, repr=False)
class _Found:
    tab: Tab
    header: Sequence[str]
    start: int
    score: int


def open_export(
    path: Path, headings: Headings, layouts: Layouts, progress: Callable[[float], None] | None = None
) -> Export:
    """`progress` may raise `Cancelled`."""
    tabs = [tab for tab in tabs_of(path, progress, MOST_ROWS) if tab.rows]
    found = [_header_of(tab, headings, layouts) for tab in tabs if not tab.hidden]
    found = [each for each in found if each.start < len(each.tab.rows)]
    if not found:
        raise Refused("It has no rows of bills.")
    best = max(found, key=lambda each: (each.score, len(each.tab.rows)))
    used = [each for each in found if _layout(each.header) == _layout(best.header)]
    tables = tuple(
        ExportTable(each.tab.name or each.tab.place if len(used) > 1 else "", each.tab.rows[each.start :])
        for each in used
    )
    remarks = tuple(_why_not_read(tab) for tab in tabs if not any(tab is each.tab for each in used))
    known = _remembered_roles(best.header, headings, layouts)
    roles = known or headings.suggested(best.header, tables[0].rows[:_SAMPLE])
    return Export(best.header, tables, roles, bool(known), remarks)


def _why_not_read(tab: Tab) -> str:
    return f"{tab.place} was not read: {'it is hidden' if tab.hidden else 'it has other columns'}."


def _remembered_roles(header: Sequence[str], headings: Headings, layouts: Layouts) -> Roles:
    known = layouts.get(_layout(header), {})
    return {at: role for at, role in known.items() if role in headings.labels and at < len(header)}


def _header_of(tab: Tab, headings: Headings, layouts: Layouts) -> _Found:
    """The row with the most of the usual headings. Failing that, the widest one above the first bill."""
    top = tab.rows[:_TOP]
    first = next((at for at, row in enumerate(top) if _is_a_bill(row, headings)), None)
    above = range(len(top) if first is None else first)

    def score(at: int) -> tuple[int, int, int]:
        cells = top[at].cells
        needed = len(NEEDED) - len(lacking(headings.suggested(cells)))
        usual = len(NEEDED) + 1 if _layout(cells) in layouts else needed if needed > 1 else 0
        return usual, sum(map(bool, cells)), -at if first is None else at

    best = max(above, key=score, default=None)
    if best is not None and (first is None or score(best)[1] >= len(NEEDED)):
        return _Found(tab, top[best].cells, best + 1, score(best)[0] + (first is not None))
    return _Found(tab, [""] * max(len(row.cells) for row in top[first:]), first or 0, 1)


def _is_a_bill(row: Row, headings: Headings) -> bool:
    """It has a rate code, a date and another figure. A title can have the first two."""
    cells = [cell for cell in row.cells if any(map(str.isdigit, cell)) or cell.lower() in headings.codes]
    has_code = any(code_in(cell, headings.codes) in headings.codes for cell in cells)
    return has_code and len(cells) >= len(NEEDED) and any(map(day_in, cells))


def _layout(header: Sequence[str]) -> str:
    """A digest, so that nothing of the file can be read from what is remembered of it."""
    words = "\n".join(map(words_of, header))
    return hashlib.sha256((words.rstrip() or words).encode()).hexdigest()[:32]
