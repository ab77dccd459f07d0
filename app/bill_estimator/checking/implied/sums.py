"""Splitting an implied sum of charges, given the parts that the supervisor types."""

from collections.abc import Mapping
from decimal import Decimal

from bill_estimator.checking.causes import implied_unit
from bill_estimator.checking.model import Implied
from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, measure
from bill_estimator.rating.charges.current import read_charge
from bill_estimator.tariff.catalog import Catalog


def parts_of(implied: Implied, typed: Mapping[str, str], catalog: Catalog) -> dict[str, Decimal]:
    """Every part. One that was not typed is what is left of the sum. Empty while several are untyped."""
    times = dict(zip(implied.charges, implied.times, strict=True))
    values = {name: read_charge(catalog.charges[name], text) for name, text in typed.items()}
    known = sum((value * times[name] for name, value in values.items()), ZERO)
    left = [name for name in times if name not in values]
    if len(left) > 1:
        return {}
    if left:
        values[left[0]] = (implied.value - known) / times[left[0]]
        if values[left[0]] >= 0 or catalog.charges[left[0]].signed:
            return values
    elif known == implied.value:
        return values
    total = measure(known, implied_unit(catalog, implied))
    side = "more" if known > implied.value else "less"
    raise Refused(f"These add up to {total}, which is {side} than the bills show.")
