"""Which columns of a table hold usage, generation and demand."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.usage.job import Job, NoUsage
from bill_estimator.usage.model import Question, Utility
from bill_estimator.usage.series import Channel, only_rises
from bill_estimator.usage.table.amounts import Amount
from bill_estimator.usage.table.headings import Heading, flow_in
from bill_estimator.usage.units import Unit, unit_in, utility_in

Values = Callable[[Heading], list[Amount | None]]

ADD_UP = "sum"
_PART = re.compile(r"\b(peak|shoulder|offpeak|onpeak|tier|block|night)\b")
_GROSS = re.compile(r"\b(generat\w+|gen|solar|pv|produc\w+)\b")
# A ccf of gas holds about a therm, so that one test serves for every pair of units.
_ALIKE = (Decimal("0.85"), Decimal("1.2"))


class Choice(NamedTuple):
    figure: Channel
    headings: list[Heading]  # more than one are added together


def chosen(numeric: Sequence[Heading], values: Values, job: Job) -> list[Choice]:
    """`numeric` are the columns that hold figures and are no part of the date."""
    exports = [each for each in numeric if each.role == "export"]
    demands = [each for each in numeric if each.role == "demand"]
    usage = _answered(numeric, job) or _usage(numeric, values, bool(exports or demands), job)
    used = [heading for headings in usage for heading in headings]
    choices = [Choice("net" if flow_in(each[0].words) == "net" else "usage", each) for each in usage]
    if export := _export([each for each in exports if each not in used], job):
        choices.append(Choice("kwh_exported", [export]))
    if demand := _demand([each for each in demands if each not in used], job):
        choices.append(Choice("kw", [demand]))
    return choices


def _answered(numeric: Sequence[Heading], job: Job) -> list[list[Heading]]:
    name = job.answers.column
    if not name:
        return []
    if name == ADD_UP and (parts := _addable([each for each in numeric if each.role == "usage"])):
        return [parts]
    named = [each for each in numeric if each.answers_to(name)]
    named = named or [each for each in numeric if each.letter == name.upper()]
    if len(named) != 1:
        raise _question("No one column of figures has the name that was given.", numeric)
    return [named]


def _usage(numeric: Sequence[Heading], values: Values, has_others: bool, job: Job) -> list[list[Heading]]:
    candidates = [each for each in numeric if each.role == "usage"]
    if not candidates:
        return [] if has_others else [[_unnamed(numeric, values)]]
    candidates = [each for each in candidates if flow_in(each.words) != "net"] or candidates
    candidates = [each for each in candidates if not _restates_another(each, candidates, values)]
    by_utility: dict[Utility | None, list[Heading]] = {}
    for each in candidates:
        by_utility.setdefault(_utility(each), []).append(each)
    groups = [_without_parts(group) for group in by_utility.values()]
    # The clerk is asked for one unit, which cannot serve for two utilities.
    bare = [each for each in candidates if not _has_unit(each, values)]
    doubtful = len(bare) > 1 or any(not _utility(each) for each in bare)
    if any(len(group) > 1 for group in groups) or (doubtful and len(groups) > 1):
        raise _question("More than one column could be the usage.", candidates)
    if len(groups[0]) == len(candidates) == 1 and _PART.search(candidates[0].words):
        job.notice("column", "The only usage column is headed as part of the usage, such as on-peak.")
    return groups


def _unnamed(numeric: Sequence[Heading], values: Values) -> Heading:
    unknown = [each for each in numeric if each.role == "unknown"]
    registers = [each for each in numeric if each.role == "register"]
    open_to_doubt = [each for each in registers if not only_rises(_figures(each, values))]
    open_to_doubt += [each for each in numeric if each.words == "amount"]
    if len(unknown) == 1 and not registers and not open_to_doubt:
        return unknown[0]
    if unknown or open_to_doubt:
        raise _question("No column is headed as usage.", unknown + open_to_doubt)
    if registers:
        raise NoUsage("It has the numbers on the meter's dials, but no column of usage. Add one.")
    raise NoUsage("It has dates, but no column of usage.")


def _figures(heading: Heading, values: Values) -> list[Decimal]:
    return [amount.value for amount in values(heading) if amount]


def _has_unit(heading: Heading, values: Values) -> bool:
    return bool(unit_in(heading.words)) or any(amount and amount.unit for amount in values(heading))


def _utility(heading: Heading) -> Utility | None:
    unit = unit_in(heading.words)
    return (unit and unit.utility) or utility_in(heading.words)


def _restates_another(heading: Heading, candidates: Sequence[Heading], values: Values) -> bool:
    """Whether the column is only another's usage over again, in a unit that is further from the bill's."""
    unit = unit_in(heading.words)
    for other in candidates:
        better = unit_in(other.words)
        if not unit or not better or _distance(better) >= _distance(unit):
            continue
        if len({_utility(heading), _utility(other)} - {None}) > 1:
            continue
        if (unit.utility == "electric") == (better.utility == "electric"):
            mine = sum(_figures(heading, values), ZERO) * unit.size
            theirs = sum(_figures(other, values), ZERO) * better.size
            if mine * _ALIKE[0] <= theirs <= mine * _ALIKE[1]:
                return True
    return False


def _distance(unit: Unit) -> tuple[bool, bool]:
    return unit.measure in ("volume", "liquid"), unit.size != 1


def _without_parts(group: list[Heading]) -> list[Heading]:
    """On-peak and off-peak columns give way to their total. Their hours are another utility's."""
    wholes = [each for each in group if not _PART.search(each.words)]
    return wholes if len(wholes) == 1 else group


def _addable(headings: Sequence[Heading]) -> list[Heading]:
    parts = [each for each in headings if each.role == "usage" and not re.search("total|net", each.words)]
    alike = len({(unit_in(each.words), _utility(each)) for each in parts}) == 1
    return parts if alike and len(parts) > 1 else []


def _question(cause: str, headings: Sequence[Heading]) -> Question:
    options = {each.letter: each.label for each in headings}
    if parts := _addable(headings):
        options[ADD_UP] = f"Columns {', '.join(each.letter for each in parts)} added together"
    return Question("column", f"{cause} Which column is it?", options)


def _export(headings: list[Heading], job: Job) -> Heading | None:
    """What the panels made counts only where the file does not say how much of it left the house."""
    sent = _without_parts([each for each in headings if not _GROSS.search(each.words)] or headings)
    if len(sent) > 1:
        letters = " and ".join(each.letter for each in sent[:2])
        raise Refused(f"Columns {letters} could both be the energy sent to the grid. Remove one of them.")
    if sent and _GROSS.search(sent[0].words):
        job.notice("generation", "The column of generation is taken as energy sent to the grid.")
    return sent[0] if sent else None


def _demand(headings: list[Heading], job: Job) -> Heading | None:
    # Billing demand has the other utility's ratchets and minimums in it.
    measured = _without_parts([each for each in headings if "bill" not in each.words] or headings)
    if len(measured) > 1:
        job.notice("left_out", "More than one column could be the demand, so none of them is used.")
    return measured[0] if len(measured) == 1 else None
