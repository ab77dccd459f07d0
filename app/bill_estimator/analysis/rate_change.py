"""What a new ordinance does to a given estimate, figure by figure."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from bill_estimator.analysis.comparison import Difference
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.next_book import NextOrdinance, SheetPrice
from bill_estimator.tariff.rates import Rates


@dataclass(frozen=True)
class Effect:
    whole: Difference
    by_figure: Mapping[SheetPrice, Decimal]  # only the figures on the estimate's own sheets
    complete: bool  # the dollars are right either way, but without every current charge the totals are not


def effect_on(estimate: Estimate, ordinance: NextOrdinance, rates: Rates) -> Effect | None:
    """None if the estimate cannot be rated on the day that the ordinance takes effect."""
    estimate = replace(estimate, bill_date=ordinance.effective)

    def cost(changes: Mapping[SheetPrice, Decimal]) -> Decimal:
        bill = attempt(estimate, replace(ordinance, changes=changes).applied_to(rates)).bill
        return bill.priced_so_far if bill else Decimal(0)

    if not (before := attempt(estimate, rates).bill):
        return None
    codes, unchanged = {service.code for service in estimate.services}, cost({})
    own = {
        figure: new for figure, new in ordinance.changes.items() if codes & set(figure.edition.sheet.codes)
    }
    by_figure = {figure: cost({figure: new}) - unchanged for figure, new in own.items()}
    return Effect(Difference(before.priced_so_far, cost(ordinance.changes)), by_figure, before.complete)
