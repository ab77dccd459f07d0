"""Saying which column is which: what the column chooser shows, and the same answers as `--column`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted
from bill_estimator.tables.formats.rows import Row, letter_of
from bill_estimator.tables.limits import MAX_COLUMNS
from bill_estimator.tables.messages import shown
from bill_estimator.tables.units import words_of

UNUSED = "unused"
SAMPLE_ROWS = 5

_MOST_LISTED = 30


@dataclass(frozen=True, repr=False)
class SeenColumn:
    """As the column chooser shows it."""

    index: int
    heading: str
    cells: tuple[str, ...]  # the first few
    role: str

    @property
    def letter(self) -> str:
        return letter_of(self.index)


def sample_columns(header: Sequence[str], rows: Sequence[Row], roles: Mapping[int, str]) -> list[SeenColumn]:
    """Less the columns that have no heading, nothing in these rows and no role."""
    top, first = Row(0, list(header)), rows[:SAMPLE_ROWS]
    width = min(max(len(row.cells) for row in (top, *first)), MAX_COLUMNS)
    columns = (
        SeenColumn(at, top.cell(at), tuple(row.cell(at) for row in first), roles.get(at, UNUSED))
        for at in range(width)
    )
    return [each for each in columns if each.heading or any(each.cells) or each.role != UNUSED]


def roles_given(answers: Iterable[str], header: Sequence[str], roles: Iterable[str]) -> dict[int, str]:
    """Answers such as `date=B` and `usage=Total kWh`, as roles by column."""
    known, given = list(roles), {}
    for answer in answers:
        role, name = role_and_name(answer, known)
        found = columns_named(name, header)
        if len(found) != 1:
            columns = [column_name(at, text) for at, text in enumerate(header[:_MOST_LISTED])]
            cause = "More than one column is" if found else "No column is"
            raise Refused(f"{cause} called {quoted(name)}. Give the letter of one: {', '.join(columns)}.")
        given[found[0]] = role
    return given


def role_and_name(answer: str, roles: Iterable[str]) -> tuple[str, str]:
    known = {role.lower(): role for role in (*roles, UNUSED)}
    role, _, name = (part.strip() for part in answer.partition("="))
    if role.lower() not in known or not name:
        listed = ", ".join(known.values())
        raise Refused(f"{quoted(answer)} must be ROLE=COLUMN, as in date=B. The roles are {listed}.")
    return known[role.lower()], name


def columns_named(name: str, header: Sequence[str]) -> list[int]:
    """By heading, or else by letter."""
    words = words_of(name)
    headed = [at for at, text in enumerate(header) if words and words_of(text) == words]
    return headed or [at for at in range(len(header)) if letter_of(at) == name.upper()]


def column_name(index: int, heading: str) -> str:
    return f"{letter_of(index)} {shown(heading)}" if heading else letter_of(index)
