"""Finding and pricing the schedules that one service could move to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from bill_estimator.analysis.best_rate.answers import answered_months, read_answers
from bill_estimator.analysis.best_rate.options import Closed, Option, Ranking, only_if
from bill_estimator.analysis.comparison import Difference, exact_difference
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.figures import ZERO, added
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.charges.current import CurrentCharges, read_charges
from bill_estimator.rating.charges.service import price_lines
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.eligibility.applicant import Applicant
from bill_estimator.rating.eligibility.notice import eligibility_notice
from bill_estimator.rating.eligibility.size import Size
from bill_estimator.rating.engine import attempt, distinct
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.rating.inputs.values import read_inputs
from bill_estimator.rating.notes import ELIGIBILITY, TAX_LEFT_OUT, Notice
from bill_estimator.rating.wording.citations import title
from bill_estimator.tariff.charges import Rate
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


class Search:
    """For one service of an estimate that has no problem."""

    def __init__(self, estimate: Estimate, rates: Rates, index: int) -> None:
        self._estimate, self._rates, self._index = estimate, rates, index
        service, day = estimate.services[index], estimate.bill_date
        self._service, self._own = service, rates.schedule(estimate.provider, service.code, day)
        current = CurrentCharges(rates, read_charges(rates.catalog, estimate.charges)[0], day)
        codes, values = {each.code for each in estimate.services}, read_inputs(self._own, service.inputs)
        self._work = Worksheet(self._own, values, day, day, current, codes, service)
        price_lines(self._work)  # a limit may be on a quantity that is worked out, such as billed units
        size = Size(rates.catalog, self._work.values, day, service.year)
        self._applicant = Applicant(rates, self._own, size, day, codes)

    def asks(self) -> list[str]:
        """By the everyday inputs alone, so that a question does not go away while it is being answered."""
        applicant = self._applicant
        asked = {name for other in self._others(applicant) for name in other.sheet.required}
        boxes = asked.intersection(self._own.rare)
        values = {name: value for name, value in applicant.size.values.items() if name not in boxes}
        before = replace(applicant, size=replace(applicant.size, values=values))
        others = [other for other in self._others(applicant) if not before.barred_from(other)]
        still_open = [other for other in others if not applicant.barred_from(other)]
        questions = (each.question for other in still_open for each in applicant.questions(other))
        return list(dict.fromkeys([*(name for other in others for name in before.needs(other)), *questions]))

    def ranking(self, answers: Mapping[str, object]) -> Ranking | None:
        """None for a service that has no choice of schedule, and fits the one that it has."""
        applicant = self._answered(answers)
        # Figures that were typed for another schedule say nothing against the present one.
        known = applicant.size.values
        own = {name: known[name] for name in known if name in self._own.inputs or name in self._work.values}
        staying = replace(self._applicant, size=replace(self._applicant.size, values=own))
        misfits, others = staying.misfits(), self._others(staying)
        if not others and not misfits:
            return None
        bars = {other.code: applicant.barred_from(other) for other in others}
        closed = tuple(
            Closed(each.code, title(each), bars[each.code][0].reason) for each in others if bars[each.code]
        )
        knows_year = any(len(applicant.size.by_month(name)) == 12 for name in self._own.monthly)
        present, bills = self._priced(Option(self._own.code, title(self._own)), self._service, knows_year)
        options = [self._option(each, applicant, present, bills) for each in others if not bars[each.code]]
        present = replace(present, change=_change(bills[:1], bills[:1]))
        moves = [each for each in misfits if options and each.instead and not each.is_excess]
        return Ranking(
            self._index,
            present,
            not misfits,
            tuple(sorted([present, *options], key=_place)),
            tuple(each.code for each in closed),
            closed,
            tuple(each.reason for each in moves),
            tuple(
                eligibility_notice(each, staying, self._work).text for each in misfits if each not in moves
            ),
        )

    def _others(self, applicant: Applicant) -> list[Schedule]:
        """The sheet's own alternatives, and where the customer does not fit, the schedules that would."""
        codes = list(self._own.sheet.alternatives)
        for misfit in applicant.misfits():
            if not misfit.is_excess:
                codes += [other.code for other in applicant.fits(misfit)]
        return applicant.schedules(code for code in codes if code != self._own.code)

    def _answered(self, answers: Mapping[str, object]) -> Applicant:
        applicant, own = self._applicant, self._work.values
        read = read_answers(answers, own, self._others(applicant), self._index)
        year = {**answered_months(answers, applicant.size), **self._service.year}
        return replace(
            applicant, size=replace(applicant.size, values={**read, **own}, year=year), answers=read
        )

    def _option(self, other: Schedule, applicant: Applicant, present: Option, now: Sequence[Bill]) -> Option:
        conditions = tuple(applicant.conditions(other))
        condition = str(only_if(conditions)) if conditions else ""
        option = Option(
            other.code, title(other), needs=applicant.needs(other), condition=condition, only_if=conditions
        )
        if option.needs:
            return option
        size, inputs = applicant.size, applicant.inputs_on(other)
        months = {name: tuple(size.own(name, month) for month in range(1, 13)) for name in other.inputs}
        year = {name: own for name, own in months.items() if any(each is not None for each in own)}
        # An answer is for this month alone. It is not repeated through a year whose other usage varies.
        answered = set(other.monthly).intersection(inputs).difference(self._applicant.inputs_on(other))
        knows_year = present.yearly and all(len(size.by_month(name)) == 12 for name in answered)
        option, bills = self._priced(option, Service(other.code, inputs, year), knows_year)
        if option.yearly and (change := _change(now[1:], bills[1:])):
            return replace(option, change=change)
        return replace(option, change=_change(now[:1], bills[:1]), yearly=False, year_cost=None)

    def _priced(self, option: Option, service: Service, knows_year: bool) -> tuple[Option, list[Bill]]:
        """The option with its costs, and its bills: this month's, and then the year's twelve."""
        schedule = self._rates.schedule(self._estimate.provider, service.code, self._estimate.bill_date)
        waivers = {
            code
            for term in schedule.terms
            if isinstance(term.charge, Rate)
            for code in term.charge.waived_with
        }
        beside = [each for each in self._estimate.services if each.code in waivers][:1]
        alone = replace(self._estimate, services=(service, *beside), other_items=())
        if not (bill := attempt(alone, self._rates).bill):
            return option, []
        missing = tuple(charge for charge in bill.missing if charge.name in schedule.current_charges)
        option = replace(
            option, service=service, bill=bill.services[0], missing=missing, notices=_own(bill.notices)
        )
        year = plan_year(alone, self._rates) if knows_year else None
        months = [month.bill for month in year.months if month.bill and not month.absent] if year else []
        if not year or len(months) < 12:
            return option, [bill]
        costs = [each.services[0].subtotal for each in months]
        year_cost = None if None in costs else added(costs)
        notices = _own([*bill.notices, *year.notices])
        return replace(option, yearly=True, year_cost=year_cost, notices=notices), [bill, *months]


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
