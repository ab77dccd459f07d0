"""Faults that a book can have although each of its values is well formed."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from bill_estimator.tariff.book import RIDER_PREFIX, Book, Sheet
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.charges import Charge, FromBase
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.kinds.common import Need, References
from bill_estimator.tariff.quantities import Demand, Rounded, Use
from bill_estimator.tariff.references import charge_references, quantity_references, sheet_references

_MOST_PLACES = 6
_INPUT_NEEDS: dict[str, tuple[Need, ...]] = {
    "flag": ("input", "flag"),
    "choice": ("input", "choice"),
    "counts": ("input", "choice"),
}
_DESCRIPTIONS: dict[Need, str] = {
    "input": "input of this sheet",
    "number": "number or earlier quantity of this sheet",
    "use": "input of the catalog",
    "flag": "yes-or-no input of this sheet",
    "choice": "input with choices on this sheet",
    "current": "current charge",
    "charge": "earlier charge of this sheet",
    "code": "code of this provider",
}


def book_faults(
    book: Book, catalog: Catalog, beside: Sequence[Book], beneath: Sequence[Book], unreadable: Collection[str]
) -> list[str]:
    """`beside` are the books loaded with this one. It may overrule those `beneath` it, but not these."""
    faults = list(_heading_faults(book, catalog, beside))
    known = [each for each in (book, *beside, *beneath) if each.provider == book.provider]
    sheets = [sheet for each in known for sheet in each.sheets]
    codes = {*unreadable, *(code for sheet in sheets for code in sheet.codes)}
    faults += [f"withdrawn has “{code}”, which is no code" for code in book.withdrawn if code not in codes]
    for sheet in book.sheets:
        found = _SheetCheck(sheet, catalog, sheets, unreadable).faults()
        faults += [f"code {next(iter(sheet.codes), sheet.name)}: {fault}" for fault in found]
    return faults


def _heading_faults(book: Book, catalog: Catalog, beside: Sequence[Book]) -> Iterator[str]:
    if book.provider not in catalog.providers:
        yield f"provider “{book.provider}” is none of {', '.join(catalog.providers)}"
    if not book.title:
        yield "title is empty"
    if book.confirmed_through < book.effective:
        yield "confirmed_through is before effective"
    if book.version < book.least_version:
        yield f"version must be {book.least_version}, since the book uses what version {book.version} lacks"
    own = _dated_codes(book)
    for code in book.withdrawn:
        if (book.provider, code, str(book.effective)) in own:
            yield f"code {code} is withdrawn, and has a sheet too"
    yield from (f"code {code} has two sheets (a duplicate)" for _, code, _ in _repeated(own))
    for other in beside:
        for _, code, day in sorted(set(own) & set(_dated_codes(other))):
            yield f"code {code} also has a sheet effective {day} in {other.title}"


def _dated_codes(book: Book) -> list[tuple[str, str, str]]:
    return [
        (book.provider, code, str(sheet.effective or book.effective))
        for sheet in book.sheets
        for code in sheet.codes
    ]


def _repeated(items: Iterable[Sequence[str]]) -> list[Sequence[str]]:
    return [item for item, count in Counter(items).items() if count > 1]


def _billed_twice(sheet: Sheet) -> list[str]:
    """Charges may share a label only if no month has two of them."""
    labels = (
        (charge.label, str(month))
        for charge in sheet.charges
        for month in range(1, 13)
        if isinstance(charge, FromBase) or charge.is_billed_in(month)
    )
    return list(dict.fromkeys(label for label, _ in _repeated(labels)))


class _SheetCheck:
    """Walks a sheet from the top, so that a name counts as known only below the place that defines it."""

    def __init__(
        self, sheet: Sheet, catalog: Catalog, sheets: list[Sheet], unreadable: Collection[str]
    ) -> None:
        self.sheet, self.catalog = sheet, catalog
        self.bases = [each for each in sheets if sheet.base in each.codes]
        self.hosts = [each for each in sheets if set(each.codes) & set(sheet.rider_on)]
        self.known: dict[Need, set[str]] = {need: set() for need in _DESCRIPTIONS}
        self.known["current"].update(catalog.charges, sheet.current_charges)
        self.known["use"].update(catalog.inputs)
        self.known["code"].update(unreadable, (code for each in sheets for code in each.codes))
        for each in (sheet, *self.hosts):
            for name in set(each.inputs) & catalog.inputs.keys():
                for need in _INPUT_NEEDS.get(catalog.inputs[name].kind, ("input", "number")):
                    self.known[need].add(name)
        above = [*self.bases, *(self.hosts if sheet.is_always_billed else ())]
        self.known["number"].update(quantity.name for each in above for quantity in each.quantities)

    def faults(self) -> Iterator[str]:
        yield from self._heading()
        for quantity in self.sheet.quantities:
            dangling = self._dangling(quantity_references(quantity))
            yield from (f"quantity “{quantity.name}” {fault}" for fault in dangling)
            if isinstance(quantity, Demand) and quantity.places > _MOST_PLACES:
                yield f"quantity “{quantity.name}” has more than {_MOST_PLACES} places"
            if isinstance(quantity, Rounded) and not quantity.to:
                yield f"quantity “{quantity.name}” is rounded to 0: write to = 1 for whole units"
            self.known["number"].add(quantity.name)
        yield from (f"the sheet {fault}" for fault in self._dangling(sheet_references(self.sheet)))
        for charge in self.sheet.charges:
            yield from (f"charge “{charge.label}” {fault}" for fault in self._charge(charge))
            self.known["charge"].add(charge.label)

    def _heading(self) -> Iterator[str]:
        sheet = self.sheet
        if not sheet.codes or not all(sheet.codes):
            yield "codes is empty"
        if not sheet.charges:
            yield "charges is empty"
        if sheet.is_always_billed:
            yield from self._unmeasured_hosts()
        for name in sheet.current_charges:
            if not name.startswith(RIDER_PREFIX):
                yield f"the name of the current charge “{name}” must start with {RIDER_PREFIX}"
        yield from (
            f"the input “{name}” is unknown" for name in sheet.inputs if name not in self.catalog.inputs
        )
        yield from (f"the input “{name}” is a duplicate" for name in _repeated(sheet.inputs))
        yield from (f"the charge “{label}” is a duplicate" for label in _billed_twice(sheet))
        if sheet.hours:
            yield from _hours_faults(sheet.hours)

    def _dangling(self, references: References) -> Iterator[str]:
        for need, name in references:
            if name not in self.known[need]:
                yield f"refers to “{name}”, which is no {_DESCRIPTIONS[need]}"

    def _charge(self, charge: Charge) -> Iterator[str]:
        if isinstance(charge, FromBase):
            labels = {each.label for base in self.bases for each in base.charges}
            if not self.sheet.base or (self.bases and charge.label not in labels):
                yield "refers to a charge that no base sheet has"
        else:
            yield from self._dangling(charge_references(charge))
            if not all(1 <= month <= 12 for month in charge.months):
                yield "has a month outside 1 to 12"
            yield from charge.faults(self.sheet.charges, self.catalog)

    def _unmeasured_hosts(self) -> Iterator[str]:
        """A rider that is always billed would silently bill nothing on a code that lacks its quantity."""
        own = {quantity.name for quantity in self.sheet.quantities}
        uses = [each.of for each in self.sheet.quantities if isinstance(each, Use)]
        billed_on = [each.quantity for each in self.sheet.charges if not isinstance(each, FromBase)]
        for code in self.sheet.rider_on:
            hosts = [each for each in self.hosts if code in each.codes]
            has = own | {name for host in hosts for name in _numbers(host)}
            lacking = [name for name in billed_on if name and name not in has]
            lacking += [name for name in uses if not any(has_use(each, name, self.catalog) for each in hosts)]
            if hosts and lacking:
                yield f"it is billed on “{lacking[0]}”, which code {code} does not have"


def has_use(sheet: Sheet, name: str, catalog: Catalog) -> bool:
    """Whether the sheet asks for this use, or for the inputs that make it up."""
    parts = catalog.inputs[name].made_of if name in catalog.inputs else {}
    return name in sheet.inputs or (bool(parts) and all(part in sheet.inputs for part in parts))


def _numbers(sheet: Sheet) -> list[str]:
    return [*sheet.inputs, *(quantity.name for quantity in sheet.quantities)]


def _hours_faults(hours: Hours) -> Iterator[str]:
    for span in (hours.on_peak, hours.shoulder):
        if span and not span[0] < span[1] <= 24:
            yield f"hours {span[0]} to {span[1]} are not a span of one day"
    for holiday in hours.holidays:
        try:
            holiday.in_year(2001)
        except (ValueError, OverflowError):
            yield f"the holiday “{holiday.name}” is not a date of every year"
