"""The schedules that one service could be on, each with its cost, and those that are closed to it."""

from dataclasses import dataclass
from decimal import Decimal

from bill_estimator.analysis.comparison import Difference
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import ServiceBill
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
    condition: str = ""  # what the figures cannot tell about being eligible, as an English sentence
    only_if: tuple[Phrase, ...] = ()  # the same, in parts
    year_cost: Decimal | None = None
    change: Difference | None = None  # from the present schedule: over the year if `yearly`, else this month
    yearly: bool = False
    notices: tuple[Notice, ...] = ()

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
    reason: Phrase  # it names the schedule


@dataclass(frozen=True)
class Ranking:
    index: int  # of the service
    present: Option
    eligible: bool  # whether the customer is in the present schedule's range
    options: tuple[Option, ...]  # cheapest first, the present one among them, then those with no cost yet
    ruled_out: tuple[str, ...]  # codes
    closed: tuple[Closed, ...] = ()  # the same, with the reasons
    must_leave: tuple[Phrase, ...] = ()  # why the service belongs on another schedule
    warnings: tuple[Phrase, ...] = ()  # what else does not fit, that a move would not mend

    @property
    def others(self) -> list[Option]:
        return [each for each in self.options if each is not self.present]

    @property
    def runner_up(self) -> Option | None:
        """The cheapest other schedule that the customer is known to be eligible for."""
        return next((each for each in self.others if each.change and not each.condition), None)

    @property
    def better(self) -> Option | None:
        """The one to recommend. Where the year is known, one cheaper month is not enough."""
        if self.must_leave:
            return self.runner_up
        sure = (each for each in self.others if not each.condition and each.yearly == self.present.yearly)
        return next((each for each in sure if each.is_cheaper), None)


def only_if(conditions: tuple[Phrase, ...]) -> Phrase:
    return say("Only if {this}.", this=all_of(conditions))
