"""All that saving an ordinance would change, for its review and for the log alike."""

from collections.abc import Iterator

from bill_estimator.phrases import long_date
from bill_estimator.tariff.ordinance.differences import InForce, SheetChange, differences
from bill_estimator.tariff.ordinance.next_book import NextOrdinance, books_of
from bill_estimator.tariff.rates import Rates


def changes_made(ordinance: NextOrdinance, rates: Rates) -> list[SheetChange]:
    provider, day = ordinance.provider, ordinance.saved_on
    after = ordinance.unmoved.applied_to(rates)
    figures = differences(InForce(rates, provider, day), InForce(after, provider, day))
    return [*_heading_changes(ordinance, rates), *figures]


def _heading_changes(ordinance: NextOrdinance, rates: Rates) -> Iterator[SheetChange]:
    if books := books_of(rates, ordinance.provider, ordinance.saved_on):
        saved = books[-1]
        for what, old, new in (
            ("Title", saved.title, ordinance.title),
            ("Takes effect", long_date(saved.effective), long_date(ordinance.effective)),
            ("Runs through", long_date(saved.confirmed_through), long_date(ordinance.confirmed_through)),
        ):
            if old != new:
                yield SheetChange(what, str(old), str(new))
