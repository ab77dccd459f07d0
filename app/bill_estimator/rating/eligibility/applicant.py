"""Which schedules are open to the customer on one service, and on what conditions."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.eligibility.ranges import Misfit, is_too_high, outside_ranges, range_in_words
from bill_estimator.rating.eligibility.size import Size, known_figure
from bill_estimator.rating.estimate import given
from bill_estimator.rating.wording.citations import title
from bill_estimator.tariff.advice import Requirement
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


@dataclass(frozen=True)
class Applicant:
    rates: Rates
    own: Schedule  # the one that the service is on
    size: Size
    sheet_date: date
    beside: Collection[str]  # the codes on the estimate
    answers: Mapping[str, object] = field(default_factory=dict)

    def schedules(self, codes: Iterable[str]) -> list[Schedule]:
        """Those of `codes` that have rates on the day."""
        found = []
        for code in dict.fromkeys(codes):
            with suppress(Refused):
                found.append(self.rates.schedule(self.own.edition.book.provider, code, self.sheet_date))
        return found

    def misfits(self) -> list[Misfit]:
        """Why the service cannot stay as it is."""
        outside = [] if self._excess_of() else self._outside(self.own, self.own.advice.months_over)
        return [*outside, *self._clashes(self.own)]

    def barred_from(self, other: Schedule) -> list[Misfit]:
        """Why the service cannot move to `other`."""
        if codes := self._excess_of():
            reason = say(
                "{schedule} cannot take what is used above a Code {code} contract.",
                schedule=title(other),
                code=codes[0],
            )
            return [Misfit(reason)]
        found = [
            replace(each, reason=say("{code}: {text}", code=title(other), text=each.reason))
            if each.rider
            else each
            for each in (*self._outside(other), *self._clashes(other), *self._riders_lost(other))
        ]
        for each in self._requirements(other):
            if self._answer(each.question) not in (None, each.answer):
                reason = say(
                    "{schedule} is open only if {this}.", schedule=title(other), this=say(each.only_if)
                )
                found.append(Misfit(reason))
        return found

    def fits(self, misfit: Misfit) -> list[Schedule]:
        """The schedules that it points to and that are open, or else those that they point to in turn."""
        named = self.schedules(misfit.instead)
        if misfit.is_excess:
            return named
        further = self.schedules(
            code for other in named for each in self.barred_from(other) for code in each.instead
        )
        return self._open(named) or self._open(further)

    def questions(self, other: Schedule) -> list[Requirement]:
        """What a move to `other` turns on, that the service's own schedule does not answer."""
        return [each for each in self._requirements(other) if each.question not in self._presumed()]

    def conditions(self, other: Schedule) -> list[Phrase]:
        """What a move to `other` still turns on. Each completes "only if"."""
        found = [say(each.only_if) for each in self.questions(other) if not self._answer(each.question)]
        for limit in other.limits:
            asked = other.catalog.inputs.get(limit.of)
            whole = self.size.greatest(asked.within) if asked and asked.within else None
            if whole and is_too_high(limit, whole) and len(self.size.by_month(limit.of)) < 12:
                found.append(say("every month has {range}", range=range_in_words(other, limit, limit.of)))
        if other.sheet.condition != other.advice.condition:
            own_words = say(other.sheet.condition.rstrip("."))
            found.append(say("the customer meets this: “{condition}”", condition=own_words))
        return found

    def needs(self, other: Schedule) -> tuple[str, ...]:
        """The inputs that `other` is priced or tested on, and that are not known."""
        wanted = dict.fromkeys([*other.sheet.required, *(limit.of for limit in other.sheet.limits)])
        known = self.inputs_on(other)
        return tuple(name for name in wanted if name in other.inputs and name not in known)

    def inputs_on(self, other: Schedule) -> dict[str, object]:
        known = self.size.values
        return given(
            {name: known.get(name, known_figure(name, known, other.catalog)) for name in other.inputs}
        )

    def _open(self, schedules: Iterable[Schedule]) -> list[Schedule]:
        return [each for each in schedules if each.code != self.own.code and not self.barred_from(each)]

    def _outside(self, schedule: Schedule, months_over: int = 0) -> list[Misfit]:
        found = list(outside_ranges(schedule, self.size, months_over))
        if found and schedule.advice.last_resort:
            return [each for each in found if each.rider or self._has_room(each.instead)]
        return found

    def _has_room(self, codes: Iterable[str]) -> bool:
        return any(
            all(each.rider for each in outside_ranges(other, self.size)) for other in self.schedules(codes)
        )

    def _clashes(self, schedule: Schedule) -> Iterator[Misfit]:
        for code in schedule.sheet.not_with:
            if code in self.beside:
                yield Misfit(
                    say(
                        "{schedule} is not offered together with Code {code}.",
                        schedule=title(schedule),
                        code=code,
                    )
                )

    def _riders_lost(self, other: Schedule) -> Iterator[Misfit]:
        """Time of use cannot carry solar."""
        for rider in self.own.riders:
            if any(self.size.values.get(name) and name not in other.inputs for name in rider.sheet.inputs):
                yield Misfit(
                    say(
                        "{schedule} is not offered with the {rider}.",
                        schedule=title(other),
                        rider=say(rider.sheet.name),
                    )
                )

    def _excess_of(self) -> list[str]:
        return [code for code in self.own.advice.excess_of if code in self.beside]

    def _requirements(self, other: Schedule) -> Iterator[Requirement]:
        for each in other.advice.requires:
            sizes = [(self.size.greatest(name), most) for name, most in each.unless_at_most.items()]
            if not any(size is not None and size <= most for size, most in sizes):
                yield each

    def _presumed(self) -> dict[str, str]:
        """A customer on a schedule is taken to meet what it requires."""
        advice = self.own.advice
        return {each.question: each.answer for each in advice.requires} | advice.presumes

    def _answer(self, question: str) -> object:
        return self._presumed().get(question, self.answers.get(question))
