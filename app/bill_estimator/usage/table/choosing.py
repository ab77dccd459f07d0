"""Which columns of a table hold usage, exports and demand. Where that is not plain, the clerk is asked."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby, permutations
from operator import itemgetter

from bill_estimator.figures import ZERO
from bill_estimator.parsing.units import Unit, Utility
from bill_estimator.tables.headings import (
    IMPORT,
    TIERS,
    TIMES_OF_USE,
    USAGE,
    Heading,
    any_word,
    flow_in,
    part_in,
)
from bill_estimator.tables.roles import columns_named
from bill_estimator.tables.units import unit_in, utility_in
from bill_estimator.usage.series import only_rises
from bill_estimator.usage.table.figures import Figures

Read = Callable[[Heading], Figures]
Roles = dict[Heading, str]

ADD_UP = "sum"
# A ccf of gas holds about a therm, so that one test serves for every pair of units.
_ALIKE = (Decimal("0.85"), Decimal("1.2"))
_SAME = Decimal("0.01")
_ENOUGH = 2000  # rows
_MOST_COMPARED = 20  # columns, each with every other
_FILLER = any_word(
    r"total|active|real|interval|meter(ed)?|channel|grid|utility|customer|power|to|by|in|tou|\d"
)
_PACE = re.compile(r"\b(hourly|daily|monthly|interval|\d+ ?(min\w*|h(ou)?r))\b")


class Doubt(Exception):
    """No rule settles which column is the usage."""

    def __init__(self, cause: str, among: Sequence[Heading]) -> None:
        self.cause, self.among = cause, among


def usage_roles(numeric: Sequence[Heading], unit_columns: Sequence[int], read: Read) -> Roles:
    """`numeric` are the columns of figures that have no role yet."""
    candidates = [each for each in numeric if each.topic == "usage"]
    if not candidates:
        return _without_usage(numeric, read)
    candidates = [each for each in candidates if not _restates_another(each, candidates, read)]
    by_utility: dict[Utility | None, list[Heading]] = {}
    for each in candidates:
        by_utility.setdefault(_utility(each), []).append(each)
    groups = [_one_figure(_nearest_the_meter(group), read) for group in by_utility.values()]
    # The clerk is asked for one unit, which cannot serve for two utilities.
    bare = [each for each in candidates if not _unit(each, read) and each.column + 1 not in unit_columns]
    doubtful = len(groups) > 1 and (len(bare) > 1 or any(not _utility(each) for each in bare))
    if doubtful or not all(groups):
        raise Doubt("More than one column could be the usage.", candidates)
    return {each: "part" if len(group) > 1 else "usage" for group in groups for each in group}


def answered_roles(name: str, numeric: Sequence[Heading], read: Read) -> Roles:
    """For the answer to a `Doubt`: a column's heading or letter, or `sum`."""
    if name == ADD_UP and (parts := addable([each for each in numeric if each.topic == "usage"], read)):
        return dict.fromkeys(parts, "part")
    header = [""] * (max(each.in_file for each in numeric) + 1)
    for each in numeric:
        header[each.in_file] = each.text
    named = [each for each in numeric if each.in_file in columns_named(name, header)]
    if len(named) == 1:
        return {named[0]: "usage"}
    if name == ADD_UP:
        raise Doubt("The columns are not parts of one figure, so they cannot be added.", numeric)
    raise Doubt("No one column of figures has the name that was given.", numeric)


def export_roles(numeric: Sequence[Heading], usage: Sequence[Heading], read: Read) -> Roles:
    """What the panels made counts only where the file does not say how much of it left the house."""
    exports = [each for each in numeric if each.topic == "export"]
    sent = [each for each in exports if flow_in(each.words) == "kwh_exported"]
    # Net usage has the exports taken off already, and they must not be credited twice.
    is_net = any(flow_in(each.words) == "net" for each in usage)
    if not exports or is_net or (not sent and any(min(read(each).values, default=0) < 0 for each in usage)):
        return {}
    return dict.fromkeys(_one_figure(sent or exports, read), "exported")


def demand_roles(numeric: Sequence[Heading]) -> Roles:
    demands = [each for each in numeric if each.topic == "demand"]
    # Billing demand has the other utility's ratchets and minimums in it.
    measured = [each for each in demands if not re.search(r"bill|\b(min(imum)?|avg|average)\b", each.words)]
    found = measured or demands
    if all(part_in(each.words) for each in found):
        return dict.fromkeys(found, "demand")  # the greatest of them is the whole demand
    wholes = [each for each in found if not part_in(each.words)]
    return {wholes[0]: "demand"} if len(wholes) == 1 else {}


def addable(headings: Sequence[Heading], read: Read) -> list[Heading]:
    """Those that are parts of one figure, if there are such. Adding any others would count usage twice."""
    parts = [each for each in headings if not re.search(r"\b(total|net)\b", each.words)]
    kinds = {
        (_unit(each, read), _utility(each), _distance(each), bool(TIERS.search(each.words)), *_pace(each))
        for each in parts
    }
    if len(parts) < 2 or len(kinds) > 1 or len({each.words for each in parts}) < len(parts):
        return []
    if all(part_in(each.words) for each in parts):
        return parts
    return [] if counts_twice(parts, read) or any(part_in(each.words) for each in parts) else parts


def counts_twice(parts: Sequence[Heading], read: Read) -> bool:
    """Whether the figures show that one of the columns is the others over again."""
    total = sum(read(each).total for each in parts)
    is_total = any(len(read(each).values) > 1 and 2 * read(each).total == total != 0 for each in parts)
    return is_total or any(_is_coarser(one, other, read) for one, other in permutations(parts, 2))


def _without_usage(numeric: Sequence[Heading], read: Read) -> Roles:
    """Where no column is headed as usage."""
    if any(each.topic in ("demand", "export") for each in numeric):
        return _power_as_usage([each for each in numeric if each.topic == "demand"])
    unknown = _finest([each for each in numeric if each.topic == "unknown"], read)
    registers = [each for each in numeric if each.topic == "register"]
    open_to_doubt = [each for each in registers if not only_rises(read(each).values)]
    open_to_doubt += [each for each in numeric if each.words == "amount"]
    if len(unknown) == 1 and not registers and not open_to_doubt:
        return {unknown[0]: "usage"}
    if unknown or open_to_doubt:
        raise Doubt("No column is headed as usage.", unknown + open_to_doubt)
    return {}


def _power_as_usage(demands: list[Heading]) -> Roles:
    """Of several columns of kW, the one that the meter sees. A lone one stays the demand."""
    if len(demands) <= 1:
        return {}
    if len(nearest := _nearest_the_meter(demands)) == 1:
        return {nearest[0]: "usage"}
    if not all(part_in(each.words) for each in demands):
        raise Doubt("No column is headed as usage.", demands)
    return {}


def _finest(group: list[Heading], read: Read) -> list[Heading]:
    if len(group) > _MOST_COMPARED:
        return group
    return [each for each in group if not any(_is_coarser(each, other, read) for other in group)]


def _distance(heading: Heading) -> int:
    """From what the utility's meter counts. With panels, what a house consumes is more than that."""
    if flow_in(heading.words) == "net":
        return 3
    # Green power purchased, or kWh carried forward, are something else.
    rest = _FILLER.sub("", USAGE.sub("", IMPORT.sub("", TIERS.sub("", TIMES_OF_USE.sub("", heading.words)))))
    if not all(unit_in(word) for word in rest.split()):
        return 2
    return 0 if IMPORT.search(heading.words) else 1 if "grid" in heading.words.split() else 2


def _nearest_the_meter(group: list[Heading]) -> list[Heading]:
    least = min(map(_distance, group))
    return [each for each in group if _distance(each) == least]


def _one_figure(group: list[Heading], read: Read) -> list[Heading]:
    """The one column that holds it, or the parts that add up to it. None where that is in doubt."""
    group = _finest(group, read)
    if len(group) == 1:
        return group
    wholes = [each for each in group if not part_in(each.words)]
    if not wholes:
        return addable([each for each in group if TIMES_OF_USE.search(each.words)] or group, read)
    if len(wholes) > 1 or "total" in wholes[0].words:
        return wholes if len(wholes) == 1 else []
    holds_each = all(read(each).total <= read(wholes[0]).total for each in group)
    parts = sum(read(each).total for each in group if TIMES_OF_USE.search(each.words))
    return wholes if holds_each and parts <= read(wholes[0]).total * (1 + _SAME) else []


def _is_coarser(one: Heading, other: Heading, read: Read) -> bool:
    """Whether `one` gives by the hour, say, what `other` gives by the quarter."""
    if one == other or part_in(one.words) or part_in(other.words):
        return False
    mine, theirs = read(one), read(other)
    is_sparser = 2 * len(mine.values) <= len(theirs.values) + 1 and len(mine.values) < len(theirs.values)
    return _is_same(mine.total, theirs.total) if is_sparser else _repeats_totals(mine, theirs)


def _repeats_totals(totals: Figures, parts: Figures) -> bool:
    """Whether a day's total, say, stands beside each of its hours. Some days can be cut short."""
    pairs = [
        (one.value, other.value)
        for one, other in zip(totals.by_row[:_ENOUGH], parts.by_row, strict=False)
        if one and other
    ]
    runs = [(total, [part for _, part in run]) for total, run in groupby(pairs, itemgetter(0))]
    fitting = sum(
        len(run) for total, run in runs if total and len(run) > 1 and _is_same(total, sum(run, ZERO))
    )
    return 2 * fitting > len(pairs)


def _is_same(one: Decimal, other: Decimal) -> bool:
    return abs(one - other) <= abs(other) * _SAME


def _pace(heading: Heading) -> list[str]:
    return [match[0] for match in _PACE.finditer(heading.words)]


def _unit(heading: Heading, read: Read) -> Unit | None:
    return unit_in(heading.words) or read(heading).unit


def _utility(heading: Heading) -> Utility | None:
    unit = unit_in(heading.words)
    return (unit and unit.utility) or utility_in(heading.words) or (unit.usually if unit else None)


def _restates_another(heading: Heading, candidates: Sequence[Heading], read: Read) -> bool:
    """Whether the column is only another's usage over again, in a unit that is further from the bill's."""
    unit = unit_in(heading.words)
    for other in candidates:
        better = unit_in(other.words)
        if not unit or not better or _strangeness(better) >= _strangeness(unit):
            continue
        utilities = {_utility(heading), _utility(other)} - {None}
        if len(utilities) <= 1 and all(
            each in unit.utilities and each in better.utilities for each in utilities
        ):
            utility = next(iter(utilities), None)
            mine = read(heading).total * unit.size_for(utility)
            if mine * _ALIKE[0] <= read(other).total * better.size_for(utility) <= mine * _ALIKE[1]:
                return True
    return False


def _strangeness(unit: Unit) -> tuple[bool, bool]:
    return unit.measure in ("volume", "liquid"), unit.size != 1
