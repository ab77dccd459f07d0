"""What every step of reading a file needs: the clerk's answers, and somewhere to report to."""

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import TypeVar

from bill_estimator.errors import Refused
from bill_estimator.usage.model import Answers, SeenTable, UsageNotice

T = TypeVar("T")

_BATCH = 2000


class NoUsage(Refused):
    """Not damaged, but not usage either. In a zip or a workbook, such a part is passed over."""


@dataclass(frozen=True)
class Job:
    answers: Answers
    report: Callable[[float], None]
    notices: dict[UsageNotice, None] = field(default_factory=dict)  # in order, and each only once
    prefix: str = ""
    tables: list[SeenTable] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # those of the answers' roles that fitted some table
    office_factor: tuple[date, Decimal] | None = None  # the stored heat factor, with its month

    def notice(self, kind: str, text: str) -> None:
        self.notices[UsageNotice(kind, self.prefix + text)] = None

    def part(self, start: float, end: float) -> "Job":
        """A step that takes the progress of this one from `start` to `end`."""
        return replace(self, report=lambda done: self.report(start + (end - start) * done))

    def shares(self, items: Sequence[T]) -> Iterator[tuple[T, "Job"]]:
        """Each item, with an equal part of this step."""
        for index, item in enumerate(items):
            self.report(index / len(items))
            yield item, self.part(index / len(items), (index + 1) / len(items))

    def each(self, items: Sequence[T]) -> Iterator[T]:
        """The items, with progress reported along the way."""
        return chain.from_iterable(self._batches(items))

    def _batches(self, items: Sequence[T]) -> Iterator[Sequence[T]]:
        for start in range(0, len(items), _BATCH):
            self.report(start / len(items))
            yield items[start : start + _BATCH]


@contextmanager
def without_collecting() -> Iterator[None]:
    """A long file makes a million objects and no cycles. Searching them would take a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def never_falling(progress: Callable[[float], None] | None) -> Callable[[float], None]:
    highest = 0.0

    def report(done: float) -> None:
        nonlocal highest
        highest = min(1.0, max(highest, done))
        if progress:
            progress(highest)

    return report


def shown(text: str) -> str:
    """A heading or a tab's name, for a message. A long number could be an account's, so it is cut."""
    short = re.sub(r"\d{2,}(\d{4})", r"…\1", text[:200])
    return f"“{short}”"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(names: Sequence[str]) -> str:
    """The first few of a list that could be long."""
    return ", ".join(names[:6]) + (f" and {len(names) - 6:,} more" if len(names) > 6 else "")
