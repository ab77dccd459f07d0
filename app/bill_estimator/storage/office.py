"""What an office keeps in its rates folder, and the names of the files there."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bill_estimator.parsing.fields import Record, Text
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.rates import Rates

OFFICE_VERSION = 1

# Each of these is a TOML file of sections with text values, so that one kind of edit and of undo serves all.
CHARGES = "current-charges.toml"  # [2026-12] supply_small = "0.095"
CONFIRMATIONS = "confirmations.toml"  # [provider] "title" = "2027-09-30"
LETTERHEAD = "letterhead.toml"  # [provider] name = "..."
STARTING_POINTS = "starting-points.toml"  # [provider] "name" = '''an estimate'''
TABLES = (CHARGES, CONFIRMATIONS, LETTERHEAD, STARTING_POINTS)
BOOKS = "books"
LOG = "log"

Files = Mapping[str, str]  # each file's text, by its name within the folder


@dataclass(frozen=True)
class Letterhead(Record):
    name: Text = ""
    address: Text = ""
    phone: Text = ""
    logo: bytes = b""  # a PNG in base 64


@dataclass(frozen=True)
class Office:
    rates: Rates  # the bundled books, and the office's own
    letterheads: Mapping[str, Letterhead] = field(default_factory=dict)  # by provider
    starting_points: Mapping[str, Mapping[str, Estimate]] = field(
        default_factory=dict
    )  # by provider and name
    files: Files = field(default_factory=dict)
    faults: Mapping[str, list[str]] = field(default_factory=dict)  # by file; such a file is left out above

    def letterhead(self, provider: str) -> Letterhead:
        """Each provider has its own, so that one never prints under another's name."""
        return self.letterheads.get(provider, Letterhead())
