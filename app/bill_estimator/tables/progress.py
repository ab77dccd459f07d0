"""How far the reading of a file has come, so that it can be shown and stopped."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self, TypeVar

T = TypeVar("T")

_BATCH = 2000


class Cancelled(Exception):
    """Raised by a progress callback, to stop the reading."""


@dataclass(frozen=True)
class Progress:
    report: Callable[[float], None]  # given a share from 0 to 1

    def part(self, start: float, end: float) -> Self:
        """A step that takes the progress of this one from `start` to `end`."""
        return replace(self, report=lambda done: self.report(start + (end - start) * done))

    def shares(self, items: Sequence[T]) -> Iterator[tuple[T, Self]]:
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
