"""Rating a whole estimate."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import localcontext

from bill_estimator.errors import Refused
from bill_estimator.figures import cents
from bill_estimator.parsing.numbers import EXACT, parse_number
from bill_estimator.phrases import say, verbatim
from bill_estimator.rating.attempt import Attempt, whole_estimate_problems
from bill_estimator.rating.bill import Bill, Line, ServiceBill
from bill_estimator.rating.charges.current import CurrentCharges, read_charges
from bill_estimator.rating.charges.part_month import tell_of_part_month
from bill_estimator.rating.charges.service import rate_service
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.eligibility.notice import check_eligibility
from bill_estimator.rating.estimate import Estimate, OtherItem, Service, is_blank
from bill_estimator.rating.inputs.slips import question_slips
from bill_estimator.rating.inputs.values import read_inputs
from bill_estimator.rating.notes import Notice
from bill_estimator.rating.problems import Problem, Unratable, refusal
from bill_estimator.rating.wording.omissions import omissions
from bill_estimator.tariff.rates import Rates


def rate(estimate: Estimate, rates: Rates, *, sheet_date: date | None = None) -> Bill:
    """The bill. `sheet_date` takes the rate sheets from another date, to tell their effect from the rest."""
    result = attempt(estimate, rates, sheet_date=sheet_date)
    if result.bill is None:
        raise Unratable(result.problems)
    return result.bill


def attempt(estimate: Estimate, rates: Rates, *, sheet_date: date | None = None) -> Attempt:
    if problems := tuple(whole_estimate_problems(estimate, rates)):
        return Attempt(problems)
    with localcontext(EXACT):
        return _Rating(estimate, rates, sheet_date or estimate.bill_date).run()


def distinct(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each notice once, however many services or months give it."""
    found: list[Notice] = []
    for notice in notices:
        if notice not in found:
            found.append(notice)
    return tuple(found)


class _Rating:
    def __init__(self, estimate: Estimate, rates: Rates, sheet_date: date) -> None:
        self.estimate, self.rates, self.sheet_date = estimate, rates, sheet_date
        typed, self.problems = read_charges(rates.catalog, estimate.charges)
        self.current = CurrentCharges(rates, typed, estimate.bill_date, estimate.year_start)
        self.codes = {service.code for service in estimate.services}
        self.notices: list[Notice] = []

    def run(self) -> Attempt:
        estimate = self.estimate
        services = tuple(self._service(index, each) for index, each in enumerate(estimate.services))
        items = (self._item(index, each) for index, each in enumerate(estimate.other_items))
        other_items, used = tuple(filter(None, items)), self.current.used
        if self.problems:
            return Attempt(tuple(self.problems), services, other_items, used)
        bill = Bill(
            estimate.provider,
            self.rates.catalog.providers[estimate.provider].name,
            estimate.bill_date,
            estimate.customer,
            tuple(filter(None, services)),
            other_items,
            used,
            distinct(self._all_notices()),
        )
        return Attempt((), services, other_items, used, bill)

    def _all_notices(self) -> Iterator[Notice]:
        if self.estimate.example:
            yield Notice(
                "example", say("This is an example. Its supply and other current charges are made up.")
            )
        if self.rates.caution:
            yield Notice("rates_unavailable", self.rates.caution)
        for kind, text in self.estimate.notices:
            yield Notice(kind, text)
        yield from self.notices
        yield from omissions(self.estimate, self.rates, self.sheet_date)
        yield from self.current.notices()

    def _service(self, index: int, service: Service) -> ServiceBill | None:
        try:
            work = self._worksheet(service)
            rated = rate_service(work)
        except Unratable as error:
            self.problems += [replace(problem, index=index) for problem in error.problems]
            return None
        check_eligibility(work, self.rates, self.estimate)
        question_slips(work, self.estimate.customer.kind)
        tell_of_part_month(work)
        self.notices += work.notices
        return rated

    def _worksheet(self, service: Service) -> Worksheet:
        try:
            schedule = self.rates.schedule(self.estimate.provider, service.code, self.sheet_date)
        except Refused as error:
            raise refusal("code", str(error)) from error
        values = read_inputs(schedule, service.inputs)
        day = self.estimate.bill_date
        return Worksheet(schedule, values, day, self.sheet_date, self.current, self.codes, service)

    def _item(self, index: int, item: OtherItem) -> Line | None:
        if not item.label.strip():
            self.problems.append(Problem("label", "Type what the item is.", True, "other item", index))
        blank = is_blank(item.amount)
        try:
            amount = cents(parse_number(item.amount, "$"))
        except Refused as error:
            message = "Type the amount." if blank else f"The amount {error}."
            self.problems.append(Problem("amount", message, blank, "other item", index))
            return None
        return Line(verbatim(item.label), amount, one_time=item.one_time)
