"""A rate book: one ordinance's sheets for one utility, as one TOML file holds them."""

from dataclasses import dataclass, field, replace
from typing import Literal

from bill_estimator.parsing.fields import Amount, Code, Day, Record, Text, Whole
from bill_estimator.tariff.catalog import TAP, Area, CurrentCharge, Utility
from bill_estimator.tariff.charges import Charge, Current, FromBase, Percent, PriceTable
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.quantities import Quantity, Rounded, Use

BOOK_VERSION = 3
MAX_BOOK_BYTES = 1_000_000
RIDER_PREFIX = "rider_"  # starts the name of each current charge that a sheet declares

_INPUTS_SINCE_3 = {"kgal", "winter_average_kgal"}
_TAPS_BEFORE_3 = {"3/4", "1", "1-1/2", "2", "3", "4", "6", "8", "10", "12"}


@dataclass(frozen=True)
class Limit(Record):
    """The range that a sheet is meant for. Being outside it gives a notice, never a refusal."""

    of: str
    note: str
    above: Amount | None = None
    at_least: Amount | None = None
    below: Amount | None = None
    at_most: Amount | None = None
    at_most_daily: str = ""  # an input that is allowed for each day of the month
    instead: tuple[Code, ...] = ()
    codes: tuple[Code, ...] = ()  # on a rider, the codes that this limit is for


@dataclass(frozen=True)
class Note(Record):
    text: str
    kind: Literal["note", "source_conflict"] = "note"
    when: str = ""  # an input that must be given
    unless: str = ""


@dataclass(frozen=True, kw_only=True)
class Sheet(Record):
    """A schedule, or with `rider_on` a rider that adds its inputs and charges to other schedules.

    A rider with no inputs is always billed.
    """

    codes: tuple[Code, ...]
    name: str
    type: str  # in plain words; with the area, it picks the code
    customer: Literal["home", "business", "any"] = "any"
    summary: str = ""
    areas: tuple[Area, ...] = ()  # none: the same everywhere
    effective: Day | None = None  # where it is not the book's
    expires: Day | None = None
    base: Code = ""
    rider_on: tuple[Code, ...] = ()
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    rare: tuple[str, ...] = ()  # optional too, and kept behind "More"
    one_of: tuple[str, ...] = ()  # at least one of these must be above zero
    defaults: dict[str, Amount] = field(default_factory=dict)
    shares: tuple[str, ...] = ()  # inputs that a water service offers to wastewater
    follows: tuple[str, ...] = ()  # inputs that a wastewater service takes from water until overridden
    alternatives: tuple[Code, ...] = ()  # what "Am I on the best rate?" tries
    condition: str = ""  # what a customer must also meet to move to this sheet
    not_with: tuple[Code, ...] = ()
    limits: tuple[Limit, ...] = ()
    notes: tuple[Note, ...] = ()
    hours: Hours | None = None
    quantities: tuple[Quantity, ...] = ()
    charges: tuple[Charge, ...]
    # Riders that do not list this sheet, each with the code on whose terms the sheet takes it.
    riders: dict[Code, Code] = field(default_factory=dict)
    current_charges: dict[str, CurrentCharge] = field(default_factory=dict)  # that the catalog lacks

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.required + self.optional + self.rare

    @property
    def is_always_billed(self) -> bool:
        return bool(self.rider_on) and not self.inputs

    def extended_to(self, code: str, model: str) -> "Sheet":
        """The rider, with its limits for the code `model` holding for `code` too."""
        limits = (
            replace(each, codes=(*each.codes, code)) if model in each.codes else each for each in self.limits
        )
        return replace(self, limits=tuple(limits))

    def rides_on(self, code: str, host: "Sheet") -> bool:
        return bool(self.rider_on) and (code in self.rider_on or self.codes[0] in host.riders)


@dataclass(frozen=True, kw_only=True)
class Book(Record):
    version: Whole
    provider: str
    utility: Utility
    title: Text
    effective: Day
    confirmed_through: Day
    sheets: tuple[Sheet, ...]
    withdrawn: tuple[Code, ...] = ()  # codes that end on the day that it takes effect
    not_entered: tuple[Utility, ...] = ()  # other utilities of the ordinance, whose books are still to come

    @property
    def least_version(self) -> int:
        """A book is written in the oldest format that holds it, so that older releases read all they can."""
        if any(map(_needs_version_3, self.sheets)):
            return 3
        is_new = any(
            sheet.riders
            or sheet.current_charges
            or sheet.is_always_billed
            or any(isinstance(each, Use) for each in sheet.quantities)
            for sheet in self.sheets
        )
        return 2 if is_new or self.withdrawn or self.not_entered else 1


def _needs_version_3(sheet: Sheet) -> bool:
    priced = [each for each in sheet.charges if not isinstance(each, FromBase)]
    taps = {size for each in priced if isinstance(each, PriceTable) and each.by == TAP for size in each.rates}
    return (
        any(each.months and not isinstance(each, Current) for each in priced)
        or len({each.label for each in priced}) < len({(each.label, each.months) for each in priced})
        or any(isinstance(each, Percent) and (each.rate is not None or not each.of) for each in priced)
        or any(isinstance(each, Rounded) for each in sheet.quantities)
        or not _INPUTS_SINCE_3.isdisjoint(sheet.inputs)
        or not taps <= _TAPS_BEFORE_3
    )
