"""“Am I on the best rate?”"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from bill_estimator.analysis.comparison import Comparison, Difference, Side, not_set
from bill_estimator.figures import measure
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Bill, ChargeUsed, ServiceBill
from bill_estimator.rating.citations import title
from bill_estimator.rating.eligibility import broken_limits, known_figure
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate, Service, given
from bill_estimator.rating.inputs import Values, read_each, read_inputs
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.charges import Rate
from bill_estimator.tariff.rates import NoRates, Rates
from bill_estimator.tariff.schedule import Schedule

# Parts of the usage that were each rounded may miss the whole by less than this.
_ROUNDING = 1


@dataclass(frozen=True)
class Option:
    code: str
    title: Phrase
    service: Service | None = None  # these two are None until everything in `needs` is known
    bill: ServiceBill | None = None
    needs: tuple[str, ...] = ()  # inputs
    missing: tuple[ChargeUsed, ...] = ()
    condition: str = ""  # what the figures cannot tell about being eligible

    @property
    def cost(self) -> Decimal | None:
        return self.bill.subtotal if self.bill else None


@dataclass(frozen=True)
class Ranking:
    index: int  # of the service
    present: Option
    eligible: bool  # whether the customer is in the present schedule's range
    options: tuple[Option, ...]  # cheapest first, the present one among them, then those with no cost yet
    ruled_out: tuple[str, ...]  # codes

    @property
    def runner_up(self) -> Option | None:
        """The cheapest other schedule that the figures alone show the customer to be eligible for."""
        others = (each for each in self.options if each is not self.present and not each.condition)
        return next((each for each in others if each.cost is not None), None)

    @property
    def better(self) -> Option | None:
        other, cost = self.runner_up, self.present.cost
        if other is None or other.cost is None or cost is None:
            return None
        return other if other.cost < cost or not self.eligible else None


@dataclass(frozen=True)
class BestRates:
    rankings: tuple[Ranking, ...]
    comparison: Comparison  # the present schedules beside the cheapest others


def best_rates(
    estimate: Estimate, rates: Rates, answers: Mapping[int, Mapping[str, object]] | None = None
) -> BestRates:
    """`answers` holds, by service, the inputs that only other schedules ask for. None is ever guessed."""
    bill = rate(estimate, rates)
    searches = (_Search(estimate, rates, index) for index in range(len(estimate.services)))
    rankings = tuple(
        search.ranking(bill, given((answers or {}).get(search.index, {})))
        for search in searches
        if search.others
    )
    slots = range(len(estimate.services))
    sides = [Side(say("Now"), bill, slots)]
    if moves := {each.index: other.service for each in rankings if (other := each.runner_up)}:
        services = tuple(moves.get(index) or service for index, service in enumerate(estimate.services))
        sides.append(Side(say("Cheapest other"), rate(replace(estimate, services=services), rates), slots))
    sentence = _sentence(rankings) if bill.complete else not_set(sides)
    return BestRates(rankings, Comparison(say("Am I on the best rate?"), sentence, tuple(sides)))


def inputs_wanted(estimate: Estimate, rates: Rates, index: int) -> list[str]:
    """What other schedules need to know about one service, beyond what the estimate says."""
    return _Search(estimate, rates, index).asks()


class _Search:
    """The schedules that one service could move to."""

    def __init__(self, estimate: Estimate, rates: Rates, index: int) -> None:
        self.estimate, self.rates, self.index = estimate, rates, index
        self.service = estimate.services[index]
        self.own = rates.schedule(estimate.provider, self.service.code, estimate.bill_date)
        self.others = list(self._alternatives())

    def asks(self) -> list[str]:
        """By the required inputs alone, so that the question does not go away while it is being answered."""
        values = read_inputs(self.own, self.service.inputs)
        own = {name: value for name, value in values.items() if name not in self.own.sheet.rare}
        return list(dict.fromkeys(name for other in self._open_to(own) for name in self._needs(other, own)))

    def ranking(self, bill: Bill, answers: Mapping[str, object]) -> Ranking:
        own = read_inputs(self.own, self.service.inputs)
        known = {**self._answered(answers, own), **own}
        rated = bill.services[self.index]
        present = Option(self.service.code, rated.title, self.service, rated)
        options = [present, *(self._option(other, known) for other in self._open_to(known))]
        options.sort(key=lambda each: (each.cost is None, each.cost or 0))
        eligible = not broken_limits(self.own, known, self.estimate.bill_date)
        ruled_out = tuple(
            other.code for other in self.others if all(other.code != each.code for each in options)
        )
        return Ranking(self.index, present, eligible, tuple(options), ruled_out)

    def _alternatives(self) -> Iterator[Schedule]:
        for code in self.own.sheet.alternatives:
            try:
                yield self.rates.schedule(self.estimate.provider, code, self.estimate.bill_date)
            except NoRates:
                continue

    def _open_to(self, known: Values) -> Iterator[Schedule]:
        """One that cannot carry the service's rider, as time of use cannot carry solar, is not open."""
        riding = [name for rider in self.own.riders for name in rider.sheet.inputs if known.get(name)]
        for other in self.others:
            barred = any(service.code in other.sheet.not_with for service in self.estimate.services)
            fits = not broken_limits(other, known, self.estimate.bill_date)
            if fits and not barred and all(name in other.inputs for name in riding):
                yield other

    def _needs(self, other: Schedule, known: Values) -> tuple[str, ...]:
        wanted = dict.fromkeys([*other.sheet.required, *(limit.of for limit in other.sheet.limits)])
        unknown = (name for name in wanted if name not in known and name in other.inputs)
        return tuple(name for name in unknown if known_figure(name, known, other.catalog) is None)

    def _answered(self, answers: Mapping[str, object], own: Values) -> Values:
        values: Values = {}
        problems: dict[str, Problem] = {}
        for other in self.others:
            read, faults = read_each(other, {name: answers[name] for name in answers if name in other.inputs})
            values |= read
            problems |= {fault.field: fault for fault in faults}
        problems |= {problem.field: problem for problem in self._contradictions(values, own)}
        if problems:
            raise Unratable([replace(problem, index=self.index) for problem in problems.values()])
        return values

    def _contradictions(self, answers: Values, own: Values) -> Iterator[Problem]:
        """Answers describe the same month as the bill, or the comparison would be unfair."""
        catalog, known = self.own.catalog, {**answers, **own}
        for name, value in known.items():
            asked = catalog.inputs[name]
            parts = known_figure(name, answers, catalog) if name in own and len(asked.made_of) > 1 else None
            if parts is not None and isinstance(value, Decimal) and abs(parts - value) >= _ROUNDING:
                sums = f"{measure(parts, asked.unit)}, but the bill is for {measure(value, asked.unit)}"
                yield Problem(name, f"The parts add up to {sums}.")
            whole = known.get(asked.within)
            if isinstance(value, Decimal) and isinstance(whole, Decimal) and value > whole:
                yield Problem(
                    name, f"{asked.label} cannot be above the month's {measure(whole, asked.unit)}."
                )

    def _option(self, other: Schedule, known: Values) -> Option:
        option = Option(
            other.code, title(other), needs=self._needs(other, known), condition=other.sheet.condition
        )
        if option.needs:
            return option
        inputs = {name: known.get(name, known_figure(name, known, other.catalog)) for name in other.inputs}
        service = Service(other.code, given(inputs))
        waivers = {
            code for term in other.terms if isinstance(term.charge, Rate) for code in term.charge.waived_with
        }
        beside = [each for each in self.estimate.services if each.code in waivers][:1]
        bill = rate(replace(self.estimate, services=(service, *beside), other_items=()), self.rates)
        missing = tuple(charge for charge in bill.missing if charge.name in other.current_charges)
        return replace(option, service=service, bill=bill.services[0], missing=missing)


def _sentence(rankings: tuple[Ranking, ...]) -> Phrase:
    if not rankings:
        return say("Each of these services has only one schedule, so there is no other rate to move to.")
    moves = tuple(
        say(
            "Code {other} in place of {present} is {change}",
            other=other.code,
            present=each.present.code,
            change=Difference(cost, other.cost).in_words(),
        )
        for each in rankings
        if (other := each.better) and other.cost is not None and (cost := each.present.cost) is not None
    )
    if moves:
        return say("Another schedule fits: {moves}.", moves=moves)
    options = [(each.present.cost, option) for each in rankings for option in each.options]
    if cheaper := tuple(
        each.code for now, each in options if now and each.cost is not None and each.cost < now
    ):
        return say("Code {codes} would cost less, if the customer meets its condition.", codes=cheaper)
    if unpriced := tuple(dict.fromkeys(each.code for _, each in options if each.cost is None)):
        return say("Nothing cheaper so far, but Code {codes} cannot be priced yet.", codes=unpriced)
    return say("Yes. No schedule that the customer is eligible for costs less.")
