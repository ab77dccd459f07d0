"""A code whose bills are all off by the same amount for each unit: one price is not as on its sheet."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.checking.implied.best_price import Span, best_price, span, within
from bill_estimator.checking.model import Billed, Cause, DifferingBill
from bill_estimator.checking.repricing import without_tax
from bill_estimator.figures import ZERO, measure, singular
from bill_estimator.phrases import say
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.tariff.charges import Percent

_FEWEST = 3  # bills. Two can agree on a price by chance
_SAMPLE = 100  # of a code's bills, in which a price is sought


class _Change(NamedTuple):
    """The changes in one line's rate that would give the amount billed."""

    fitting: Span
    quantity: Decimal
    unit: str


def sheet_price_causes(
    differences: Mapping[int, DifferingBill], agreeing: Sequence[Billed], pause: Callable[[], object]
) -> dict[int, Cause]:
    """For those of one month's `differences` that such a price accounts for, under the same keys."""
    by_code: dict[str, dict[int, Billed]] = defaultdict(dict)
    for at, each in differences.items():
        by_code[each.billed.code][at] = each.billed
    right: dict[str, list[Billed]] = defaultdict(list)
    for bill in agreeing:
        right[bill.code].append(bill)
    causes = {}
    for code, differing in by_code.items():
        pause()
        bills = [*differing.values(), *right[code]]
        if len(differing) >= _FEWEST and (found := _changed_rate(bills[:: len(bills) // _SAMPLE + 1])):
            label, change, unit = found
            cause = _cause(code, change, unit)
            for at, bill in differing.items():
                if (line := _changes(bill).get(label)) and all(within(change, [line.fitting])):
                    causes[at] = cause
    return causes


def _changed_rate(bills: Sequence[Billed]) -> tuple[str, Decimal, str] | None:
    """The label of a line, a change in its rate that most bills with that line bear out, and its unit."""
    by_label: dict[str, list[_Change]] = defaultdict(list)
    for bill in bills:
        for label, line in _changes(bill).items():
            by_label[label].append(line)
    best, most = None, _FEWEST - 1
    for label, lines in by_label.items():
        spans = [line.fitting for line in lines]
        if change := best_price(spans, signed=True):
            sizes = [line.quantity for line, fits in zip(lines, within(change, spans), strict=True) if fits]
            if len(sizes) > max(most, len(lines) // 2) and len(set(sizes)) > 1:
                best, most = (label, change, lines[0].unit), len(sizes)
    return best


def _changes(bill: Billed) -> dict[str, _Change]:
    """By label, for each monthly line that is a quantity at a price."""
    rated_service = bill.rated_service
    percent = rated_service.tax_percent({}) or ZERO
    billed, estimated = (without_tax(each or ZERO, percent) for each in (bill.amount, rated_service.total))
    if billed is None or estimated is None:
        return {}
    work, changes = rated_service.pricer.lines(rated_service.inputs).work, {}
    for label in work.lines:
        fees = _percentages_on(label, work)
        own_share = (billed - estimated) / (1 + sum(fees))
        for line in work.billed([label]):
            if line.quantity and line.rate is not None and line.unit != "$" and not line.one_time:
                amount = (line.amount or ZERO) + own_share
                fitting = span(amount, line.quantity, line.quantity * line.rate, 1 + 2 * len(fees))
                changes[str(line.label)] = _Change(fitting, line.quantity, line.unit)
    return changes


def _percentages_on(label: str, work: Worksheet) -> list[Decimal]:
    """As fractions. A franchise fee adds its share to any difference in the charge."""
    charges = (term.charge for term in work.terms)
    fees = [each.label for each in charges if isinstance(each, Percent) and label in each.of]
    return [line.rate or ZERO for line in work.billed(fees)]


def _cause(code: str, change: Decimal, unit: str) -> Cause:
    price = measure(abs(change), f"$/{singular(unit)}")
    if change > 0:
        return Cause("charge", say("{price} more on Code {code}", price=price, code=code), on_sheet=True)
    return Cause("charge", say("{price} less on Code {code}", price=price, code=code), on_sheet=True)
