"""A described home's bill and year, each with its range. An estimate with no home is rated as ever."""

from dataclasses import replace

from bill_estimator.analysis.year.twelve_bills import Month, Year, plan_year
from bill_estimator.homes.description import home_problems
from bill_estimator.homes.filling import filled_from
from bill_estimator.homes.forecast import forecasts
from bill_estimator.homes.model import Model, bundled_model
from bill_estimator.homes.ranges import Ranges
from bill_estimator.rating.attempt import Attempt
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import attempt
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
    plain, ranges = _prepared(estimate, rates, bundled_model())
    result = attempt(plain, rates)
    if problems := home_problems(estimate.home):
        return replace(result, problems=(*problems, *result.problems), bill=None)
    return replace(result, bill=_with_range(Month(plain.bill_date, plain, result.bill, ()), ranges))


def plan_home_year(estimate: Estimate, rates: Rates, model: Model | None = None) -> Year:
    if estimate.home is None:
        return plan_year(estimate, rates)
    if problems := home_problems(estimate.home):
        raise Unratable(problems)
    plain, ranges = _prepared(estimate, rates, model or bundled_model())
    year = plan_year(plain, rates)
    months = tuple(replace(month, bill=_with_range(month, ranges)) for month in year.months)
    return replace(year, months=months, range=ranges.of_year(year))


def _prepared(estimate: Estimate, rates: Rates, model: Model) -> tuple[Estimate, Ranges]:
    found = forecasts(estimate, rates, model)
    return filled_from(estimate, found, model), Ranges(found, rates, model)


def _with_range(month: Month, ranges: Ranges) -> Bill | None:
    return month.bill and replace(month.bill, range=ranges.of_month(month))
