"""Why an estimate cannot be rated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import listed

Part = Literal["estimate", "service", "charges", "other item"]


@dataclass(frozen=True)
class Problem:
    field: str  # its name in the estimate file; `lamps.low_custom` for one of several counts
    message: str  # a whole sentence in the form's words
    blank: bool = False  # nothing is wrong yet: the box is waiting to be filled
    part: Part = "service"
    index: int = 0

    def __str__(self) -> str:
        numbered = f"{self.part} {self.index + 1}" if self.part in ("service", "other item") else self.part
        place = self.field if self.part == "estimate" else f"{numbered}, {self.field}"
        return f"{place}: {self.message}"


class Unratable(Refused):
    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(listed(problems))
        self.problems = tuple(problems)


def refusal(field: str, message: str, *, blank: bool = False) -> Unratable:
    return Unratable([Problem(field, message, blank)])
