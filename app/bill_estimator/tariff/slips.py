"""Usage that is more likely a slip of the hand than a customer's. It is questioned, and never refused."""

from dataclasses import dataclass, field
from typing import Literal

from bill_estimator.parsing.fields import Amount, Flag, Record
from bill_estimator.tariff.customers import Kind


@dataclass(frozen=True)
class Slip(Record):
    """A month's `of` is questioned above a limit: `above`, or the one in `limits` for the size `by`."""

    of: str
    reason: str  # completes "Usage of 5,000 ccf is …"
    above: Amount | None = None
    below: Amount | None = None  # it is questioned under this, too
    times: str = ""  # an input that the limit is multiplied by
    each: tuple[str, ...] = ()  # counts of homes or rooms: the limit is for each one of them
    by: str = ""
    limits: dict[str, Amount] = field(default_factory=dict)
    unless: str = ""  # an input that gives a better limit, where the service has it
    customer: Literal["home", "any"] = "any"  # as its sheet says, or else as the estimate does
    extra_zero: Flag = False  # the likeliest slip, so the question suggests the figure without it
    divided_by: Amount | None = None  # the question suggests the figure ÷ this, as if typed in a smaller unit
    only_in_form_for: Kind | None = None  # a mild doubt: shown at this kind's box, and never asked again
