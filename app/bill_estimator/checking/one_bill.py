"""“Is my bill right?”: what a customer was billed for each utility, beside the estimate."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from bill_estimator.checking.amounts import parse_billed
from bill_estimator.checking.causes import causes_alone, charge_cause, charges_name, priced_at, supply_price
from bill_estimator.checking.implied.equations import solve
from bill_estimator.checking.implied.unknowns import equation, unknowns_in
from bill_estimator.checking.input_for_amount import nearest_value
from bill_estimator.checking.model import Billed, Cause, Source
from bill_estimator.checking.repricing import Pricer, RatedService
from bill_estimator.errors import Refused
from bill_estimator.figures import added, measure
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase
from bill_estimator.rating.bill import Bill, ServiceBill
from bill_estimator.rating.charges.current import likely_slip, read_charges
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate, is_blank
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.rates import Rates


class BadAmount(Refused):
    def __init__(self, utility: Utility, message: str) -> None:
        super().__init__(message)
        self.utility = utility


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
        return None if any(service.subtotal is None for service in self.services) else self.priced_so_far

    @property
    def difference(self) -> Decimal | None:
        return None if self.estimated is None else self.billed - self.estimated


@dataclass(frozen=True)
class BillCheck:
    bill: Bill
    utilities: tuple[UtilityCheck, ...]  # those whose amount was typed


def check_bill(estimate: Estimate, rates: Rates, billed: Mapping[Utility, str]) -> BillCheck:
    """An amount for a utility that is not on the estimate is passed over, as a blank one is."""
    bill = rate(estimate, rates)
    present = {service.utility for service in bill.services}
    amounts = {
        utility: _amount(utility, billed[utility])
        for utility in UTILITIES
        if utility in present and not is_blank(billed.get(utility))
    }
    with localcontext(EXACT):
        rated = list(zip(bill.services, _rated_services(estimate, rates), strict=True))
        return BillCheck(bill, tuple(_check(utility, amount, rated) for utility, amount in amounts.items()))


def _amount(utility: Utility, typed: str) -> Decimal:
    try:
        return parse_billed(typed)
    except Refused as error:
        raise BadAmount(utility, f"The amount billed for {utility} {error}.") from error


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
