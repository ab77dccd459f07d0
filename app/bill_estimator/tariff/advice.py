"""What the ordinances say beyond their prices: who may take a schedule, on what terms, and how a year runs.

It stands apart from the rate books, so that an office's own books get it too, however old they are.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from bill_estimator.parsing.fields import Amount, Code, Flag, Record, Whole


@dataclass(frozen=True)
class FromYear(Record):
    """How a year of usage settles an input. `note` is printed where that changes a figure."""

    rule: Literal[
        "average", "running_peak", "highest_before", "average_before", "peak_before", "once", "single_sale"
    ]
    note: str
    of: str = ""
    months: tuple[Whole, ...] = ()  # those that are averaged, or else the one from which the rule holds
    column: str = ""
    unless: str = ""  # a flag that sets the rule aside
    agreed: str = ""  # an input that stands in for the rule's own figure
    peak: str = ""  # the input that holds the peak from before the twelve months
    other_note: str = ""  # printed where the figure was agreed, or where no month can set it


@dataclass(frozen=True)
class Ceiling(Record):
    """A daily limit that the books do not hold. A sheet's own upper limit on the figure replaces it."""

    of: str
    at_most: Amount
    instead: tuple[Code, ...] = ()


@dataclass(frozen=True)
class Requirement(Record):
    """What the figures cannot tell. Best rate asks it, or with no `question` states it as a condition."""

    only_if: str  # completes "Only if …"
    question: str = ""  # an input with choices
    answer: str = ""
    instead: tuple[Code, ...] = ()  # for whoever fails it. With none, the usual code for their kind
    unless_at_most: dict[str, Amount] = field(default_factory=dict)  # a customer this small is not asked
    unless_beside: tuple[Code, ...] = ()  # a service on one of these meets it


@dataclass(frozen=True)
class Commitment(Record):
    text: str
    when: tuple[str, ...] = ()  # inputs, of which one must be given


@dataclass(frozen=True)
class Advice(Record):
    """One entry. It holds for each schedule that meets all of its first five keys."""

    codes: tuple[Code, ...] = ()
    inputs: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    customer: str = ""
    condition: str = ""  # the sheet's own, word for word: an office that changes it sets this entry aside

    rare: tuple[str, ...] = ()
    requires: tuple[Requirement, ...] = ()
    presumes: dict[str, str] = field(default_factory=dict)  # answers that go without asking
    ceilings: tuple[Ceiling, ...] = ()
    goes_by: dict[str, str] = field(default_factory=dict)  # for a limit's input, one to test in its place
    months_over: Whole = 0  # that a customer may spend above the range and stay
    last_resort: Flag = False  # it takes whoever fits none of the schedules that its limits point to
    excess_of: tuple[Code, ...] = ()  # beside these it takes the excess, whatever its size
    may_be_business: Flag = False
    from_year: dict[str, FromYear] = field(default_factory=dict)
    terms: tuple[Commitment, ...] = ()
    gives_way_to: tuple[Code, ...] = ()  # it is not for a meter whose units fit one of these
    bills_each_unit: Flag = False  # so it gives way only for units that are typed on the other service
    incomparable: Flag = False  # its bill leaves out what the others' include, so Best rate gives no price


def combined(entries: Sequence[Advice]) -> Advice:
    """What several entries say, as one. Where two speak of the same input, the later holds."""
    said: dict[str, Any] = {}
    for entry in entries:
        for name, value in vars(entry).items():
            if isinstance(value, tuple):
                said[name] = (*said.get(name, ()), *value)
            elif isinstance(value, dict):
                said[name] = said.get(name, {}) | value
            elif value:
                said[name] = value
    return replace(Advice(**said), codes=(), inputs=(), without=(), customer="")


@dataclass(frozen=True)
class Measure(Record):
    """How a customer's size is taken for a limit on one figure."""

    called: str  # with a slot for the range: "demand of {range}"
    also: tuple[str, ...] = ()  # inputs that the size is at least
    usage: str = ""  # with no figure of its own, the size is at least this input ÷ `hours`
    hours: Whole = 1
    releasable: str = ""  # one of `also`, that the utility may let go where twelve metered months are lower
    made_of: dict[str, Amount] = field(default_factory=dict)  # for a sheet that does not work it out


@dataclass(frozen=True)
class Word(Record):
    """It is explained for a service whose lines or inputs have one of `units` or `labels`."""

    meaning: str
    units: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    provider: str = ""  # whose ordinance says so, where it is not true of all
    utility: str = ""  # where it means this for one utility alone
