"""What the clerk was told. Values stay as they were typed or read, and rating checks them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from bill_estimator.parsing.fields import Flag, Record, Text
from bill_estimator.phrases import Language, Phrase
from bill_estimator.tariff.rates import DEFAULT_PROVIDER

MAX_SERVICES = 200
MAX_OTHER_ITEMS = 100


@dataclass(frozen=True)
class Customer(Record):
    name: Text = ""
    address: Text = ""
    account: Text = ""


@dataclass(frozen=True)
class Service:
    code: str
    inputs: Mapping[str, object] = field(default_factory=dict)
    # For the Year view: an input's values from January to December. A blank month has the value in `inputs`.
    year: Mapping[str, tuple[object, ...]] = field(default_factory=dict)
    part_month: tuple[date, date] | None = None  # the days that the usage covers, if not a whole month
    basis: Phrase | None = None  # where the usage came from, for the printout
    answers: Mapping[str, object] = field(default_factory=dict)  # what Best rate asked, beyond `inputs`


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


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def given(values: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in values.items() if not is_blank(value)}
