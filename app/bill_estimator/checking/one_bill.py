"""What one customer was billed for each utility, beside the estimate."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from bill_estimator.analysis.high_bill.brought import PaperBill
from bill_estimator.checking.amounts import parse_billed
from bill_estimator.checking.causes import causes_alone, charge_cause, charges_name, priced_at, supply_price
from bill_estimator.checking.implied.equations import solve
from bill_estimator.checking.implied.unknowns import equation, unknowns_in
from bill_estimator.checking.input_for_amount import nearest_value
from bill_estimator.checking.model import Billed, Cause, Source
from bill_estimator.checking.repricing import Pricer, RatedService
from bill_estimator.errors import Refused
from bill_estimator.figures import added, all_added, measure
from bill_estimator.parsing.fields import parse_whole
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase
from bill_estimator.rating.bill import Bill, ServiceBill
from bill_estimator.rating.charges.current import likely_slip, read_charges
from bill_estimator.rating.estimate import Estimate, is_blank
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.rates import Rates

TOTAL, DAYS = "total", "days"  # beside the utilities, the keys of what is typed from a bill
_MOST_DAYS = 99


@dataclass(frozen=True)
class Price:
    """The value of a current charge, or of a sum of them, that would give the amount billed."""

    text: Phrase
    credible: bool = True


@dataclass(frozen=True)
class Usage:
    """The whole number of units whose bill comes nearest to the amount billed."""

    used: Phrase
    exact: bool


@dataclass(frozen=True)
class UtilityCheck:
    utility: Utility
    services: tuple[ServiceBill, ...]
    billed: Decimal
    causes: tuple[Cause, ...] = ()
    usage: Usage | None = None
    price: Price | None = None

    @property
    def priced_so_far(self) -> Decimal:
        return added(service.priced_so_far for service in self.services)

    @property
    def estimated(self) -> Decimal | None:
        return all_added(service.subtotal for service in self.services)

    @property
    def difference(self) -> Decimal | None:
        return None if self.estimated is None else self.billed - self.estimated


def read_paper_bill(typed: Mapping[str, str], bill: Bill, name: str) -> PaperBill:
    """An amount for a utility that `bill` lacks is passed over. A fault's field is `name` and its key."""
    wanted = (TOTAL, DAYS, *dict.fromkeys(service.utility for service in bill.services))
    figures, problems = {}, []
    for key in (key for key in wanted if not is_blank(typed.get(key))):
        try:
            figures[key] = _read_days(typed[key]) if key == DAYS else parse_billed(typed[key])
        except Refused as error:
            what = key if key in (TOTAL, DAYS) else f"amount for {key}"
            problems.append(Problem(f"{name}.{key}", f"{name}'s {what} {error}.", part="estimate"))
    if problems:
        raise Unratable(problems)
    by_utility = {utility: figures[utility] for utility in UTILITIES if utility in figures}
    return PaperBill(figures.get(TOTAL), by_utility, int(figures[DAYS]) if DAYS in figures else None)


def _read_days(typed: str) -> Decimal:
    days = parse_whole(typed.lower().replace("days", ""))
    if not 1 <= days <= _MOST_DAYS:
        raise Refused(f"must be from 1 to {_MOST_DAYS}")
    return Decimal(days)


def check_bill(estimate: Estimate, bill: Bill, rates: Rates, paper: PaperBill) -> list[UtilityCheck]:
    """Of each utility whose amount is known. `bill` is the estimate's."""
    amounts, utilities = paper.by_utility, {service.utility for service in bill.services}
    if paper.total is not None and len(utilities) == 1 and not amounts and not bill.other_items:
        amounts = {utilities.pop(): paper.total}
    with localcontext(EXACT):
        rated = list(zip(bill.services, _rated_services(estimate, rates), strict=True))
        return [_check(utility, amount, rated) for utility, amount in amounts.items()]


def _rated_services(estimate: Estimate, rates: Rates) -> Iterator[RatedService]:
    typed, _ = read_charges(rates.catalog, estimate.charges)
    codes = frozenset(service.code for service in estimate.services)
    for service in estimate.services:
        schedule = rates.schedule(estimate.provider, service.code, estimate.bill_date)
        yield Pricer(rates, schedule, estimate.bill_date, typed, codes).rate(service.inputs)


def _check(
    utility: Utility, billed: Decimal, rated: Sequence[tuple[ServiceBill, RatedService]]
) -> UtilityCheck:
    services = tuple(service for service, _ in rated if service.utility == utility)
    rated_services = [rated_service for service, rated_service in rated if service.utility == utility]
    rest = billed - added(each.total for each in rated_services)
    if unpriced := [each for each in rated_services if each.total is None]:
        price = _missing_price(unpriced[0], rest) if len(unpriced) == 1 else None
        return UtilityCheck(utility, services, billed, price=price)
    if not rest:
        return UtilityCheck(utility, services, billed)
    # Each service in turn is taken to hold the whole difference, the largest first.
    shares = sorted(((each, added([each.total, rest])) for each in rated_services), key=lambda each: -each[1])
    causes = dict.fromkeys(
        cause for rated_service, share in shares for cause in causes_alone(rated_service, share)
    )
    return UtilityCheck(
        utility, services, billed, tuple(causes), _usage(*shares[0]), _other_price(*shares[0])
    )


def _missing_price(rated_service: RatedService, amount: Decimal) -> Price | None:
    """None where charges on different quantities are missing, since one amount cannot tell them apart."""
    bill, catalog = Billed(Source("", 0, ()), rated_service, amount), rated_service.pricer.rates.catalog
    unknowns = unknowns_in([bill], [part.names for part in rated_service.parts])
    sought = [each for each in unknowns if each.in_force(rated_service.pricer) is None]
    if len(sought) != 1 or not (made := equation(bill, sought, {})):
        return None
    if not (prices := solve([made], sought[0].lines, [False])):
        return None
    names, times = tuple(sought[0].times), tuple(sought[0].times.values())
    first, price = catalog.charges[names[0]], prices[0] / times[0]
    name = charges_name(catalog, names, [each / times[0] for each in times])
    return Price(priced_at(name, price, first.unit).text, bool(price) and not likely_slip(first, price))


def _other_price(rated_service: RatedService, amount: Decimal) -> Price | None:
    """Only for a charge that changes by the month. A sheet's own rate seldom does."""
    catalog = rated_service.pricer.rates.catalog
    if not (found := supply_price(rated_service, amount)):
        return None
    names, first = found[0].names, catalog.charges[found[0].names[0]]
    if first.when_unset != "required":
        return None
    return Price(charge_cause(catalog, names, found[1]).text)


def _usage(rated_service: RatedService, amount: Decimal) -> Usage | None:
    schedule = rated_service.pricer.schedule
    if not (name := metered_input(schedule)) or not (found := nearest_value(rated_service, name, amount)):
        return None
    used, total = found
    return (
        None
        if total == rated_service.total
        else Usage(measure(used, schedule.inputs[name].unit), total == amount)
    )
