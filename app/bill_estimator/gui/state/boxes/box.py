"""One box of the form, as it should now be shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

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
    opens_boxes: bool = False  # a tick here asks for the boxes after it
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


class Remark(NamedTuple):
    """What there is to say of a row as a whole."""

    trouble: str = ""
    news: str = ""  # what the form has done by itself


def message_under(boxes: Sequence[FormBox], with_cursor: FormBox | None, remark: Remark) -> tuple[str, str]:
    """The one line under a row of boxes, and its look. What is wrong comes before any hint."""
    if errors := [box.error for box in boxes if box.error]:
        return " ".join(errors), "error"
    if remark.trouble:
        return remark.trouble, "alert"
    if doubts := [f"{box.doubt} {box.note}".strip() for box in boxes if box.doubt]:
        return " ".join(doubts), "doubt"
    if waiting := [box for box in (with_cursor, *boxes) if box and box.is_waiting]:
        is_explained = waiting[0] is with_cursor and not remark.news
        return (
            f"{remark.news} {waiting[0].description if is_explained else waiting[0].prompt}".strip(),
            "alert",
        )
    notes = " ".join(filter(None, (*(box.note for box in boxes), remark.news)))
    return notes or (with_cursor.hint if with_cursor else ""), "hint"
