"""A document as plain text, for a terminal or an e-mail."""

import re
import textwrap
from collections.abc import Iterator

from bill_estimator.document.model import Document, Row, Table
from bill_estimator.phrases import ENGLISH, Translation, render, say

_WIDTH = 78
_LEAST_LABEL = 30
_INDENTS = {"line": "  ", "subtotal": "  ", "note": "    ", "notice": "* "}
_BEFORE_A_SIGN = re.compile(r" (?=[-=+@])")
_FORMULA = re.compile(r"""^(\s*)(?=["'\s]*[-=+@])""")


def as_text(document: Document, translation: Translation = ENGLISH, *, is_estimate: bool = True) -> str:
    customer = document.customer
    heading = (document.title, *([say("Estimate, not a bill")] if is_estimate else []), *document.details)
    heading += (say("No. {number}", number=document.number),) if document.number else ()
    lines = [render(each, translation) for each in heading]
    lines += [_as_words(line) for each in (customer.name, customer.address) for line in each.splitlines()]
    if customer.account:
        lines.append(_one_line(say("Account {account}", account=customer.account).render(translation)))
    for block in document.body:
        if isinstance(block, Table):
            lines += ["", *_table(block, translation)]
    return "\n".join(line.rstrip() for line in lines) + "\n"


def _table(table: Table, translation: Translation) -> Iterator[str]:
    cells = [[_one_line(render(cell, translation)) for cell in row.cells] for row in table.rows]
    count = max(map(len, cells)) - 1
    widths = [max(len(row[-at]) for row in cells if len(row) > at) + 2 for at in range(count, 0, -1)]
    full = max(_WIDTH, sum(widths) + _LEAST_LABEL)
    for number, (row, texts) in enumerate(zip(table.rows, cells, strict=True)):
        if number and row.look in ("heading", "sum", "total", "warning"):
            yield ""
        right = "".join(
            text.rjust(width) for text, width in zip(texts[1:], widths[count - len(texts) + 1 :], strict=True)
        )
        yield from _row(row, texts[0], right, full, translation)


def _row(row: Row, label: str, right: str, width: int, translation: Translation) -> Iterator[str]:
    indent = _INDENTS.get(row.look, "")
    room = width - len(right)
    wrapper = textwrap.TextWrapper(room, indent, " " * len(indent), break_on_hyphens=False)
    # A sign stays with the word before it, so that "+$6.57" does not start a line.
    lines = wrapper.wrap(_BEFORE_A_SIGN.sub("\0", label)) or [""]
    lines = [_as_words(line.replace("\0", " ")) for line in lines]
    yield from lines[:-1]
    yield lines[-1].ljust(room) + right
    if row.aside:
        yield _as_words(_INDENTS["note"] + _one_line(render(row.aside, translation)))


def _one_line(text: str) -> str:
    return " ".join(text.splitlines()).replace("\t", " ")


def _as_words(line: str) -> str:
    """Pasted in a spreadsheet, a line that starts like a formula is run. A tab starts another cell."""
    return _FORMULA.sub(r"\1· ", line.replace("\t", " "))
