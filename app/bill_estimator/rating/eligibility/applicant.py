"""The one judgement of a customer: which schedules are open to them on a service, and on what conditions."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.eligibility.customer import PREMISES, UNITS, answers_for, units_beside
from bill_estimator.rating.eligibility.ranges import (
    Misfit,
    is_too_high,
    is_too_low,
    outside_ranges,
    range_in_words,
    size_in_words,
)
from bill_estimator.rating.eligibility.size import Size, known_figure
from bill_estimator.rating.estimate import Estimate, given, is_blank
from bill_estimator.rating.wording.citations import title
from bill_estimator.tariff.advice import Requirement
from bill_estimator.tariff.customers import Kind
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def applicant_for(work: Worksheet, rates: Rates, estimate: Estimate) -> "Applicant":
    """For a service of `estimate` whose lines have been priced."""
    own, service = work.schedule, work.service
    units = units_beside(estimate, rates, work)
    # One unit is billed where none is typed, but that does not tell how many there are.
    untyped = {name for name in own.catalog.measures[UNITS].made_of if is_blank(service.inputs.get(name))}
    values = {name: value for name, value in work.values.items() if name not in untyped}
    size = Size(own.catalog, values | units, work.bill_date, service.year)
    answers = answers_for(estimate, service, own.catalog)
    kind = estimate.customer.kind
    return Applicant(rates, own, size, work.sheet_date, work.codes_beside, answers, kind, bool(units))


@dataclass(frozen=True)
class Applicant:
    rates: Rates
    own: Schedule  # the one that the service is on
    size: Size
    sheet_date: date
    beside: Collection[str]  # the codes on the estimate
    answers: Mapping[str, str]  # an answer beats what the present schedule suggests
    kind: Kind | None
    has_units_beside: bool  # its units are those of the other service on its water meter

    @property
    def is_household(self) -> bool:
        return self._answer(PREMISES) == "home"

    def schedules(self, codes: Iterable[str]) -> list[Schedule]:
        """Those of `codes` that have rates on the day, in the service's own area."""
        found, areas = [], set(self.own.sheet.areas)
        for code in dict.fromkeys(codes):
            with suppress(Refused):
                found.append(self.rates.schedule(self.own.edition.book.provider, code, self.sheet_date))
        return [each for each in found if not areas or not each.sheet.areas or areas & set(each.sheet.areas)]

    def misfits(self) -> list[Misfit]:
        """Why the service cannot stay as it is. Once an answer closes it, its ranges no longer matter."""
        found = list(self._gives_way(self.own)) or list(self._unmet(self.own))[:1]
        if not found and not self._excess_of():
            found = self._outside(self.own, self.own.advice.months_over)
        return [*found, *self._clashes(self.own)]

    def barred_from(self, other: Schedule) -> list[Misfit]:
        """Why the service cannot move to `other`."""
        if codes := self._excess_of():
            rule = say(
                "{schedule} cannot take what is used above a Code {code} contract.",
                schedule=title(other),
                code=codes[0],
            )
            return [Misfit(rule)]
        outside = (
            replace(each, rule=say("{code}: {text}", code=title(other), text=each.rule))
            if each.rider
            else each
            for each in self._outside(other)
        )
        return [
            *self._unmet(other),
            *outside,
            *self._gives_way(other),
            *self._clashes(other),
            *self._riders_lost(other),
        ]

    def fits(self, misfit: Misfit) -> list[Schedule]:
        """The schedules that it points to and that are open, or else those that they point to in turn."""
        named = self.schedules(misfit.instead)
        if misfit.is_excess:
            return named
        further = (code for other in named for each in self.barred_from(other) for code in each.instead)
        return self._open(named) or self._open(self.schedules(further))

    def usual_codes(self) -> list[str]:
        """What this kind of customer usually has for the service's utility, where the service is."""
        provider, day = self.own.edition.book.provider, self.sheet_date
        kind = self.kind or ("home" if self.is_household else "business")
        usual = self.rates.catalog.usual_rates.get(provider, {}).get(kind)
        sheets = self.rates.by_code(provider, day)
        codes = [
            code
            for code in (usual.codes if usual else ())
            if code in sheets and sheets[code].book.utility == self.own.utility
        ]
        moved = (
            self.rates.in_area(provider, code, area, day) for code in codes for area in self.own.sheet.areas
        )
        return list(filter(None, moved)) or codes

    def questions(self, schedule: Schedule) -> list[str]:
        """What to ask about `schedule`. The kind, or the present schedule, says whether this is a home."""
        asked = [each.question for each in self._requirements(schedule) if each.question]
        is_plain = self.kind or self._is_presumed(PREMISES)
        return [
            name
            for name in asked
            if not (is_plain if name == PREMISES else self.is_household and self._is_presumed(name))
        ]

    def assumptions(self) -> list[Phrase]:
        """What the present schedule is kept on, for want of an answer. Each completes "only if"."""
        open_questions = set(self.questions(self.own)).difference(self.answers)
        return [say(each.only_if) for each in self._requirements(self.own) if each.question in open_questions]

    def conditions(self, other: Schedule) -> list[Phrase]:
        """What a move to `other` still turns on. Each completes "only if"."""
        found = [say(each.only_if) for each in self._requirements(other) if not self._answer(each.question)]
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
        wanted = [
            *other.sheet.required,
            *(name for limit in other.sheet.limits for name in self._told_by(limit.of)),
        ]
        known = self.inputs_on(other)
        return tuple(name for name in dict.fromkeys(wanted) if name in other.inputs and name not in known)

    def inputs_on(self, other: Schedule) -> dict[str, object]:
        known = self.size.values
        return given(
            {name: known.get(name, known_figure(name, known, other.catalog)) for name in other.inputs}
        )

    def _told_by(self, name: str) -> Iterable[str]:
        """The inputs that tell a size. Whoever has no demand meter is sized by their usage."""
        measure = self.own.catalog.measures.get(name)
        if measure and measure.made_of:
            return () if self.size.by_month(name) else measure.made_of
        if measure and measure.usage and self.own.inputs.keys().isdisjoint([name, *measure.also]):
            return ()
        return [name]

    def _open(self, schedules: Iterable[Schedule]) -> list[Schedule]:
        return [each for each in schedules if each.code != self.own.code and not self.barred_from(each)]

    def _unmet(self, schedule: Schedule) -> Iterator[Misfit]:
        for each in self._requirements(schedule):
            if self._answer(each.question) not in (None, each.answer):
                only_if = say(each.only_if)
                rule = say("{schedule} is open only if {this}.", schedule=title(schedule), this=only_if)
                yield Misfit(rule, instead=each.instead or tuple(self.usual_codes()), only_if=only_if)

    def _gives_way(self, schedule: Schedule) -> Iterator[Misfit]:
        """A meter that serves several units belongs on their schedule, if that has a price for its tap."""
        if schedule.advice.bills_each_unit and not self.has_units_beside:
            return
        if self.size.values.keys().isdisjoint(schedule.catalog.measures[UNITS].made_of):
            return
        for other in self.schedules(schedule.advice.gives_way_to):
            for limit in other.sheet.limits:
                figure = self.size.greatest(limit.of)
                if figure and not is_too_low(limit, figure) and self._has_prices(other):
                    rule = say(
                        "{schedule} is not for {range}.",
                        schedule=title(schedule),
                        range=range_in_words(other, limit, limit.of),
                    )
                    yield Misfit(rule, (size_in_words(other, self.size, limit.of, figure),), (other.code,))

    def _has_prices(self, other: Schedule) -> bool:
        chosen = self.inputs_on(other).items()
        return all(value in other.choices(name) for name, value in chosen if isinstance(value, str))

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

    def _requirements(self, schedule: Schedule) -> Iterator[Requirement]:
        for each in schedule.advice.requires:
            matters = each.question in self.answers or not self._is_too_small_to_fail(each)
            if matters and set(each.unless_beside).isdisjoint(self.beside):
                yield each

    def _is_too_small_to_fail(self, requirement: Requirement) -> bool:
        sizes = ((self.size.greatest(name), most) for name, most in requirement.unless_at_most.items())
        return any(size is not None and size <= most for size, most in sizes)

    def _presumed(self) -> dict[str, str]:
        """Until they say otherwise, a customer on a schedule is taken to meet what it requires."""
        advice = self.own.advice
        return {each.question: each.answer for each in advice.requires if each.question} | advice.presumes

    def _is_presumed(self, question: str) -> bool:
        return question in self._presumed() and question not in self.answers

    def _answer(self, question: str) -> str | None:
        return self.answers.get(question) or self._presumed().get(question)
