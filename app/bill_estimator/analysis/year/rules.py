"""How the months of a year bear on each other, for one service. The catalog says which rules it has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import assert_never

from bill_estimator.figures import ZERO, added, measure, rounded
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, month_and_year, say
from bill_estimator.rating.inputs.values import Values
from bill_estimator.tariff.advice import FromYear
from bill_estimator.tariff.schedule import Schedule

Months = Sequence[Decimal | None]  # from the bill's month on
Settings = Mapping[int, Mapping[str, Decimal | None]]  # by the month's offset and the input; None is blank


@dataclass(frozen=True)
class Effect:
    """What a rule sets. Its `note` is printed if a month's bill differs from what `otherwise` gives."""

    note: Phrase
    sets: Settings = field(default_factory=dict)
    otherwise: Settings = field(default_factory=dict)
    without_service: frozenset[int] = frozenset()  # the months that have no such service at all


@dataclass(frozen=True)
class Ledger:
    """What was given for one service: on the bill, and month by month."""

    schedule: Schedule
    days: Sequence[date]
    values: Values
    months: Mapping[str, Months]

    def typed(self, name: str) -> Decimal | None:
        value = self.values.get(name)
        return value if isinstance(value, Decimal) else None

    def own(self, name: str) -> Months:
        return self.months.get(name, [None] * len(self.days))

    def billed(self, name: str) -> Months:
        """A month with no figure of its own repeats the bill's."""
        return [self.typed(name) if each is None else each for each in self.own(name)]

    def known(self, name: str) -> Months:
        """Without the months that only repeat the bill."""
        return [self.billed(name)[0], *self.own(name)[1:]]

    def effects(self) -> Iterator[Effect]:
        for name, rule in self.schedule.from_year.items():
            if not self.values.get(rule.unless) and (effect := self._effect(name, rule)):
                yield effect

    def settled(self) -> dict[str, Decimal | None]:
        """The inputs that these months, had they come before as well, would have changed. None is blank."""
        found: dict[str, Decimal | None] = {}
        for name, rule in self.schedule.from_year.items():
            if rule.rule == "running_peak":
                since_january = self._own_or_whole(name, rule)[13 - self.days[0].month :]
                found[name] = max(since_january, default=ZERO)
            elif rule.rule == "average":
                months = zip(self.days, self.known(rule.of), strict=True)
                if None not in (used for day, used in months if day.month in rule.months):
                    found[name] = None
            elif rule.rule in ("highest_before", "peak_before") and not self.values.get(rule.unless):
                agreed = self.typed(rule.agreed)
                found[name] = self._highest(name, rule) if agreed is None else agreed
        return found

    def _highest(self, name: str, rule: FromYear) -> Decimal:
        """Of all twelve months, and of what was typed from before them."""
        if rule.rule == "peak_before":
            months: Months = self._running_peak(rule.of, self.schedule.from_year[rule.of])
        else:
            months = self.billed(rule.of)
        return max(each or ZERO for each in (*months, self.typed(name), self.typed(rule.peak)))

    def _own_or_whole(self, name: str, rule: FromYear) -> list[Decimal]:
        months = zip(self.own(name), self.billed(rule.of), strict=True)
        return [(whole if own is None else own) or ZERO for own, whole in months]

    def _effect(self, name: str, rule: FromYear) -> Effect | None:
        match rule.rule:
            case "average":
                return self._winter_average(name, rule)
            case "running_peak":
                peaks = self._running_peak(name, rule)
                return Effect(say(rule.note), {offset: {name: peak} for offset, peak in enumerate(peaks)})
            case "highest_before" | "peak_before" | "average_before":
                return self._new_contract_year(name, rule)
            case "once":
                return self._once(name, rule)
            case "single_sale":
                later = frozenset(offset for offset, sold in enumerate(self.own(name)) if offset and not sold)
                return Effect(say(rule.note), without_service=later) if later else None
        assert_never(rule.rule)

    def _winter_average(self, name: str, rule: FromYear) -> Effect | None:
        winter = [offset for offset, day in enumerate(self.days) if day.month in rule.months]
        known, billed = self.known(rule.of), self.billed(rule.of)
        start = 0 if self.typed(name) is None else winter[-1] + 1
        if (average := _average([billed[offset] for offset in winter])) is None:
            return None
        effect = self._from(start, name, average, rule.note)
        if effect and any(known[offset] is None for offset in winter):
            return Effect(say(rule.other_note), otherwise=effect.sets)
        return effect

    def _running_peak(self, name: str, rule: FromYear) -> list[Decimal]:
        """What was typed is the peak of the first contract year, before these months."""
        peak, peaks = self.typed(name) or ZERO, []
        for offset, demand in enumerate(self._own_or_whole(name, rule)):
            so_far = ZERO if offset and self.days[offset].month == 1 else peak
            peak = max(so_far, demand)
            peaks.append(peak)
        return peaks

    def _new_contract_year(self, name: str, rule: FromYear) -> Effect | None:
        """In the bill's own month, what was typed is already the new figure."""
        start = next(offset for offset, day in enumerate(self.days) if day.month in rule.months)
        if not start:
            return None
        if (agreed := self.typed(rule.agreed)) is not None:
            return self._from(start, name, agreed, rule.other_note)
        if rule.rule == "average_before":
            average = _average(self.known(rule.of)[:start])
            return None if average is None else self._from(start, name, average, rule.note)
        if rule.rule == "peak_before":
            highest = self._running_peak(rule.of, self.schedule.from_year[rule.of])[start - 1]
        else:
            highest = max(each or ZERO for each in (*self.billed(rule.of)[:start], self.typed(rule.peak)))
        return self._from(start, name, highest, rule.note) if highest > (self.typed(name) or ZERO) else None

    def _once(self, name: str, rule: FromYear) -> Effect | None:
        """Where it came on top of the usual usage, as a fire does, it goes out of the usage that repeats."""
        if not (once := self.typed(name)):
            return None
        sets: dict[int, dict[str, Decimal | None]] = {}
        for offset in range(1, len(self.days)):
            own = self.own(name)[offset]
            sets[offset] = {name: own}
            if (whole := self.typed(rule.of)) is not None and self.own(rule.of)[offset] is None:
                sets[offset][rule.of] = EXACT.add(EXACT.subtract(whole, once), own or ZERO)
        return Effect(say(rule.note), sets)

    def _from(self, start: int, name: str, value: Decimal, note: str) -> Effect | None:
        if start >= len(self.days):
            return None
        figure = measure(rounded(value, 2), self.schedule.units[name])
        text = say(note, month=month_and_year(self.days[start]), figure=figure)
        return Effect(text, {offset: {name: value} for offset in range(start, len(self.days))})


def _average(months: Months) -> Decimal | None:
    """Of those that have a figure."""
    count = sum(each is not None for each in months)
    return rounded(EXACT.divide(added(months), count), 10) if count else None
