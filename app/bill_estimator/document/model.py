"""What a printout says, apart from how it is drawn. Screen, paper and plain text all show this."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from bill_estimator.figures import dollars, money
from bill_estimator.phrases import Phrase, Wording, joined, say
from bill_estimator.rating.estimate import Customer
from bill_estimator.rating.notes import CARRIED_FORWARD, ELIGIBILITY, LIKELY_SLIP, Notice
from bill_estimator.tariff.catalog import Utility

APART = "\t"  # between the members of a row of shares

Look = Literal[
    "answer",
    "shares",
    "under",
    "fine",
    "section",
    "columns",
    "heading",
    "line",
    "note",
    "subtotal",
    "sum",
    "lead",
    "warning",
    "notice",
    "box",
]


@dataclass(frozen=True)
class Row:
    """The first cell takes the room that is left. The others fill the table's last columns, flush right."""

    look: Look
    cells: tuple[Wording, ...]
    utility: Utility | None = None
    flagged: bool = False  # its last cell calls for attention
    has_working: bool = False  # the cells before its last only show how that comes about
    keep: bool = False  # never the last row on a page
    aside: Wording = ""  # a few words after the first cell, in smaller type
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
    is_rough: bool = False  # its shares are in whole dollars

    @property
    def table(self) -> Table:
        rows = [Row("answer", (self.sentence, self.figure) if self.figure else (self.sentence,))]
        if len(self.shares) > 1:
            written = dollars if self.is_rough else money
            shares = [
                say("{label} {value}", label=utility_name(each.utility), value=written(each.amount))
                for each in self.shares
            ]
            rows.append(Row("shares", (joined(shares, APART),)))
        rows += [Row("under", (text,)) for text in self.under]
        rows += [Row("warning", (text,)) for text in self.warnings]
        return Table(tuple(together(rows)))


@dataclass(frozen=True)
class Document:
    title: Phrase
    provider: str
    details: tuple[Phrase, ...]  # what it is for, and whose rates it uses
    customer: Customer
    blocks: tuple[Block, ...]
    slips: tuple[Phrase, ...] = ()  # never printed: the clerk is asked about them before it is handed over
    answer: Answer | None = None  # a rate sheet, for one, has none
    number: str = ""  # the short number that finds the estimate again: `1221-K7F`
    shows_title: bool = True  # a bill's answer says all that its title would

    @property
    def subtitles(self) -> tuple[Phrase, ...]:
        """Nothing comes between a title and an answer."""
        return () if self.answer else self.details

    @property
    def body(self) -> tuple[Block, ...]:
        """All that follows the title: the answer, what it is for, and then the working."""
        if not self.answer:
            return self.blocks
        details = prose("fine", [joined(self.details, " · ")] if self.details else [])
        return (self.answer.table, *details, *self.blocks)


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
    return [
        notice.gist if notice.gist and notice.kind == CARRIED_FORWARD else notice.text
        for notice in notices
        if notice.concerns_customer and notice.kind != ELIGIBILITY
    ]


def warnings(notices: Iterable[Notice]) -> list[Phrase]:
    return [notice.text for notice in notices if notice.kind == ELIGIBILITY]
