"""Current charges copied from a spreadsheet, placed by its headings: a row or a column for each month."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import MONTHS, add_months, month_number, month_of
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import month_and_year
from bill_estimator.tables.amounts import is_missing
from bill_estimator.tables.date_order import date_order
from bill_estimator.tables.dates import named_month, stamps_in
from bill_estimator.tables.questions import Question
from bill_estimator.tariff.catalog import Catalog

MOST_MONTHS = 120

Rows = Sequence[Sequence[str]]
YearOf = Callable[[str], int]  # asked for the year of the first month, where the headings give none

_UNIT_HEADINGS = ("unit", "units", "per")
_WITH_UNIT = re.compile(r"(?P<label>.+?),? *(?:[(\[](?P<enclosed>[^()]+)[)\]]|(?P<bare>[$¢%].*))")


@dataclass(frozen=True)
class Pasted:
    values: dict[tuple[date, str], str]  # by month and charge
    left_out: tuple[str, ...]  # the headings that have figures, and are neither a month nor a charge


def has_headings(rows: Rows) -> bool:
    """Bare figures have none, and go where the cursor is."""
    cells = (cell for row in rows for cell in row if not is_missing(cell))
    return any(_is_month(cell) or not _is_figure(cell) for cell in cells)


def read_pasted(rows: Rows, catalog: Catalog, month: date, year_of: YearOf) -> Pasted:
    """Figures with no month of their own are `month`'s. A blank cell leaves the stored value as it is."""
    table = _Table(rows, catalog)
    turned = _Table(list(zip_longest(*rows, fillvalue="")), catalog)
    table = max(table, turned, key=lambda each: (len(each.named), len(each.figure_columns())))
    if not table.named:
        raise Refused("No heading is the name of a charge. Copy the names too, as they stand in this grid.")
    months = table.months(month, year_of)
    values, left_out = {}, table.unplaced(months)
    for at, (name, unit) in table.named.items():
        suffix = table.suffix(at, name, unit)
        for column, day in months.items():
            if not is_missing(text := table.rows[at][column]):
                values[day, name] = text if text.endswith(suffix) else text + suffix
    if not values:
        raise Refused("There is no figure beside the names.")
    return Pasted(values, tuple(left_out))


class _Table:
    """Read as though the charges ran down the side, and the months along the top."""

    def __init__(self, rows: Rows, catalog: Catalog) -> None:
        width = max(map(len, rows), default=0)
        self.rows = [[*row, *[""] * (width - len(row))] for row in rows if any(row)]
        self._catalog = catalog
        self._names = {_plain(each): name for name, c in catalog.charges.items() for each in (name, c.label)}
        sides = [self._charges_in(column) for column in range(width)]
        self._side = max(range(width), key=lambda column: len(sides[column]), default=0)
        self.named = sides[self._side] if sides else {}
        self._top = self._header_row()
        self._header = self.rows[self._top] if self._top >= 0 else [""] * width
        self._header_months = [at for at, cell in enumerate(self._header) if _is_month(cell)]

    def _charges_in(self, column: int) -> dict[int, tuple[str, str]]:
        """By row: the charge's name, and the unit that stands with it."""
        found = {}
        for at, row in enumerate(self.rows):
            cell = row[column][:250]
            if name := self._names.get(_plain(cell)):
                found[at] = name, "¢" if "¢" in cell else ""
            elif (match := _WITH_UNIT.fullmatch(cell)) and (name := self._names.get(_plain(match["label"]))):
                unit = match["enclosed"] or match["bare"]
                found[at] = self._of_unit(name, unit), unit
        return found

    def _of_unit(self, name: str, unit: str) -> str:
        """Of the charges that share this one's label, the one in that unit."""
        charges = self._catalog.charges
        wanted = charges[name].label, _plain(unit)
        return next(
            (each for each in charges if (charges[each].label, _plain(charges[each].unit)) == wanted), name
        )

    def _header_row(self) -> int:
        """The nearest row with a month above the first charge, else the row just above it, else -1."""
        above = range(min(self.named, default=0) - 1, -1, -1)
        return next((at for at in above if any(map(_is_month, self.rows[at]))), next(iter(above), -1))

    def figure_columns(self) -> list[int]:
        columns = (column for column in range(len(self._header)) if column != self._side)
        return [each for each in columns if any(_is_figure(self.rows[at][each]) for at in self.named)]

    def months(self, default: date, year_of: YearOf) -> dict[int, date]:
        """By column."""
        self._check_unambiguous()
        self._check_once(self._catalog.charges[name].label for name, _ in self.named.values())
        figures = self.figure_columns()
        headed = {at: self._header[at] for at in self._header_months if at != self._side}
        if not headed and len(figures) > 1:
            raise Refused("A charge has several figures, but no heading is a month, such as Jan 2026.")
        if not headed:
            if self._side in self._header_months:  # a title, such as "January 2026"
                return _dated(dict.fromkeys(figures, self._header[self._side]), year_of)
            for heading in (cell for row in self.rows[: self._top + 1] for cell in row):
                if any(word.isdigit() or month_number(word) for word in _plain(heading).split()):
                    raise Refused(f"{quoted(heading)} cannot be read as a month. Write it as Jan 2026.")
            return dict.fromkeys(figures, default)
        if len(headed) > MOST_MONTHS:
            raise Refused(f"It has more than the limit of {MOST_MONTHS} months.")
        if any(not self._header[at] for at in figures):
            raise Refused("Some figures have no month for a heading.")
        months = _dated(headed, year_of)
        self._check_once(str(month_and_year(day)) for day in months.values())
        return months

    def _check_unambiguous(self) -> None:
        """A rider whose unit was changed leaves two charges of one name."""
        charges = self._catalog.charges
        labels = Counter(charge.label for charge in charges.values())
        for at, (name, _) in self.named.items():
            label, unit = charges[name].label, charges[name].unit
            if labels[label] > 1 and _plain(self.rows[at][self._side]) == _plain(label):
                raise Refused(
                    f"Two charges are called {label}. Add the unit to its name: “{label} ({unit})”."
                )

    @staticmethod
    def _check_once(headings: Iterable[str]) -> None:
        for heading, count in Counter(headings).items():
            if count > 1:
                raise Refused(f"{heading} is there twice.")

    def unplaced(self, months: dict[int, date]) -> list[str]:
        found = [self._header[at] for at in self.figure_columns() if at not in months]
        for at, row in enumerate(self.rows):
            if at > self._top and at not in self.named and any(_is_figure(row[each]) for each in months):
                found.append(row[self._side] or "figures with no name")
        return found

    def suffix(self, at: int, name: str, unit: str) -> str:
        """What to put after each figure. A unit that is not the charge's own is never passed over."""
        charge = self._catalog.charges[name]
        beside = (
            cell
            for cell, top in zip(self.rows[at], self._header, strict=True)
            if top.lower() in _UNIT_HEADINGS
        )
        given = unit or next(beside, "")
        said = re.sub(r"\s*/\s*|\s+per\s+", "/", given.lower()).replace("cents", "¢").removesuffix("s")
        own = charge.unit.lower().removesuffix("s")
        if said in ("", own, *own.split("/")):
            return ""
        if own.startswith("$") and said in ("¢", own.replace("$", "¢")):
            return "¢"
        raise Refused(f"{charge.label} is kept in {charge.unit}, not in {quoted(given)}.")


def _plain(text: str) -> str:
    return " ".join(re.findall(r"\w+", text.casefold().replace("_", " ")))


def _is_figure(cell: str) -> bool:
    return bool(re.match(r"[-−–+($ ]*\.?[0-9]", cell))


def _month(cell: str, order: str) -> date | None:
    stamps = stamps_in(cell, order)
    return month_of(stamps[0].day) if len(stamps) == 1 and stamps[0].day else None


def _is_month(cell: str) -> bool:
    return bool(named_month(cell) or _month(cell, "mdy") or _month(cell, "dmy"))


def _order(headings: Iterable[str]) -> str:
    """The office writes the month first, unless the dates themselves show otherwise."""
    try:
        return date_order(headings)[0]
    except Question:
        return "mdy"


def _dated(headings: dict[int, str], year_of: YearOf) -> dict[int, date]:
    """A month with no year is the one nearest to the month before it, so October to September runs on."""
    months: dict[int, date] = {}
    last, order = None, _order(headings.values())
    for column, heading in headings.items():
        if not (number := named_month(heading)):
            day = _month(heading, order)
        elif last:
            day = add_months(last, (number - last.month + 5) % 12 - 5)
        else:
            day = date(year_of(MONTHS[number - 1]), number, 1)
        if not day:
            raise Refused(f"{quoted(heading)} is not in the order of the other dates. Write it as Jan 2026.")
        months[column] = last = day
    return months
