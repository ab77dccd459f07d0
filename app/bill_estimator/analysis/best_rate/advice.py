"""“Am I on the best rate?”"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import localcontext

from bill_estimator.analysis.best_rate.options import Option, Ranking
from bill_estimator.analysis.best_rate.search import Search
from bill_estimator.analysis.comparison import Comparison, Side, not_set
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import distinct, rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.notes import ELIGIBILITY, Notice
from bill_estimator.rating.wording.fragments import all_of, each_once
from bill_estimator.tariff.rates import Rates

__all__ = ["BestRates", "Option", "Ranking", "best_rates", "inputs_wanted"]


@dataclass(frozen=True)
class BestRates:
    rankings: tuple[Ranking, ...]
    comparison: Comparison  # this month on the present schedules, beside the best others

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The options' too."""
        own = (notice for ranking in self.rankings for option in ranking.options for notice in option.notices)
        return distinct([*self.comparison.notices, *own])


def best_rates(
    estimate: Estimate, rates: Rates, answers: Mapping[int, Mapping[str, object]] | None = None
) -> BestRates:
    """`answers` holds, by service, what only other schedules ask for. It replaces the service's own."""
    bill, slots = rate(estimate, rates), range(len(estimate.services))
    said = [(answers or {}).get(index, service.answers) for index, service in enumerate(estimate.services)]
    with localcontext(EXACT):
        rankings = tuple(
            filter(None, (Search(estimate, rates, index).ranking(said[index]) for index in slots))
        )
    now = Side(say("Now"), bill, slots)
    sides = (now, *_after_moving(estimate, rates, rankings, bill))
    return BestRates(rankings, Comparison(say("Am I on the best rate?"), _sentence(rankings, now), sides))


def inputs_wanted(estimate: Estimate, rates: Rates, index: int) -> list[str]:
    """What other schedules need to know about one service: figures first, then questions with choices."""
    return Search(estimate, rates, index).asks()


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


def _sentence(rankings: Sequence[Ranking], now: Side) -> Phrase:
    if not rankings:
        return say("Each of these services has only one schedule, so there is no other rate to move to.")
    found = [sentence for ranking in rankings for sentence in _findings(ranking)]
    if any(each.better or not each.eligible for each in rankings):
        found.insert(0, say("No."))
    unsettled = [(each, option) for each in rankings for option in each.others if not option.change]
    if any(ranking.present.cost is None for ranking, _ in unsettled):
        found.append(not_set([now]))
    if found:
        return joined(each_once(found))
    if unsettled:
        titles = all_of(option.title for _, option in unsettled)
        return say("Nothing cheaper so far, but {schedules} cannot be priced yet.", schedules=titles)
    if monthly := [
        option for each in rankings for option in each.others if option.yearly != each.present.yearly
    ]:
        titles = all_of(option.title for option in monthly)
        return say(
            "Nothing cheaper so far, but {schedules} can be priced only for this month.", schedules=titles
        )
    if all(each.present.yearly for each in rankings):
        return say("Yes. No other schedule that is open to this customer costs less over the year.")
    return say("Yes. No other schedule that is open to this customer costs less this month.")


def _findings(ranking: Ranking) -> Iterator[Phrase]:
    """Why the service cannot stay, where it should go, and what would cost less still."""
    yield from (*ranking.must_leave, *ranking.warnings)
    better = ranking.better
    for option in ranking.others:
        if option is better:
            yield _move(option, ranking)
            return
        if option.is_cheaper or (ranking.must_leave and not better):
            yield _possibility(option)


def _move(option: Option, ranking: Ranking) -> Phrase:
    if ranking.must_leave:
        return say(
            "The customer belongs on {schedule}, which costs {change}.",
            schedule=option.title,
            change=_change(option),
        )
    return say(
        "In place of Code {present}, {schedule} would cost {change}.",
        schedule=option.title,
        change=_change(option),
        present=ranking.present.code,
    )


def _possibility(option: Option) -> Phrase:
    if not option.change:
        return say("{schedule} may fit, but cannot be priced yet.", schedule=option.title)
    text = say("{schedule} would cost {change}", schedule=option.title, change=_change(option))
    if option.only_if:
        return say("{text}, but only if {this}.", text=text, this=all_of(option.only_if))
    return say("{text}, but its other months cannot be priced.", text=text)


def _change(option: Option) -> Phrase:
    return (
        option.change.in_words("year" if option.yearly else "this month")
        if option.change
        else say("not priced")
    )
