"""What every step of reading a file needs: the clerk's answers, and somewhere to report to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, tzinfo
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.tables.messages import some
from bill_estimator.tables.progress import Progress
from bill_estimator.usage.model import Answers, SeenTable, UsageNotice

# More bad lines than one in this many are not slips: the table has been misunderstood.
_TOLERATED = 5


class NoUsage(Refused):
    """Not damaged, but not usage either. In a zip or a workbook, such a part is passed over."""


class BadLine(NamedTuple):
    line: int
    fault: str  # as in "ends before it begins". It never quotes a cell, which could hold a name

    def __str__(self) -> str:
        return f"Line {self.line} {self.fault}."


class BadLines(Refused):
    """The table may still be read without them."""

    def __init__(self, lines: Sequence[BadLine]) -> None:
        super().__init__(str(lines[0]))
        self.lines = lines


@dataclass(frozen=True)
class Job(Progress):
    answers: Answers
    zone: tzinfo  # the provider's
    water_unit: str  # what the provider bills water in
    office_factor: tuple[date, Decimal] | None  # the stored heat factor, with its month
    tables: list[SeenTable]
    notices: dict[UsageNotice, None] = field(default_factory=dict)  # in order, and each only once
    prefix: str = ""
    heeded: set[str] = field(default_factory=set)  # those of the answers' roles that fitted some table

    def notice(self, kind: str, text: str) -> None:
        self.notices[UsageNotice(kind, self.prefix + text)] = None

    def leave_out(self, bad: Sequence[BadLine], among: int) -> None:
        """Names the bad lines, or refuses the file if they are too many of the `among` that it has."""
        if bad and len(bad) > min(max(1, among // _TOLERATED), among - 1):
            raise Refused(f"{self.prefix}{bad[0]}")
        by_fault: dict[str, dict[str, None]] = {}
        for line, fault in bad:
            by_fault.setdefault(fault, {})[str(line)] = None
        for fault, (first, *others) in by_fault.items():
            also = f" The same goes for line {some(others)}." if others else ""
            self.notice("left_out", f"Line {first} {fault}, and is left out.{also}")
