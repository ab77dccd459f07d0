"""What an office keeps in its rates folder, and the names of the files there."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from bill_estimator.parsing.fields import Record, Text
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.rates import Rates

OFFICE_VERSION = 1

# Each of these is a TOML file of sections with text values, so that one kind of edit and of undo serves all.
CHARGES = "current-charges.toml"  # [2026-12] supply_small = "0.095"
CONFIRMATIONS = "confirmations.toml"  # [provider] "title" = "2027-09-30"
LETTERHEAD = "letterhead.toml"  # [provider] name = "..."
STARTING_POINTS = "starting-points.toml"  # [provider] "name" = '''an estimate'''
FEES = "fees.toml"  # [provider] "Deposit" = "150.00 one-time"
CHOICES = "choices.toml"  # [provider] "an ordinance that is also bundled" = "what was decided"
CONFIRMED_CHARGES = "confirmed charges"  # a section of CHOICES: "2026-12 supply_small" = "0.95"
# Like CHARGES, for the charges that 1.0.0 does not know: one of them there would make it refuse every month.
ADDED_CHARGES = "added-charges.toml"
TABLES = (CHARGES, ADDED_CHARGES, CONFIRMATIONS, LETTERHEAD, STARTING_POINTS, FEES, CHOICES)
PROVIDERS = "providers.toml"  # no table, since its values nest: like a book, it is logged and restored whole
NAMED_FILES = (*TABLES, PROVIDERS)
BOOKS = "books"
LOG = "log"
SET_ASIDE = "set-aside"  # what a repair replaced or removed

Files = Mapping[str, str]  # each file's text, by its name within the folder, in lower case


@dataclass(frozen=True)
class Letterhead(Record):
    name: Text = ""
    address: Text = ""
    phone: Text = ""
    logo: bytes = b""  # a PNG in base 64


@dataclass(frozen=True)
class Fee:
    """A deposit or fee of the office's own, which no ordinance prices."""

    label: str
    amount: Decimal
    one_time: bool


@dataclass(frozen=True)
class Office:
    rates: Rates  # the bundled books, and the office's own
    letterheads: Mapping[str, Letterhead] = field(default_factory=dict)  # by provider
    starting_points: Mapping[str, Mapping[str, Estimate]] = field(
        default_factory=dict
    )  # by provider and name
    files: Files = field(default_factory=dict)
    faults: Mapping[str, list[str]] = field(default_factory=dict)  # by file; such a file is left out above
    fees: Mapping[str, tuple[Fee, ...]] = field(default_factory=dict)  # by provider, in order of label
    choices: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by provider

    def letterhead(self, provider: str) -> Letterhead:
        """Each provider has its own, so that one never prints under another's name."""
        return self.letterheads.get(provider, Letterhead())
