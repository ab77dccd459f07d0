"""The code that a form follows as the figures are typed, until the clerk picks one by hand."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import parse_amount
from bill_estimator.parsing.meters import tap_size
from bill_estimator.rating.eligibility.ranges import is_too_high, is_too_low, range_in_words
from bill_estimator.rating.eligibility.size import Size, known_figure
from bill_estimator.rating.estimate import given
from bill_estimator.tariff.book import Limit
from bill_estimator.tariff.customers import Kind
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

TAP = "tap"


class Fit(NamedTuple):
    code: str
    why: str = ""  # "for demand of 50 to 200 kW". Empty where the code is the usual one


def code_by_size(
    rates: Rates,
    provider: str,
    day: date,
    kind: Kind | None,
    usual: str,
    typed: Mapping[str, object],
    year: Mapping[str, tuple[object, ...]] | None = None,
) -> Fit:
    """`typed` may hold anything: what is blank or cannot be read counts as not typed yet."""
    own = rates.nearest_schedule(provider, usual, day)
    if not own.sheet.limits:
        return Fit(usual)
    others = _schedules(rates, own, day, kind, own.sheet.limits)
    tap = tap_size(str(typed.get(TAP, "")))
    if TAP in own.inputs and tap not in own.choices(TAP):
        other = next((each for each in others if TAP in each.inputs and tap in each.choices(TAP)), None)
        return Fit(other.code, f"for a {other.choices(TAP)[tap]} tap") if other else Fit(usual)
    size = Size(rates.catalog, _figures(own, others, typed), day, year or {})
    if not (broken := _broken(own, size)):
        return Fit(usual)
    others = _schedules(rates, own, day, kind, broken)
    if other := next((each for each in others if not _broken(each, size)), None):
        return Fit(other.code, _why(other, size, broken[0].of))
    # A figure on a boundary that neither sheet claims, such as exactly 4,000 therms, goes with the larger.
    if others and size.greatest(broken[0].of) == broken[0].below:
        return Fit(others[0].code, f"since {usual} is for {range_in_words(own, broken[0], broken[0].of)}")
    return Fit(usual)


def _figures(own: Schedule, others: list[Schedule], typed: Mapping[str, object]) -> dict[str, object]:
    """Those that the usual code or the next takes, so that no box that is out of sight holds the code."""
    values: dict[str, object] = {}
    for schedule in (own, *others[:1]):
        for name, text in given(typed).items():
            if name in schedule.inputs and known_figure(name, values, own.catalog) is None:
                with suppress(Refused):
                    values[name] = parse_amount(text, schedule.inputs[name].unit)
    return values


def _broken(schedule: Schedule, size: Size) -> tuple[Limit, ...]:
    """A sheet that is still waiting for its required demand is not judged on it yet."""
    found = []
    for limit in schedule.sheet.limits:
        figure, is_given = size.greatest(limit.of), bool(size.by_month(limit.of))
        if figure is None or limit.of not in schedule.catalog.inputs:
            continue
        if not is_given and limit.of in schedule.sheet.required:
            continue
        if is_too_high(limit, figure) or (is_given and is_too_low(limit, figure)):
            found.append(limit)
    return tuple(found)


def _schedules(
    rates: Rates, own: Schedule, day: date, kind: Kind | None, limits: tuple[Limit, ...]
) -> list[Schedule]:
    """Those that the limits point to, without a home's for a business or a business's for a home."""
    found, not_for = [], {None: "", "home": "business"}.get(kind, "home")
    for code in (code for limit in limits for code in limit.instead):
        with suppress(Refused):
            found.append(rates.schedule(own.edition.book.provider, code, day))
    return [each for each in found if each.sheet.customer != not_for]


def _why(other: Schedule, size: Size, name: str) -> str:
    if size.implied(name) is not None:
        return "since this much usage needs a demand rate"
    limits = other.sheet.limits
    return f"for {range_in_words(other, limits[0], limits[0].of)}" if limits else "for this size"
