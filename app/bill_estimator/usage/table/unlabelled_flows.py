"""Tables that give the same times over again: usage, exports and their net, none of them headed so."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from bill_estimator.tables.headings import Channel, Heading
from bill_estimator.tables.limits import MAX_METERS
from bill_estimator.tables.roles import UNUSED
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import SeenTable
from bill_estimator.usage.series import Series

_ROUNDING = Decimal("0.011")


@dataclass(repr=False, eq=False)
class Found:
    """A series, and the columns that it came from."""

    series: Series
    table: SeenTable
    headings: list[Heading]
    # A tab named Export may only be an export of data, so this alone settles nothing.
    tab_says: Channel | None

    @cached_property
    def values(self) -> dict[tuple[int, int], Decimal]:
        return {(each.start, each.end): each.value for each in self.series.readings}

    @property
    def is_open(self) -> bool:
        """Whether it was taken for electric usage only for want of any other sign."""
        series = self.series
        is_electric = series.utility in (None, "electric") and (
            not series.unit or series.unit.utility == "electric"
        )
        return series.figure == "usage" and is_electric and not any(series.part)


def sorted_out(found: Sequence[Found], job: Job) -> list[Series]:
    open_ones = [each for each in found if each.is_open]
    nets: list[Found] = []
    if 1 < len(open_ones) <= MAX_METERS:
        for each, _ in job.shares(open_ones):
            _settle(each, open_ones, nets, job)
    return [each.series for each in found if each not in nets]


def _settle(one: Found, others: Sequence[Found], nets: list[Found], job: Job) -> None:
    """Takes `one` as exports, if it is those of another series, and adds their net to `nets`."""
    alone = _is_alone(one, others)
    if one in nets or not one.is_open or (alone and one.headings[0].said):
        return
    alike = [each for each in others if each is not one and each.is_open and each not in nets]
    alike = [each for each in alike if _same_meter_and_times(one, each)]
    for usage in alike:
        net = next((each for each in alike if each is not usage and _is_net(each, usage, one)), None)
        if _is_export(one, usage, net):
            _take_as_exports(one, usage, alone, job)
            if net and not net.headings[0].said:
                nets.append(net)
                _leave_out_net(net, _is_alone(net, others), job)
            return


def _is_alone(one: Found, others: Sequence[Found]) -> bool:
    """In its table."""
    return sum(each.table is one.table for each in others) == 1


def _take_as_exports(one: Found, usage: Found, alone: bool, job: Job) -> None:
    figure: Channel = "generated" if one.tab_says == "generated" else "kwh_exported"
    one.series = replace(one.series, figure=figure, meter=usage.series.meter, utility="electric")
    _take(one, alone, "exported")
    what = "generation" if figure == "generated" else "energy sent to the grid"
    job.notice("generation", f"{_name(one, alone)} taken as {what}.")


def _leave_out_net(net: Found, alone: bool, job: Job) -> None:
    _take(net, alone, UNUSED)
    net.table.with_figures -= {each.in_file for each in net.headings}
    job.notice("left_out", f"{_name(net, alone)} left out, as only the usage less the exports.")


def _same_meter_and_times(one: Found, other: Found) -> bool:
    """A meter's exports can go by its number with a letter added."""
    mine, theirs = " ".join(one.series.meter), " ".join(other.series.meter)
    one_meter = mine == theirs or (mine.startswith(theirs) and not mine[len(theirs) :].isdigit())
    return one_meter and 2 * len(one.values.keys() & other.values.keys()) > len(one.values)


def _is_export(one: Found, usage: Found, net: Found | None) -> bool:
    if min(usage.values.values()) < 0 or not any(usage.values.values()):
        return False
    if max(one.values.values()) <= 0:
        return True
    sent = ("kwh_exported", "generated")
    if one.tab_says in sent and usage.tab_says not in sent and one.values != usage.values:
        return True
    return net is not None and min(net.values.values()) < 0 <= min(one.values.values())


def _is_net(net: Found, usage: Found, exported: Found) -> bool:
    times = net.values.keys() & usage.values.keys() & exported.values.keys()
    gaps = (usage.values[at] - abs(exported.values[at]) - net.values[at] for at in times)
    return bool(times) and all(abs(gap) <= _ROUNDING for gap in gaps)


def _take(one: Found, alone: bool, role: str) -> None:
    if alone:
        one.table.take({each.in_file: role for each in one.headings})


def _name(one: Found, alone: bool) -> str:
    if alone and one.table.place:
        return f"{one.table.place} is"
    return f"The rows like line {one.series.readings[0].line} are"
