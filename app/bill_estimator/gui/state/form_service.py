"""One service of the form, worked out: its code, and its boxes as that code's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.phrases import Phrase
from bill_estimator.rating.estimate import ANSWERED_YEAR, Readings, Service, given
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.catalog import Area
from bill_estimator.tariff.charges import current_charges
from bill_estimator.tariff.schedule import Edition, Schedule

T = TypeVar("T")


@dataclass(eq=False)
class FormService:
    draft: ServiceDraft
    type: str
    area: Area
    schedule: Schedule  # another area's, for the sake of its boxes, if this one has none
    offered: bool
    # The schedule before the figures were looked at, and then those that they could move it to. The first
    # one's usage box stays, so that a change of code never changes the unit that is being typed.
    reachable: list[Schedule]
    is_usual: bool = True  # its type is the one that this kind of customer starts with
    why: str = ""  # the figures have moved its code, for this reason
    kept: tuple[str, ...] = ()  # the boxes that stay in view, whatever its code
    included: bool = False
    water: "FormService | None" = None  # the service that it follows
    followed: dict[str, object] = field(default_factory=dict)
    typed: dict[str, object] = field(default_factory=dict)  # what its boxes come to
    inputs: dict[str, object] = field(default_factory=dict)  # those of them that its code takes
    converted: tuple[str, ...] = ()  # inputs that come from a box in another unit
    year: dict[str, tuple[object, ...]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    readings: Readings | None = None
    basis: Phrase | None = None  # where the usage came from, if it was not simply typed

    @property
    def is_picked(self) -> bool:
        return bool(self.draft.type)

    @property
    def has_figures(self) -> bool:
        """Whether any are typed in its own boxes. A tick alone puts nothing on the estimate."""
        service, readings = self.draft, self.draft.readings
        typed = (name for name, value in given(service.values).items() if isinstance(value, str))
        return (
            any(name.partition(".")[0] in self.typed for name in typed)
            or any(any(service.year.get(name, ())) for name in self.year)
            or (readings.in_use and bool(readings.previous or readings.present))
        )

    @property
    def metered(self) -> str:
        """The name of its usage box, if it has one."""
        return metered_input(self.reachable[0])

    @property
    def metered_unit(self) -> str:
        return self.schedule.catalog.inputs[self.metered].unit

    @property
    def shares(self) -> tuple[str, ...]:
        """What wastewater may take. A motel's rooms count there even if water has no use for them."""
        own = self.schedule.sheet.shares
        return own and (*own, *(name for name in self.kept if name not in self.schedule.inputs))

    @property
    def current_charges(self) -> list[str]:
        """Those that its schedule can use, and its riders that are ticked."""
        unticked = unticked_riders(self.draft, self.schedule)
        terms = (term for term in self.schedule.terms if term.edition not in unticked)
        return [name for term in terms for name in current_charges(term.charge)]

    @property
    def service(self) -> Service:
        source = self.water if self.water and self.followed else self
        days = source.draft.part_month
        part = (date.fromisoformat(days[0]), date.fromisoformat(days[1])) if days else None
        basis = None if source.readings and source is not self else source.basis  # readings are shown once
        return Service(self.schedule.code, self.inputs, self.year, part, basis, self.answers, self.readings)

    @property
    def answers(self) -> dict[str, object]:
        """What is known of it that its own schedule has no use for, less its own usage in other terms."""
        answers = given(self._spare(self.draft.values))
        year = {name: tuple(months) for name, months in self._spare(self.draft.year).items() if any(months)}
        return {**answers, ANSWERED_YEAR: year} if year else answers

    def problem_with(self, name: str) -> Problem | None:
        return next((each for each in self.problems if each.field == name), None) if self.included else None

    def pick(self, type_name: str, code: str) -> None:
        """The clerk's own choice, which the figures no longer move. Usage keeps its worth in the new unit."""
        self.draft.values |= {name: str(self.inputs[name]) for name in self.converted if name in self.inputs}
        self.draft.choose(type_name, code)
        if self.draft.included is False:
            self.draft.go_by_boxes()

    def _spare(self, typed: Mapping[str, T]) -> dict[str, T]:
        inputs = self.schedule.catalog.inputs
        others = {
            name: inputs[name].made_of
            for name in typed
            if name in inputs and name not in self.schedule.inputs
        }
        return {
            name: typed[name]
            for name, parts in others.items()
            if not parts or parts.keys() - self.inputs.keys()
        }


def optional_riders(schedule: Schedule) -> list[Edition]:
    return [rider for rider in schedule.riders if not rider.sheet.is_always_billed]


def unticked_riders(service: ServiceDraft, schedule: Schedule) -> list[Edition]:
    return [rider for rider in optional_riders(schedule) if not service.riders.get(rider.sheet.codes[0])]
