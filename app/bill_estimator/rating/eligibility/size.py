"""A customer's size. A schedule is for a customer and not for one month, so its range is tested on this."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.parsing.dates import add_months, month_of
from bill_estimator.rating.estimate import is_blank
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.tariff.catalog import Catalog


def known_figure(name: str, values: Mapping[str, object], catalog: Catalog) -> Decimal | None:
    """An input's value, or the same use in its unit: kWh from the three periods, dekatherms from therms."""
    if isinstance(value := values.get(name), Decimal):
        return value
    if name not in catalog.inputs or not (made_of := catalog.inputs[name].made_of):
        return None
    parts = [
        part * weight for each, weight in made_of.items() if isinstance(part := values.get(each), Decimal)
    ]
    return sum(parts, ZERO) if len(parts) == len(made_of) else None


def counted(weights: Mapping[str, Decimal], values: Mapping[str, object]) -> Decimal | None:
    """Units and guest rooms as one figure. None where none of them is given."""
    parts = [
        part * weight for name, weight in weights.items() if isinstance(part := values.get(name), Decimal)
    ]
    return sum(parts, ZERO) if parts else None


@dataclass(frozen=True)
class Size:
    catalog: Catalog
    values: Mapping[str, object]  # the bill's, as read
    day: date
    year: Mapping[str, tuple[object, ...]] = field(default_factory=dict)  # as typed, January first

    def greatest(self, name: str) -> Decimal | None:
        """Of the bill's figure, the months', and the others that count, such as a contract demand."""
        figures = list(self.by_month(name).values())
        if measure := self.catalog.measures.get(name):
            for other in measure.also:
                figures += self.by_month(other).values()
        if (least := self.implied(name)) is not None:
            figures.append(least)
        return max(figures, default=None)

    def implied(self, name: str) -> Decimal | None:
        """Where no demand is given, the least that the usage needs: as if it ran evenly, day and night."""
        measure = self.catalog.measures.get(name)
        if not measure or not measure.usage or self.by_month(name):
            return None
        usage = self.greatest(measure.usage)
        return None if usage is None else usage / measure.hours

    def released(self) -> "Size":
        """Without a contract demand that is above all twelve metered months."""
        values = dict(self.values)
        for name, measure in self.catalog.measures.items():
            months, contract = self.by_month(name).values(), values.get(measure.releasable)
            if len(months) == 12 and isinstance(contract, Decimal) and contract > max(months):
                del values[measure.releasable]
        return replace(self, values=values)

    def by_month(self, name: str) -> dict[date, Decimal]:
        """The months that have a figure of their own, by their first days, from the bill's on."""
        first, figure = month_of(self.day), known_figure(name, self.values, self.catalog)
        if figure is None and (measure := self.catalog.measures.get(name)):
            figure = counted(measure.made_of, self.values)
        found = {} if figure is None else {first: figure}
        if not self.year or not self._sources(name):
            return found
        for offset in range(12):
            month = add_months(first, offset)
            if (figure := self.own(name, month.month)) is not None:
                found[month] = max(figure, found.get(month, ZERO))
        return found

    def own(self, name: str, month: int) -> Decimal | None:
        """What was typed for a month, 1 to 12. A value that cannot be read is the year's to refuse."""
        typed: dict[str, Decimal] = {}
        for each in self._sources(name):
            if not is_blank(value := self.year[each][month - 1]):
                with suppress(Refused):
                    typed[each] = read_number(value, self.catalog.inputs[each])
        if not typed:
            return None
        others = {each: value for each, value in self.values.items() if each != name}
        return known_figure(name, {**others, **typed}, self.catalog)

    def _sources(self, name: str) -> list[str]:
        asked = self.catalog.inputs.get(name)
        if not asked or not (asked.monthly or asked.from_year):
            return []
        return [each for each in (name, *asked.made_of) if each in self.year]
