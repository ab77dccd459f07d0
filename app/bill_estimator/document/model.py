"""What a printout says, apart from how it is drawn. Screen, paper and plain text all show this."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from bill_estimator.figures import money
from bill_estimator.phrases import Phrase, Wording, say
from bill_estimator.rating.estimate import Customer
from bill_estimator.rating.notes import ELIGIBILITY, LIKELY_SLIP, Notice
from bill_estimator.tariff.catalog import Utility

Look = Literal[
    "columns", "heading", "line", "note", "subtotal", "sum", "total", "lead", "warning", "notice", "box"
]


@dataclass(frozen=True)
class Row:
    """The first cell takes the room that is left. The others fill the table's last columns, flush right."""

    look: Look
    cells: tuple[Wording, ...]
    utility: Utility | None = None
    flagged: bool = False  # its last cell calls for attention
    keep: bool = False  # never the last row on a page
    aside: Wording = ""  # small print after a heading
    key: str = ""  # on screen: the name of the charge that is typed in this row


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Series:
    label: Phrase
    utility: Utility | None
    values: tuple[Decimal, ...]


@dataclass(frozen=True)
class Chart:
    """Stacked bars. A bar whose total is not known is left empty."""

    labels: tuple[Wording, ...]
    series: tuple[Series, ...]
    known: tuple[bool, ...]


Block = Table | Chart


@dataclass(frozen=True)
class Share:
    """One utility's part of an answer's figure."""

    utility: Utility | None
    amount: Decimal


@dataclass(frozen=True)
class Answer:
    """What the customer asked to know. A printout opens with it, and the window's total bar shows it."""

    sentence: Wording  # it leads up to the figure, or is whole where there is none
    figure: Wording = ""  # the largest on the page
    under: tuple[Wording, ...] = ()  # sentences that go with the figure, such as its range
    warnings: tuple[Wording, ...] = ()  # what it must not be read without
    shares: tuple[Share, ...] = ()
    caption: str = ""  # the sentence in two or three words, where the screen has no room for more

    @property
    def table(self) -> Table:
        rows = [Row("total", (self.sentence, self.figure)) if self.figure else Row("lead", (self.sentence,))]
        rows += [Row("line", (text,)) for text in self.under]
        rows += [Row("warning", (text,)) for text in self.warnings]
        return Table(tuple(together(rows)))


@dataclass(frozen=True)
class Document:
    title: Phrase
    provider: str
    details: tuple[Phrase, ...]  # the lines under the title
    customer: Customer
    blocks: tuple[Block, ...]
    slips: tuple[Phrase, ...] = ()  # never printed: the clerk is asked about them before it is handed over
    answer: Answer | None = None  # a rate sheet, for one, has none
    number: str = ""  # the short number that finds the estimate again: `1221-K7F`

    @property
    def body(self) -> tuple[Block, ...]:
        """The answer, then the working."""
        return (self.answer.table, *self.blocks) if self.answer else self.blocks


def utility_name(utility: Utility | None) -> Phrase:
    return say(utility.capitalize()) if utility else say("Other items")


def amount(value: Decimal | None) -> Wording:
    return say("not set") if value is None else money(value)


def together(rows: Sequence[Row]) -> list[Row]:
    """Rows that a page break should not part."""
    return [*(replace(row, keep=True) for row in rows[:-1]), *rows[-1:]]


def prose(look: Look, texts: Iterable[Wording]) -> tuple[Table, ...]:
    rows = tuple(Row(look, (text,)) for text in texts)
    return (Table(rows),) if rows else ()


def slips(notices: Iterable[Notice]) -> tuple[Phrase, ...]:
    return tuple(notice.text for notice in notices if notice.kind == LIKELY_SLIP)


def customer_notices(notices: Iterable[Notice]) -> list[Phrase]:
    """The small print. A warning about eligibility is no small print: it stands by the total."""
    return [notice.text for notice in notices if notice.concerns_customer and notice.kind != ELIGIBILITY]


def warnings(notices: Iterable[Notice]) -> list[Phrase]:
    return [notice.text for notice in notices if notice.kind == ELIGIBILITY]
