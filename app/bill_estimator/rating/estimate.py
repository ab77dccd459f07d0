"""What the clerk was told. Values stay as they were typed or read, and rating checks them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from bill_estimator.parsing.fields import Amount, Flag, Record, Text
from bill_estimator.phrases import Language, Phrase
from bill_estimator.tariff.customers import Kind
from bill_estimator.tariff.rates import DEFAULT_PROVIDER

MAX_SERVICES = 200
MAX_OTHER_ITEMS = 100
THE_BILL = 0
ANSWERED_YEAR = "year"  # the key among a service's answers that has them month by month


@dataclass(frozen=True)
class Customer(Record):
    name: Text = ""
    address: Text = ""
    account: Text = ""
    kind: Kind | None = None  # it brings notices and advice, and never changes a code


@dataclass(frozen=True)
class Home(Record):
    """A home as its people describe it, in place of its usage. None means that they don't know."""

    type: Literal["house", "mobile_home", "townhouse", "apartment"] | None = None
    square_feet: Amount | None = None
    rooms: Amount | None = None
    people: Amount | None = None
    heating: Literal["heat_pump", "electric", "gas", "other"] | None = None
    water_heater: Literal["electric", "gas", "other"] | None = None
    pool: Flag | None = None


@dataclass(frozen=True)
class Readings(Record):
    """What the meter showed: two readings of its dials, or else a `volume` of gas."""

    previous: Text = ""
    present: Text = ""
    unit: Text = ""  # what the dials count
    multiplier: Text = ""
    dials: Text = ""
    heat_factor: Text = ""
    volume: Text = ""


@dataclass(frozen=True)
class Service:
    code: str
    inputs: Mapping[str, object] = field(default_factory=dict)
    # For the Year view: an input's values from January to December. A blank month has the value in `inputs`.
    year: Mapping[str, tuple[object, ...]] = field(default_factory=dict)
    part_month: tuple[date, date] | None = None  # the days that the usage covers, if not a whole month
    basis: Phrase | None = None  # where the usage came from, for the printout
    answers: Mapping[str, object] = field(default_factory=dict)  # what Best rate asked, beyond `inputs`
    readings: Readings | None = None  # `rating.inputs.readings` turns them into the usage
    # By input, the months (1 to 12, and THE_BILL) whose figure was estimated from the home's description.
    estimated: Mapping[str, frozenset[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class OtherItem(Record):
    """Something that the ordinances do not price, such as a deposit."""

    label: Text
    amount: object
    one_time: Flag = False


@dataclass(frozen=True)
class Estimate:
    bill_date: date
    services: tuple[Service, ...]
    provider: str = DEFAULT_PROVIDER
    customer: Customer = field(default_factory=Customer)
    charges: Mapping[str, object] = field(default_factory=dict)
    other_items: tuple[OtherItem, ...] = ()
    example: bool = False  # its current charges are made up, and every printout says so
    language: Language = "en"  # of its printouts
    home: Home | None = None
    notices: tuple[tuple[str, Phrase], ...] = ()  # a kind and a text that each of its bills repeats
    year_start: date | None = None  # on a bill of a year: a stored charge's age is counted from this day


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def given(values: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in values.items() if not is_blank(value)}
