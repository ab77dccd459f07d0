"""“Am I on the best rate?”"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import localcontext

from bill_estimator.analysis.best_rate.options import Option, Ranking
from bill_estimator.analysis.best_rate.search import Search
from bill_estimator.analysis.best_rate.verdict import Verdict, verdict
from bill_estimator.analysis.comparison import Comparison, Side
from bill_estimator.analysis.year.months import following_water
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import distinct, rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.notes import ELIGIBILITY, Notice
from bill_estimator.rating.wording.fragments import each_once
from bill_estimator.tariff.rates import Rates

__all__ = ["BestRates", "Option", "Ranking", "best_rates", "inputs_wanted"]


@dataclass(frozen=True)
class BestRates:
    rankings: tuple[Ranking, ...]
    comparison: Comparison  # this month on the present schedules, beside the best others
    verdict: Verdict

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The options' too."""
        own = (notice for ranking in self.rankings for option in ranking.options for notice in option.notices)
        return distinct([*self.comparison.notices, *own])


def best_rates(
    estimate: Estimate, rates: Rates, answers: Mapping[int, Mapping[str, object]] | None = None
) -> BestRates:
    """`answers` holds, by service, what only other schedules ask for. It replaces the service's own."""
    said, slots = answers or {}, range(len(estimate.services))
    services = (
        replace(each, answers=said.get(at, each.answers)) for at, each in enumerate(estimate.services)
    )
    estimate = replace(estimate, services=tuple(services))
    now = Side(say("Now"), rate(estimate, rates), slots)
    estimate = following_water(estimate, rates)
    with localcontext(EXACT):
        rankings = tuple(filter(None, (Search(estimate, rates, index).ranking() for index in slots)))
    found = verdict(rankings, now, _has_home_rates(estimate, rates))
    sides = (now, *_after_moving(estimate, rates, rankings, now.bill))
    return BestRates(rankings, Comparison(say("Am I on the best rate?"), found.in_full, sides), found)


def inputs_wanted(estimate: Estimate, rates: Rates, index: int) -> list[str]:
    """What other schedules need to know about one service: figures first, then questions with choices."""
    return Search(estimate, rates, index).asks()


def _has_home_rates(estimate: Estimate, rates: Rates) -> bool:
    schedules = (
        rates.schedule(estimate.provider, each.code, estimate.bill_date) for each in estimate.services
    )
    customers = {each.sheet.customer for each in schedules}
    return customers - {"any"} == {"home"} and estimate.customer.kind in (None, "home")


def _after_moving(
    estimate: Estimate, rates: Rates, rankings: Sequence[Ranking], bill: Bill
) -> Iterator[Side]:
    """With the moves that are recommended. If there are none, with the nearest, to show why not."""
    chosen = {each.index: each.better for each in rankings if each.better}
    chosen = chosen or {each.index: each.runner_up for each in rankings if each.runner_up}
    if moves := {index: option.service for index, option in chosen.items() if option.service}:
        services = tuple(moves.get(index, service) for index, service in enumerate(estimate.services))
        moved = rate(replace(estimate, services=services), rates)
        notices = tuple(each for each in moved.notices if each.kind != ELIGIBILITY or each in bill.notices)
        title = say("On Code {codes}", codes=tuple(each_once(service.code for service in moves.values())))
        yield Side(title, replace(moved, notices=notices), range(len(services)))
