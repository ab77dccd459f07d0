"""What every step of reading a file needs: the clerk's answers, and somewhere to report to."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.tables.progress import Progress
from bill_estimator.usage.model import Answers, SeenTable, UsageNotice


class NoUsage(Refused):
    """Not damaged, but not usage either. In a zip or a workbook, such a part is passed over."""


@dataclass(frozen=True)
class Job(Progress):
    answers: Answers
    notices: dict[UsageNotice, None] = field(default_factory=dict)  # in order, and each only once
    prefix: str = ""
    tables: list[SeenTable] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # those of the answers' roles that fitted some table
    office_factor: tuple[date, Decimal] | None = None  # the stored heat factor, with its month

    def notice(self, kind: str, text: str) -> None:
        self.notices[UsageNotice(kind, self.prefix + text)] = None


from bill_estimator.tables.progress import without_collecting as without_collecting  # noqa: E402
