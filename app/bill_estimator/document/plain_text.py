"""A document as plain text, for a terminal or an e-mail."""

import re
import textwrap
from collections.abc import Iterator

from bill_estimator.document import languages
from bill_estimator.document.model import APART, Document, Row, Table
from bill_estimator.phrases import ENGLISH, Translation, render, say

_WIDTH = 78
_LEAST_LABEL = 30
_INDENTS = {"line": "  ", "subtotal": "  ", "note": "    ", "notice": "* "}
_UNBROKEN = "\0"  # stands for a space at which no line may break
_BEFORE_A_SIGN = re.compile(r" (?=[-=+@])")
_FORMULA = re.compile(r"""^(\s*)(?=["'\s]*[-=+@])""")


def as_text(document: Document, translation: Translation | None = None, *, is_estimate: bool = True) -> str:
    if translation is None:
        translation = languages.translation("en") if is_estimate else ENGLISH
    customer = document.customer
    heading = (
        document.title if document.shows_title else "",
        say("Estimate, not a bill") if is_estimate else "",
        say("No. {number}", number=document.number) if document.number else "",
        *document.subtitles,
    )
    lines = [render(each, translation) for each in heading if each]
    lines += [_as_words(line) for each in (customer.name, customer.address) for line in each.splitlines()]
    if customer.account:
        lines.append(_one_line(say("Account {account}", account=customer.account).render(translation)))
    for block in document.body:
        if isinstance(block, Table):
            lines += ["", *_table(block, translation)]
    return "\n".join(line.rstrip() for line in lines) + "\n"


def _table(table: Table, translation: Translation) -> Iterator[str]:
    cells = [_texts(row, translation) for row in table.rows]
    count = max(map(len, cells)) - 1
    widths = [max(len(row[-at]) for row in cells if len(row) > at) + 2 for at in range(count, 0, -1)]
    full = max(_WIDTH, sum(widths) + _LEAST_LABEL)
    for number, (row, texts) in enumerate(zip(table.rows, cells, strict=True)):
        if number and row.look in ("heading", "sum", "warning"):
            yield ""
        right = "".join(
            text.rjust(width) for text, width in zip(texts[1:], widths[count - len(texts) + 1 :], strict=True)
        )
        if row.has_working and not texts[1]:  # its label can have the room
            right = right[-widths[-1] :]
        yield from _row(row, texts[0], right, full)
        if row.aside and row.look != "line":
            yield from _row(Row("note", ()), _one_line(render(row.aside, translation)), "", full)


def _texts(row: Row, translation: Translation) -> list[str]:
    """A line's aside goes in brackets after its label."""
    label, *cells = (render(cell, translation) for cell in row.cells)
    if row.aside and row.look == "line":
        label = f"{label} ({render(row.aside, translation)})"
    if row.look == "shares":
        label = label.replace(" ", _UNBROKEN).replace(APART, "   ")
    return [_one_line(text) for text in (label, *cells)]


def _row(row: Row, label: str, right: str, width: int) -> Iterator[str]:
    indent = _INDENTS.get(row.look, "")
    room = width - len(right)
    wrapper = textwrap.TextWrapper(room, indent, " " * len(indent), break_on_hyphens=False)
    # A sign stays with the word before it, so that "+$6.57" does not start a line.
    lines = wrapper.wrap(_BEFORE_A_SIGN.sub(_UNBROKEN, label)) or [""]
    lines = [_as_words(line.replace(_UNBROKEN, " ")) for line in lines]
    yield from lines[:-1]
    yield lines[-1].ljust(room) + right


def _one_line(text: str) -> str:
    return " ".join(text.splitlines()).replace("\t", " ")


def _as_words(line: str) -> str:
    """Pasted in a spreadsheet, a line that starts like a formula is run. A tab starts another cell."""
    return _FORMULA.sub(r"\1· ", line.replace("\t", " "))
