"""One box of the form, as it should now be shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from bill_estimator.rating.problems import Problem

FIGURE, SHORT_FIGURE, DATE, LIST = 96, 64, 104, 128  # widths


@dataclass
class FormBox:
    """A tick box if its value is true or false, a list if it has choices, and otherwise a box to type in."""

    label: str  # no two in a row share one
    value: str | bool
    store: Callable[[str | bool], None] = field(compare=False)  # puts a new value in the draft
    unit: str = ""
    width: int = FIGURE
    placeholder: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)  # labels by key
    is_labelled: bool = True
    is_enabled: bool = True
    is_stop: bool = False  # Enter stops at it
    hint: str = ""  # shown while it has the cursor
    note: str = ""  # how its value was understood
    doubt: str = ""  # why its value may be a slip
    problem: Problem | None = None

    @property
    def is_waiting(self) -> bool:
        return bool(self.problem and self.problem.blank)

    @property
    def error(self) -> str:
        return self.problem.message if self.problem and not self.problem.blank else ""

    @property
    def prompt(self) -> str:
        return self.problem.message if self.problem and self.problem.blank else ""

    @property
    def description(self) -> str:
        """For a screen reader."""
        return self.error or self.doubt or f"{self.prompt} {self.note or self.hint}".strip()


def message_under(boxes: Sequence[FormBox], with_cursor: FormBox | None, trouble: str) -> tuple[str, str]:
    """The one line under a row of boxes, and its look. What is wrong comes before any hint."""
    if errors := [box.error for box in boxes if box.error]:
        return " ".join(errors), "error"
    if trouble:
        return trouble, "alert"
    if doubts := [box.doubt for box in boxes if box.doubt]:
        return " ".join(doubts), "doubt"
    if with_cursor and with_cursor.prompt:
        return with_cursor.description, "alert"
    if prompts := [box.prompt for box in boxes if box.prompt]:
        return prompts[0], "alert"
    if with_cursor and with_cursor.description:
        return with_cursor.description, "hint"
    return next((box.note for box in boxes if box.note), ""), "hint"
