"""The schedules that one service could be on, each with its cost, and those that are closed to it."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from bill_estimator.analysis.comparison import Difference
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import ServiceBill
from bill_estimator.rating.eligibility.ranges import Misfit
from bill_estimator.rating.estimate import Service
from bill_estimator.rating.notes import ChargeUsed, Notice
from bill_estimator.rating.wording.fragments import all_of


@dataclass(frozen=True)
class Option:
    code: str
    title: Phrase
    service: Service | None = None  # these two are None until everything in `needs` is known
    bill: ServiceBill | None = None
    needs: tuple[str, ...] = ()  # inputs
    missing: tuple[ChargeUsed, ...] = ()
    only_if: tuple[Phrase, ...] = ()  # what the figures cannot tell about being eligible
    year_cost: Decimal | None = None  # of a later year, once any ratchet has caught up
    change: Difference | None = None  # from the present schedule: over that year if `yearly`, else this month
    yearly: bool = False
    first_year_cost: Decimal | None = None  # these two are None unless a ratchet makes the first year differ
    first_year_change: Difference | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def condition(self) -> str:
        return str(only_if(self.only_if)) if self.only_if else ""

    @property
    def cost(self) -> Decimal | None:
        """This month's."""
        return self.bill.subtotal if self.bill else None

    @property
    def is_cheaper(self) -> bool:
        return self.change is not None and self.change.dollars < 0


@dataclass(frozen=True)
class Closed:
    code: str
    title: Phrase
    why: Misfit

    @property
    def reason(self) -> Phrase:
        return self.why.reason


@dataclass(frozen=True)
class Ranking:
    index: int  # of the service
    present: Option
    options: tuple[Option, ...]  # cheapest first, the present one among them, then those with no cost yet
    closed: tuple[Closed, ...] = ()
    must_leave: tuple[Phrase, ...] = ()  # why the service belongs on another schedule
    warnings: tuple[Phrase, ...] = ()  # what else does not fit, that a move would not mend
    assumed: tuple[Phrase, ...] = ()  # what the present schedule requires, that nobody has confirmed
    is_household: bool = False

    @property
    def eligible(self) -> bool:
        """Whether the present schedule is for this customer."""
        return not self.must_leave and not self.warnings

    @property
    def others(self) -> list[Option]:
        """Without those that a household could have priced only from figures that its bill does not show."""
        return [each for each in self.options if each is not self.present and each not in self.passed_over]

    @property
    def passed_over(self) -> list[Option]:
        return [each for each in self.options if self.is_household and each.needs]

    @property
    def runner_up(self) -> Option | None:
        """The cheapest other schedule that the customer is known to be eligible for."""
        return next((each for each in self.others if each.change and not each.only_if), None)

    @property
    def better(self) -> Option | None:
        """The one to recommend. Where the year is known, one cheaper month is not enough."""
        sure = [each for each in self.others if each.bill and not each.only_if]
        if self.must_leave:
            return next(iter(sure), None)
        return next((each for each in sure if each.yearly == self.present.yearly and each.is_cheaper), None)

    @property
    def possibilities(self) -> list[Option]:
        """Those that are not recommended, but might cost less or be the only way out."""
        better = self.better
        ahead = takewhile(lambda each: each is not better, self.others)
        return [each for each in ahead if each.is_cheaper or (self.must_leave and not better)]


def only_if(conditions: tuple[Phrase, ...]) -> Phrase:
    return say("Only if {this}.", this=all_of(conditions))
