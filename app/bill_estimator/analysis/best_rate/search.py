"""Finding and pricing the schedules that one service could move to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from bill_estimator.analysis.best_rate.answers import answered_months, read_answers
from bill_estimator.analysis.best_rate.options import Closed, Option, Ranking
from bill_estimator.analysis.comparison import Difference, exact_difference
from bill_estimator.analysis.year.twelve_bills import Year, later_year, plan_year
from bill_estimator.figures import ZERO, all_added
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.charges.current import CurrentCharges, read_charges
from bill_estimator.rating.charges.service import price_service
from bill_estimator.rating.eligibility.applicant import Applicant, applicant_for
from bill_estimator.rating.eligibility.customer import PREMISES
from bill_estimator.rating.eligibility.notice import eligibility_notice
from bill_estimator.rating.engine import attempt, distinct
from bill_estimator.rating.estimate import Estimate, Service, given
from bill_estimator.rating.notes import ELIGIBILITY, TAX_LEFT_OUT, Notice
from bill_estimator.rating.wording.citations import title
from bill_estimator.tariff.charges import Rate
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


@dataclass(frozen=True)
class _Bills:
    """One service's. The years are empty unless all twelve months are known."""

    month: Sequence[Bill] = ()
    first_year: Sequence[Bill] = ()
    later_year: Sequence[Bill] = ()


class Search:
    """For one service of an estimate that has no problem."""

    def __init__(self, estimate: Estimate, rates: Rates, index: int) -> None:
        self._estimate, self._rates, self._index = estimate, rates, index
        service, day = estimate.services[index], estimate.bill_date
        self._service, self._own = service, rates.schedule(estimate.provider, service.code, day)
        current = CurrentCharges(rates, read_charges(rates.catalog, estimate.charges)[0], day)
        # Priced, since a limit may be on a quantity that is worked out, such as billed units.
        self._work = price_service(
            self._own, service, current, day, {each.code for each in estimate.services}
        ).work
        self._applicant = applicant_for(self._work, rates, estimate)
        self._misfits = self._applicant.misfits()
        self._others = self._candidates()

    def asks(self) -> list[str]:
        """By the everyday inputs alone, so that a question does not go away while it is being answered."""
        applicant = self._applicant
        boxes = {name for other in self._others for name in other.sheet.required}.intersection(self._own.rare)
        values = {name: value for name, value in applicant.size.values.items() if name not in boxes}
        who = {name: answer for name, answer in applicant.answers.items() if name == PREMISES}
        before = replace(applicant, size=replace(applicant.size, values=values), answers=who)
        others = [other for other in self._others if not before.barred_from(other)]
        figures = [name for other in others for name in before.needs(other)]
        if applicant.is_household and given(self._service.answers).keys().isdisjoint(figures):
            figures = []
        unanswered = replace(applicant, answers={})
        in_question = [self._own, *(other for other in self._others if not unanswered.barred_from(other))]
        questions = (name for schedule in in_question for name in applicant.questions(schedule))
        return list(dict.fromkeys([*figures, *questions]))

    def ranking(self) -> Ranking | None:
        """None for a service that has no choice of schedule, and fits the one that it has."""
        if not self._others and not self._misfits:
            return None
        applicant = self._with_answered_figures()
        knows_year = any(len(applicant.size.by_month(name)) == 12 for name in self._own.monthly)
        present, bills = self._priced(Option(self._own.code, title(self._own)), self._service, knows_year)
        present = replace(present, change=_change(bills.month, bills.month))
        options, closed = [], []
        released = replace(applicant, size=applicant.size.released())
        for other in self._others:
            if not (bars := applicant.barred_from(other)):
                options.append(self._option(other, applicant, bills))
            elif not released.barred_from(other):
                options.append(
                    self._option(other, released, bills, say("the utility releases the contract demand"))
                )
            else:
                closed.append(Closed(other.code, title(other), bars[0]))
        moves = [each for each in self._misfits if each.closes and (options or each.only_if)]
        rest = (each for each in self._misfits if each not in moves)
        return Ranking(
            self._index,
            present,
            tuple(sorted([present, *options], key=_place)),
            tuple(closed),
            tuple(each.reason for each in moves),
            tuple(eligibility_notice(each, self._applicant, self._work).text for each in rest),
            tuple(applicant.assumptions()),
            applicant.is_household,
        )

    def _candidates(self) -> list[Schedule]:
        """The sheet's own alternatives, and where the customer does not fit, the schedules that would."""
        applicant, codes = self._applicant, list(self._own.sheet.alternatives)
        if codes and applicant.is_household and self._own.sheet.customer != "home":
            codes += applicant.usual_codes()
        for misfit in self._misfits:
            if not misfit.is_excess:
                codes += [other.code for other in applicant.fits(misfit)]
        return applicant.schedules(code for code in codes if code != self._own.code)

    def _with_answered_figures(self) -> Applicant:
        """They were typed for other schedules, so they say nothing against the present one."""
        size, answers = self._applicant.size, self._service.answers
        read = read_answers(answers, self._work.values, self._others, self._index)
        year = {**answered_months(answers, size), **self._service.year}
        return replace(self._applicant, size=replace(size, values={**read, **size.values}, year=year))

    def _option(self, other: Schedule, applicant: Applicant, now: _Bills, *conditions: Phrase) -> Option:
        only_if = (*conditions, *applicant.conditions(other))
        option = Option(other.code, title(other), needs=applicant.needs(other), only_if=only_if)
        if option.needs or other.advice.incomparable:
            return option
        size, inputs = applicant.size, applicant.inputs_on(other)
        months = {name: tuple(size.own(name, month) for month in range(1, 13)) for name in other.inputs}
        year = {name: own for name, own in months.items() if any(each is not None for each in own)}
        # An answer is for this month alone. It is not repeated through a year whose other usage varies.
        answered = set(other.monthly).intersection(inputs).difference(self._applicant.inputs_on(other))
        knows_year = bool(now.later_year) and all(len(size.by_month(name)) == 12 for name in answered)
        service = Service(other.code, inputs, year, self._service.part_month)
        option, bills = self._priced(option, service, knows_year)
        if not (change := _change(now.later_year, bills.later_year)):
            change = _change(now.month, bills.month)
            return replace(option, change=change, yearly=False, year_cost=None, first_year_cost=None)
        first = _change(now.first_year, bills.first_year)
        differs = first and first.dollars != change.dollars
        return replace(option, change=change, first_year_change=first if differs else None)

    def _priced(self, option: Option, service: Service, knows_year: bool) -> tuple[Option, _Bills]:
        schedule = self._rates.schedule(self._estimate.provider, service.code, self._estimate.bill_date)
        alone = replace(self._estimate, services=(service, *self._waiving(schedule)), other_items=())
        if not (bill := attempt(alone, self._rates).bill):
            return option, _Bills()
        missing = tuple(charge for charge in bill.missing if charge.name in schedule.current_charges)
        option = replace(
            option, service=service, bill=bill.services[0], missing=missing, notices=_own(bill.notices)
        )
        year = plan_year(alone, self._rates) if knows_year else None
        if not year or len(first := _twelve(year)) < 12:
            return option, _Bills([bill])
        settled = later_year(alone, self._rates)
        later = first if settled == alone else _twelve(plan_year(settled, self._rates))
        first_cost, cost = _cost(first), _cost(later)
        option = replace(
            option,
            yearly=True,
            year_cost=cost,
            first_year_cost=None if first_cost == cost else first_cost,
            notices=_own([*bill.notices, *year.notices]),
        )
        return option, _Bills([bill], first, later)

    def _waiving(self, schedule: Schedule) -> list[Service]:
        """Another service of the estimate, for whose sake a charge of `schedule` is waived."""
        charges = [term.charge for term in schedule.terms if isinstance(term.charge, Rate)]
        codes = {code for charge in charges for code in charge.waived_with}
        return [each for each in self._estimate.services if each.code in codes][:1]


def _twelve(year: Year) -> list[Bill]:
    return [month.bill for month in year.months if month.bill and not month.absent]


def _cost(bills: Sequence[Bill]) -> Decimal | None:
    return all_added(each.services[0].subtotal for each in bills)


def _own(notices: Sequence[Notice]) -> tuple[Notice, ...]:
    """The ranking judges eligibility on more than one bill can tell, and tax is the whole estimate's."""
    return distinct(notice for notice in notices if notice.kind not in (ELIGIBILITY, TAX_LEFT_OUT))


def _change(before: Sequence[Bill], after: Sequence[Bill]) -> Difference | None:
    if not before or len(before) != len(after):
        return None
    return exact_difference(
        *([replace(bill, services=bill.services[:1]) for bill in side] for side in (before, after))
    )


def _place(option: Option) -> tuple[bool, Decimal]:
    """By what it would change in a month, and then those that cannot be compared."""
    dollars = option.change.dollars if option.change else option.cost or ZERO
    return option.change is None, dollars / 12 if option.yearly else dollars
