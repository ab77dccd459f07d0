"""The kinds of customer that a clerk chooses among, and the codes that each starts with."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from bill_estimator.parsing.fields import Code, Flag, Record

Kind = Literal["home", "business", "apartments", "motel", "industry"]

KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class CustomerKind(Record):
    """What the form asks of one kind of customer, whoever the provider is."""

    label: str
    also: str = ""  # who else is of this kind
    asks: tuple[str, ...] = ()  # inputs that Enter stops at, beside those that a schedule requires
    in_view: tuple[str, ...] = ()  # inputs that are not behind More, although Enter passes them
    takes_usual: Flag = False  # a choice such as the tap size starts at its usual value


@dataclass(frozen=True)
class UsualRates(Record):
    """What one provider gives one kind of customer, until the clerk says otherwise."""

    codes: tuple[Code, ...] = ()  # one for each utility. The location moves them
    taxed: tuple[Literal["electric", "gas", "water", "wastewater"], ...] = ()  # these start with sales tax
    hints: dict[str, str] = field(default_factory=dict)  # by input, in place of its own hint
