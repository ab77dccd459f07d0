"""Whether a service lies in the range that its schedule is meant for."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.parsing.dates import days_in_month
from bill_estimator.phrases import say
from bill_estimator.rating.worksheet import Worksheet
from bill_estimator.tariff.book import Limit
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def check_eligibility(work: Worksheet, rates: Rates) -> None:
    for limit in broken_limits(work.schedule, work.values, work.bill_date):
        text = say(limit.note)
        if limit.instead:
            text = say("{note} See Code {codes}.", note=text, codes=_fitting(limit, work, rates))
        work.notify("eligibility", text)
    for code in work.schedule.sheet.not_with:
        if code in work.codes_beside:
            work.notify(
                "eligibility", say("It is not offered together with Code {code}. Choose one.", code=code)
            )


def broken_limits(schedule: Schedule, values: Mapping[str, object], day: date) -> list[Limit]:
    """A limit on a figure that is not known is not broken."""
    figures = ((limit, known_figure(limit.of, values, schedule.catalog)) for limit in schedule.limits)
    return [
        limit for limit, figure in figures if figure is not None and not _holds(limit, figure, values, day)
    ]


def known_figure(name: str, values: Mapping[str, object], catalog: Catalog) -> Decimal | None:
    """An input's value, or the same use in its unit: kWh from the three periods, dekatherms from therms."""
    if isinstance(value := values.get(name), Decimal):
        return value
    made_of = catalog.inputs[name].made_of if name in catalog.inputs else {}
    parts = [
        part * weight for each, weight in made_of.items() if isinstance(part := values.get(each), Decimal)
    ]
    return sum(parts, ZERO) if parts and len(parts) == len(made_of) else None


def _holds(limit: Limit, figure: Decimal, values: Mapping[str, object], day: date) -> bool:
    daily = values.get(limit.at_most_daily)
    return (
        (limit.above is None or figure > limit.above)
        and (limit.at_least is None or figure >= limit.at_least)
        and (limit.below is None or figure < limit.below)
        and (limit.at_most is None or figure <= limit.at_most)
        and (not isinstance(daily, Decimal) or figure <= daily * days_in_month(day))
    )


def _fitting(limit: Limit, work: Worksheet, rates: Rates) -> str:
    """The codes that the customer does fit. On a boundary that no sheet claims, all that might."""
    fitting = []
    for code in limit.instead:
        try:
            other = rates.schedule(work.schedule.edition.book.provider, code, work.sheet_date)
        except Refused:
            continue
        if not broken_limits(other, work.values, work.bill_date):
            fitting.append(code)
    return " / ".join(fitting or limit.instead)
