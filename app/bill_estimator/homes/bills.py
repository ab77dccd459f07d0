"""A described home's bill and year, each with its range. An estimate with no home is rated as ever."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from bill_estimator.analysis.year import Year, plan_year
from bill_estimator.figures import rounded
from bill_estimator.homes.description import home_problems
from bill_estimator.homes.filling import at_level, with_notices
from bill_estimator.homes.forecast import Forecast, forecasts
from bill_estimator.homes.model import Model, bundled_model
from bill_estimator.homes.ranges import ends
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Bill, Range
from bill_estimator.rating.engine import Attempt, attempt
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.rates import Rates


def rate_home(estimate: Estimate, rates: Rates) -> Bill:
    result = attempt_home(estimate, rates)
    if result.bill is None:
        raise Unratable(result.problems)
    return result.bill


def attempt_home(estimate: Estimate, rates: Rates) -> Attempt:
    if estimate.home is None:
        return attempt(estimate, rates)
    model = bundled_model()
    found = forecasts(estimate, rates, model)
    result = attempt(with_notices(estimate, found, model), rates)
    if problems := home_problems(estimate.home):
        return replace(result, problems=(*problems, *result.problems), bill=None)
    if not found or result.bill is None or not result.bill.complete:
        return result
    low = attempt(at_level(estimate, found, "low"), rates).bill
    high = attempt(at_level(estimate, found, "high"), rates).bill
    return replace(result, bill=_with_range(result.bill, low, high, found, model))


def plan_home_year(estimate: Estimate, rates: Rates, model: Model | None = None) -> Year:
    if estimate.home is None:
        return plan_year(estimate, rates)
    if problems := home_problems(estimate.home):
        raise Unratable(problems)
    model = model or bundled_model()
    found = forecasts(estimate, rates, model)
    year = plan_year(with_notices(estimate, found, model), rates)
    if not found or all(month.total is None for month in year.months):
        return year
    low = plan_year(at_level(estimate, found, "low"), rates)
    high = plan_year(at_level(estimate, found, "high"), rates)
    months = tuple(
        replace(month, bill=month.bill and _with_range(month.bill, least.bill, most.bill, found, model))
        for month, least, most in zip(year.months, low.months, high.months, strict=True)
    )
    return replace(year, months=months, range=_year_range(year, low, high, found, model))


def dollars(amount: Decimal) -> str:
    """`$290`: cents would claim more than is known."""
    whole = rounded(amount, 0)
    return f"{'−' if whole < 0 else ''}${abs(whole):,f}"


def _with_range(
    bill: Bill, low: Bill | None, high: Bill | None, found: Sequence[Forecast], model: Model
) -> Bill:
    if bill.total is None or not (low and low.complete and high and high.complete):
        return bill
    least, most = ends([bill], [low], [high], found, model)
    text = say(
        "About {total} in {month}. {homes} pay {low} to {high}.",
        homes=_most_homes(found),
        total=dollars(bill.total),
        month=say(MONTHS[bill.bill_date.month - 1]),
        low=dollars(least),
        high=dollars(most),
    )
    if least == most:
        text = say("This bill rests on the usage that was given, so it has no range.")
    return replace(bill, range=Range(least, most, text))


def _year_range(year: Year, low: Year, high: Year, found: Sequence[Forecast], model: Model) -> Range | None:
    if None in (year.total, low.total, high.total):
        return None
    bills, lows, highs = ([month.bill for month in each.months if month.bill] for each in (year, low, high))
    least, most = ends(bills, lows, highs, found, model)
    text = say(
        "{homes} pay {low} to {high} a year.",
        homes=_most_homes(found),
        low=dollars(least),
        high=dollars(most),
    )
    if least == most:
        text = say("The year rests on the usage that was given, so it has no range.")
    return Range(least, most, text)


def _most_homes(found: Sequence[Forecast]) -> Phrase:
    if any(forecast.typed for forecast in found):
        return say("With the usage given, most such homes")
    return say("Most homes like this")
