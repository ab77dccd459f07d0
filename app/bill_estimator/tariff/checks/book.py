"""Faults that a book can have although each of its values is well formed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import get_close_matches

from bill_estimator.figures import singular
from bill_estimator.tariff.book import RIDER_PREFIX, Book, Sheet
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.charges import Charge, FromBase, Priced, current_charges
from bill_estimator.tariff.checks.lines import Keys
from bill_estimator.tariff.checks.references import charge_references, quantity_references, sheet_references
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.kinds.common import ALL_YEAR, Need, References, season_name
from bill_estimator.tariff.quantities import Demand, Quantity, Rounded, Use

_MOST_PLACES, _MOST_OFFERED, _LONGEST_NAME = 6, 8, 100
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
_CURES: dict[Need, str] = dict.fromkeys(
    ("input", "number", "flag", "choice"), ": list it in required or optional"
)


Placed = tuple[Keys, str]  # where in the book, and what is wrong there


def book_faults(
    book: Book, catalog: Catalog, beside: Sequence[Book], beneath: Sequence[Book], unreadable: Collection[str]
) -> Iterator[Placed]:
    """`beside` are the books loaded with this one. It may overrule those `beneath` it, but not these."""
    if book.provider not in catalog.providers:
        known = ", ".join(catalog.providers)
        yield ("provider",), f"provider “{book.provider}” is none of {known}: add it to providers.toml"
        return
    yield from _heading_faults(book)
    yield from _clashes(book, beside)
    books = [each for each in (book, *beside, *beneath) if each.provider == book.provider]
    sheets = [sheet for each in books for sheet in each.sheets]
    codes = {*unreadable, *(code for sheet in sheets for code in sheet.codes)}
    for code in book.withdrawn:
        if code not in codes:
            yield ("withdrawn",), f"withdrawn has “{code}”, which is no code{_cure(code, codes)}"
    for at, sheet in enumerate(book.sheets):
        for keys, fault in _SheetCheck(sheet, book.provider, catalog, sheets, unreadable).faults():
            yield ("sheets", at, *keys), f"code {next(iter(sheet.codes), sheet.name)}: {fault}"


def months_left_out(book: Book) -> Iterator[str]:
    """No fault, since a price may lapse. Seasons share a label, or else the quantity that they price."""
    for sheet in book.sheets:
        seasonal = [each for each in sheet.charges if not isinstance(each, FromBase) and each.months]
        labels = Counter(each.label for each in seasonal)
        seasons: dict[tuple[str, str], list[Priced]] = defaultdict(list)
        for each in seasonal:
            seasons[(each.label, "") if labels[each.label] > 1 else ("", each.quantity)].append(each)
        for charges in seasons.values():
            months = {frozenset(each.months) for each in charges}
            if len(months) > 1 and (gap := season_name(set(ALL_YEAR).difference(*months))):
                names = " or ".join(dict.fromkeys(f"“{each.label}”" for each in charges))
                cure = "if that is a slip, add to a season's months"
                yield f"code {sheet.codes[0]}: bills of {gap} will have no {names} line: {cure}"


def _heading_faults(book: Book) -> Iterator[Placed]:
    if not book.title:
        yield ("title",), "title is empty: give the ordinance's name, as bills should cite it"
    if book.confirmed_through < book.effective:
        yield ("confirmed_through",), "confirmed_through is before effective: correct one of them"
    if book.version < book.least_version:
        lacks = f"since the book uses what version {book.version} lacks"
        yield ("version",), f"version must be {book.least_version}, {lacks}"


def _clashes(book: Book, beside: Sequence[Book]) -> Iterator[Placed]:
    own = _dated_codes(book)

    def place(code: str) -> Keys:
        return "sheets", max(at for at, sheet in enumerate(book.sheets) if code in sheet.codes), "codes"

    for code in book.withdrawn:
        if (book.provider, code, str(book.effective)) in own:
            yield ("withdrawn",), f"code {code} is withdrawn, and has a sheet too: take one of them out"
    for _, code, _ in _repeated(own):
        yield place(code), f"code {code} has two sheets (a duplicate): take one of them out"
    for other in beside:
        for _, code, day in sorted(set(own) & set(_dated_codes(other))):
            cure = "keep only one" if other.utility == book.utility else "give each utility codes of its own"
            yield place(code), f"code {code} also has a sheet effective {day} in {other.title}: {cure}"


def _cure(name: str, known: Collection[str]) -> str:
    """What to write in place of a name that refers to nothing."""
    if close := get_close_matches(name[:_LONGEST_NAME], known, n=1, cutoff=0.7):
        return f": did you mean “{close[0]}”?"
    return f": use {' or '.join(sorted(known))}" if 0 < len(known) <= _MOST_OFFERED else ""


def _dated_codes(book: Book) -> list[tuple[str, str, str]]:
    return [
        (book.provider, code, str(sheet.effective or book.effective))
        for sheet in book.sheets
        for code in sheet.codes
    ]


def _repeated(items: Iterable[Sequence[str]]) -> list[Sequence[str]]:
    return [item for item, count in Counter(items).items() if count > 1]


def _areas(provider: str, catalog: Catalog) -> set[str]:
    """Any bundled provider's book may name the areas of another, as books of earlier releases could."""
    own = catalog.providers[provider]
    sharing = [each for each in catalog.providers.values() if each.is_bundled] if own.is_bundled else [own]
    return {area for each in sharing for area in each.areas}


class _SheetCheck:
    """Walks a sheet from the top, so that a name counts as known only below the place that defines it."""

    def __init__(
        self, sheet: Sheet, provider: str, catalog: Catalog, sheets: list[Sheet], unreadable: Collection[str]
    ) -> None:
        self.sheet, self.catalog = sheet, catalog
        self.areas, self.own_charges = _areas(provider, catalog), catalog.providers[provider].charges
        self.bases = [each for each in sheets if sheet.base in each.codes]
        self.hosts = [each for each in sheets if set(each.codes) & set(sheet.rider_on)]
        self.known: dict[Need, set[str]] = {need: set() for need in _DESCRIPTIONS}
        self.known["current"].update(catalog.charges_of(provider), sheet.current_charges)
        self.known["use"].update(catalog.inputs)
        self.known["code"].update(unreadable, (code for each in sheets for code in each.codes))
        self._learn_what_it_builds_on()

    def _learn_what_it_builds_on(self) -> None:
        """Its own inputs, and what its base sheet and the sheets that it rides on define."""
        sheet, catalog = self.sheet, self.catalog
        for each in (sheet, *self.hosts):
            for name in set(each.inputs) & catalog.inputs.keys():
                for need in _INPUT_NEEDS.get(catalog.inputs[name].kind, ("input", "number")):
                    self.known[need].add(name)
        above = [*self.bases, *(self.hosts if sheet.is_always_billed else ())]
        self.known["number"].update(quantity.name for each in above for quantity in each.quantities)
        self.known["charge"].update(charge.label for each in self.hosts for charge in each.charges)

    def faults(self) -> Iterator[Placed]:
        yield from self._heading()
        for at, quantity in enumerate(self.sheet.quantities):
            for fault in self._quantity(quantity):
                yield ("quantities", at), f"quantity “{quantity.name}” {fault}"
            self.known["number"].add(quantity.name)
        yield from (((), f"the sheet {fault}") for fault in self._dangling(sheet_references(self.sheet)))
        for at, charge in enumerate(self.sheet.charges):
            yield from ((("charges", at), f"charge “{charge.label}” {each}") for each in self._charge(charge))
            self.known["charge"].add(charge.label)
        yield from self._repeated_charges()

    def _heading(self) -> Iterator[Placed]:
        sheet = self.sheet
        if not sheet.codes or not all(sheet.codes):
            yield ("codes",), 'codes is empty: give the sheet a code, such as codes = ["1R"]'
        if not sheet.charges:
            yield ("charges",), "charges is empty: add a charge, or take the sheet out"
        if sheet.is_always_billed:
            yield from ((("rider_on",), fault) for fault in self._unmeasured_hosts())
        for area in sheet.areas:
            if area not in self.areas:
                cure = _cure(area, self.areas) or ": add it to the provider's areas in providers.toml"
                yield ("areas",), f"the area “{area}” is not one of its provider's{cure}"
        for name in sheet.current_charges:
            if not name.startswith(RIDER_PREFIX):
                yield (
                    ("current_charges",),
                    f"the name of the current charge “{name}” must start with {RIDER_PREFIX}",
                )
        yield from self._inputs()
        if sheet.hours:
            yield from ((("hours",), fault) for fault in _hours_faults(sheet.hours))

    def _inputs(self) -> Iterator[Placed]:
        sheet, seen = self.sheet, set()
        for key, names in (("required", sheet.required), ("optional", sheet.optional), ("rare", sheet.rare)):
            for name in names:
                if name not in self.catalog.inputs:
                    cure = (
                        _cure(name, self.catalog.inputs) or ": use one of the catalog's, such as kwh or kgal"
                    )
                    yield (key,), f"the input “{name}” is unknown{cure}"
                elif name in seen:
                    yield (key,), f"the input “{name}” is a duplicate: list it once"
                seen.add(name)

    def _repeated_charges(self) -> Iterator[Placed]:
        """Charges may share a label only if no month has two of them."""
        taken: set[tuple[str, int]] = set()
        for at, charge in enumerate(self.sheet.charges):
            months = ALL_YEAR if isinstance(charge, FromBase) else charge.months or ALL_YEAR
            own = {(charge.label, month) for month in months}
            if own & taken:
                cure = "give it another label, or months that do not overlap"
                yield ("charges", at), f"the charge “{charge.label}” is a duplicate: {cure}"
            taken |= own

    def _dangling(self, references: References) -> Iterator[str]:
        for need, name in references:
            if name not in self.known[need]:
                cure = _cure(name, self.known[need]) or _CURES.get(need, "")
                yield f"refers to “{name}”, which is no {_DESCRIPTIONS[need]}{cure}"

    def _quantity(self, quantity: Quantity) -> Iterator[str]:
        yield from self._dangling(quantity_references(quantity))
        if isinstance(quantity, Demand) and quantity.places > _MOST_PLACES:
            yield f"has more than {_MOST_PLACES} places"
        if isinstance(quantity, Rounded) and not quantity.to:
            yield "is rounded to 0: write to = 1 for whole units"

    def _charge(self, charge: Charge) -> Iterator[str]:
        if isinstance(charge, FromBase):
            labels = {each.label for base in self.bases for each in base.charges}
            if not self.sheet.base or (self.bases and charge.label not in labels):
                yield "refers to a charge that no base sheet has"
        else:
            yield from self._dangling(charge_references(charge))
            if not set(charge.months) <= set(ALL_YEAR):
                yield "has a month outside 1 to 12"
            yield from charge.faults(self.sheet.charges, self.catalog)
            yield from self._unlike_units(charge)

    def _unlike_units(self, charge: Priced) -> Iterator[str]:
        """A sheet that was copied from another utility's would bill therms at the price of a kWh."""
        usage_units = {singular(each.unit) for each in self.catalog.inputs.values() if each.monthly}
        billed = self.catalog.inputs.get(charge.quantity)
        for name in current_charges(charge):
            per = self.own_charges[name].unit.removeprefix("$/") if name in self.own_charges else ""
            if billed and singular(per) in usage_units - {singular(billed.unit)}:
                yield f"prices {billed.unit} with “{name}”, which is per {per}: add another to providers.toml"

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
