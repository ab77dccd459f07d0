"""The states that an estimate has been through, for Undo and Redo. No Qt here."""

from dataclasses import dataclass, replace
from typing import Generic, TypeVar

State = TypeVar("State")
Customer = TypeVar("Customer")
Place = TypeVar("Place")

MOST_STEPS = 200


@dataclass(frozen=True)
class Step(Generic[State, Customer, Place]):
    state: State
    customer: Customer
    place: Place | None = None  # where the change that led to it was made


class History(Generic[State, Customer, Place]):
    """It reaches back to the last customer only until something is typed for the next one."""

    def __init__(self, state: State, customer: Customer) -> None:
        self._steps: list[Step[State, Customer, Place]] = [Step(state, customer)]
        self._at = 0
        self._typed: str | None = None  # the box's text, while a run of keystrokes goes on
        self._erasing = False

    @property
    def now(self) -> Step[State, Customer, Place]:
        return self._steps[self._at]

    @property
    def can_undo(self) -> bool:
        return self._at > 0

    @property
    def can_redo(self) -> bool:
        return self._at < len(self._steps) - 1

    def begin(self, state: State, customer: Customer, *, worth_keeping: bool) -> None:
        """Another estimate. Unless the one that it replaces is `worth_keeping`, Undo passes over that one."""
        last, earlier = self.now.customer, self._steps[: self._at + 1]
        kept = [step for step in earlier if (step.customer is last) == worth_keeping]
        self._end_with(kept, Step(state, customer))

    def record(self, state: State, place: Place, typed: str | None) -> None:
        """A run of keystrokes in one box is one step, until it turns from adding to erasing."""
        erasing = typed is not None and self._typed is not None and len(typed) <= len(self._typed)
        goes_on = typed is not None and self._typed is not None and (self._erasing or not erasing)
        earlier, customer = self._steps[: self._at if goes_on else self._at + 1], self.now.customer
        own = [step for step in earlier if step.customer is customer]
        self._end_with(own, replace(self.now, state=state, place=place))
        self._typed, self._erasing = typed, erasing

    def end_typing(self) -> None:
        self._typed = None

    def undo(self) -> Place | None:
        """Each of these gives the place of the change."""
        place, self._at, self._typed = self.now.place, self._at - 1, None
        return place

    def redo(self) -> Place | None:
        self._at, self._typed = self._at + 1, None
        return self.now.place

    def _end_with(
        self, earlier: list[Step[State, Customer, Place]], step: Step[State, Customer, Place]
    ) -> None:
        self._steps = [*earlier[-MOST_STEPS:], step]
        self._at, self._typed = len(self._steps) - 1, None
