"""What each column of a table is taken for: as the clerk has said, or else by its heading and its cells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from bill_estimator.tables.amounts import is_figure, is_missing
from bill_estimator.tables.formats.rows import Row, letter_of
from bill_estimator.tables.headings import ROLES, USED_FIGURES, Heading, Topic, topic_of
from bill_estimator.tables.questions import Question
from bill_estimator.tables.roles import UNUSED, columns_named, role_and_name, roles_given
from bill_estimator.tables.units import unit_in
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import SeenTable
from bill_estimator.usage.table import choosing

_IN_TABLE = re.compile(r"[0-9]+:[A-Za-z]+")
_ENOUGH = 200


def said_roles(number: int, header: Sequence[str], job: Job) -> dict[int, str]:
    """The clerk's answers that fit this table. `2:C` is column C of the second table, and of no other."""
    letters = {f"{number}:{letter_of(at)}": at for at in range(len(header))}
    said: dict[int, str] = {}
    for answer in job.answers.roles:
        role, name = role_and_name(answer, ROLES)
        if name.upper() in letters:
            said[letters[name.upper()]] = role
        elif not _IN_TABLE.fullmatch(name) and columns_named(name, header):
            said |= roles_given([answer], header, ROLES)
        else:
            continue
        job.heeded.add(answer)
    return said


def by_contents(heading: Heading, sample: Sequence[Row]) -> Heading:
    """Units can be the name of the unit or the number of them, and Flow a direction or an amount of water."""
    if heading.topic != "unit" and heading.words != "flow":
        return heading
    cells = [cell for row in sample if not is_missing(cell := row.cell(heading.column))]
    if not all(re.fullmatch(r"-?[0-9.,]*", cell) for cell in cells):
        return heading
    return replace(heading, topic="unknown" if heading.words in ("unit", "units") else _topic(heading))


def _topic(heading: Heading) -> Topic:
    return "usage" if heading.words == "flow" else topic_of(re.sub(r" (units?|uom)\b.*", "", heading.words))


def figure_cells(heading: Heading, rows: Sequence[Row]) -> list[str]:
    """The first few, if the column holds figures."""
    cells = (cell for row in rows if (cell := row.cell(heading.column)) and not is_missing(cell))
    return [cell for cell in islice(cells, _ENOUGH) if is_figure(cell)]


def with_figure_roles(
    headings: list[Heading], numeric: Sequence[Heading], read: choosing.Read, seen: SeenTable, job: Job
) -> tuple[list[Heading], Question | None]:
    """`numeric` are the columns that could be usage. A role that the clerk has given is not guessed again."""
    said = {each.role for each in headings if each.said}
    free = [each for each in numeric if not each.said]
    roles: choosing.Roles = {}
    question = None
    try:
        if free and not said & {"usage", "part"}:
            roles = _usage_roles(headings, free, read, job.answers.column)
    except choosing.Doubt as doubt:
        question = _question(doubt, read, seen)
    usage = [*roles, *(each for each in headings if each.role in ("usage", "part"))]
    free = [each for each in free if each not in roles]
    if "exported" not in said:
        roles |= choosing.export_roles(free, usage, read)
    is_power = any(each.topic == "demand" for each in usage)
    if "demand" not in said and not is_power:
        roles |= choosing.demand_roles(free)
    headings = [replace(each, role=roles.get(each, each.role)) for each in headings]
    return (headings if "unit" in said else _with_unit_roles(headings, question is not None)), question


def _usage_roles(
    headings: list[Heading], free: list[Heading], read: choosing.Read, answer: str
) -> choosing.Roles:
    if answer:
        return choosing.answered_roles(answer, free, read)
    return choosing.usage_roles(free, [each.column for each in headings if each.topic == "unit"], read)


def unit_column(heading: Heading, columns: Sequence[Heading]) -> Heading | None:
    """Of the columns of units, the one for this figure: the next after it, or else the last before."""
    after = [each for each in columns if each.column > heading.column]
    return after[0] if after else columns[-1] if columns else None


def _with_unit_roles(headings: list[Heading], in_doubt: bool) -> list[Heading]:
    columns = [each for each in headings if each.topic == "unit" and each.role == UNUSED and not each.said]
    used = [each for each in headings if each.role in USED_FIGURES]
    used = [each for each in used if each.role != "demand"] or used
    # Beside several columns of usage, a column of units can describe any of them.
    alone = sum(each.topic == "usage" for each in headings) <= 1
    needed = [unit_column(each, columns) for each in used if alone or not unit_in(each.words)]
    chosen = columns if in_doubt else needed
    return [replace(each, role="unit") if each in chosen else each for each in headings]


def _question(doubt: choosing.Doubt, read: choosing.Read, seen: SeenTable) -> Question:
    options = {each.letter: f"Column {each.name}" for each in doubt.among}
    seen.choices = {each.letter: {each.in_file: "usage"} for each in doubt.among}
    if parts := choosing.addable([each for each in doubt.among if each.topic == "usage"], read):
        options[choosing.ADD_UP] = f"Columns {', '.join(each.letter for each in parts)} added together"
        seen.choices[choosing.ADD_UP] = {each.in_file: "part" for each in parts}
    return Question("column", f"{doubt.cause} Which column is it?", options)
