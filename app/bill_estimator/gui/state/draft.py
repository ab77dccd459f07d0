"""The form exactly as typed, including whatever the present service types do not use. No Qt here."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date

from bill_estimator.parsing.dates import us_date
from bill_estimator.parsing.fields import Record
from bill_estimator.phrases import Language
from bill_estimator.tariff.catalog import UTILITIES, Area, Utility
from bill_estimator.tariff.customers import Kind

_WHAT_IF_CAN_CHANGE = (
    "kind",
    "has_kind",
    "location",
    "bill_date",
    "first_day",
    "last_day",
    "taxed",
    "charges",
)


@dataclass
class MeterReadings(Record):
    in_use: bool = False
    previous: str = ""
    present: str = ""
    multiplier: str = ""
    dials: str = ""
    unit: str = ""
    heat_factor: str = ""  # also for gas that is typed by volume


@dataclass(eq=False)
class ServiceDraft(Record):
    utility: Utility
    type: str = ""  # blank until the clerk picks one: it then goes by the customer and the figures
    alias: int = 0  # which of a sheet's several codes
    area: Area | None = None  # where it is not the form's location
    included: bool | None = (
        None  # None: it is on the estimate if anything is typed, and wastewater with water
    )
    follows_water: bool = True
    values: dict[str, str | bool] = field(default_factory=dict)  # a count is under `lamps.low_custom`
    riders: dict[str, bool] = field(default_factory=dict)
    readings: MeterReadings = field(default_factory=MeterReadings)
    year: dict[str, list[str]] = field(default_factory=dict)  # January to December
    then: dict[str, str] = field(default_factory=dict)  # the usage on the earlier bill
    part_month: tuple[str, str] | None = None
    origin: str = ""  # the starting point that its usage came from
    code: str = ""  # the chosen type's code, which outlasts any renaming of the type
    set_aside: dict[str, str | bool] = field(
        default_factory=dict
    )  # counts typed for another kind of customer

    def choose(self, type_name: str, code: str) -> None:
        self.type, self.code, self.alias = type_name, code, 0

    def retyped(self) -> None:
        """The usage is now the clerk's own."""
        self.part_month, self.origin = None, ""

    def go_by_boxes(self) -> None:
        """From now on it is on the estimate while something is typed in it."""
        self.included = None


@dataclass(eq=False)
class ItemDraft(Record):
    label: str = ""
    amount: str = ""
    one_time: bool = True


@dataclass
class HomeDraft(Record):
    """Blank means that the customer doesn't know."""

    type: str = ""
    size: str = ""  # square feet or rooms
    people: str = ""
    heating: str = ""
    water_heater: str = ""
    pool: str = ""


@dataclass
class Draft(Record):
    provider: str
    bill_date: str
    location: Area = "inside"
    name: str = ""
    address: str = ""
    account: str = ""
    services: list[ServiceDraft] = field(default_factory=list)
    items: list[ItemDraft] = field(default_factory=list)
    charges: dict[str, str] = field(default_factory=dict)
    then_date: str = ""  # "then" is the earlier bill of "Why is my bill so high?"
    then_charges: dict[str, str] = field(default_factory=dict)
    example: bool = False
    language: Language = "en"
    then_differs: bool = False  # whether the boxes beyond the two totals have been asked for
    home: HomeDraft | None = None
    billed: dict[str, str] = field(default_factory=dict)  # by utility, and under "total" and "days"
    then_billed: dict[str, str] = field(default_factory=dict)  # the same, for the earlier bill
    flat_year: bool = False  # a home's Year repeats the bill's usage, and has no seasons
    kind: Kind | None = None  # until the clerk says, it is the one that the codes suggest
    # These two defaults suit what was typed or saved before there were kinds, and leave its bill as it was.
    has_kind: bool = False  # whether the kind is part of the estimate, and not only shown
    taxed: bool | None = False  # None: as is usual for the kind
    first_day: str = ""  # of a part month
    last_day: str = ""
    before: "Draft | None" = None  # the customer's own figures, while the form holds a what-if

    @property
    def is_whole(self) -> bool:
        """Whether a draft that was read back from disk has the shape that the form relies on."""
        years = (months for service in self.services for months in service.year.values())
        is_whole = all(map(self.of, UTILITIES)) and all(len(each) == 12 for each in years)
        return is_whole and (self.before is None or self.before.is_whole)

    def as_it_was(self, before: "Draft") -> "Draft":
        """Without a what-if. What has been learnt since stays: a description, a deposit, other months."""
        changed = {name: getattr(before, name) for name in _WHAT_IF_CAN_CHANGE}
        home = before.home if before.home and self.home else self.home
        draft = deepcopy(replace(self, **changed, services=before.services, home=home, before=None))
        for utility in UTILITIES:
            for old, new in zip(draft.of(utility), self.of(utility), strict=False):
                old.year, old.then = deepcopy(new.year), dict(new.then)
        return draft

    @property
    def codes(self) -> frozenset[str]:
        return frozenset(service.code for service in self.services if service.type and service.code)

    def of(self, utility: Utility) -> list[ServiceDraft]:
        return [service for service in self.services if service.utility == utility]


def blank_draft(provider: str, today: date) -> Draft:
    services = [ServiceDraft(utility) for utility in UTILITIES]
    return Draft(provider, us_date(today), services=services, has_kind=True, taxed=None)
