"""A row's cells as the inputs of its code."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from bill_estimator.checking.export.answers import Answers, size_topic, unit_topic
from bill_estimator.checking.export.cells import choice_in, counts_in, flag_in, is_given, is_zero
from bill_estimator.checking.export.roles import TAP, UNIT, USAGE, USAGE_UNITS
from bill_estimator.checking.export.shapes import ServiceRows
from bill_estimator.checking.repricing import Pricer, RatedService
from bill_estimator.errors import Refused
from bill_estimator.parsing.units import unit_called
from bill_estimator.rating.estimate import Service
from bill_estimator.rating.inputs.readings import (
    HEAT_FACTOR,
    is_gas_volume,
    metered_input,
    read_off,
    usual_heat_factor,
)
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tables.amounts import with_decimal_point
from bill_estimator.tables.units import unit_name_in
from bill_estimator.tariff.schedule import Schedule

Inputs = dict[str, object]


class NotRatable(Refused):
    def __init__(self, reason: str, inputs: Inputs) -> None:
        super().__init__(reason)
        self.inputs = inputs


class ServiceReader:
    """For the rows of one code and date. A column that the code has no use for is passed over."""

    def __init__(self, pricer: Pricer, rows: ServiceRows, answers: Answers) -> None:
        self.pricer, self._answers, columns = pricer, answers, rows.columns
        self._decimal_commas = rows.decimal_mark == "comma"
        schedule, known = pricer.schedule, pricer.rates.catalog.inputs
        inputs = {role: at for role, at in columns.items() if role.partition(".")[0] in known}
        self._own = [(role, at) for role, at in inputs.items() if role.partition(".")[0] in schedule.inputs]
        self._others = [at for role, at in inputs.items() if role.partition(".")[0] not in schedule.inputs]
        self._usage, self._unit = (
            _usage_input(schedule),
            columns.get(UNIT) if metered_input(schedule) else None,
        )
        said = rows.usage_unit or answers.get(unit_topic(schedule.utility), "")
        self._usage_columns = _usage_columns(schedule, columns, said)
        self._seen: dict[tuple[str, ...], RatedService] = {}
        self._read = [
            at for role, at in columns.items() if role in inputs or role in (USAGE, UNIT, *USAGE_UNITS)
        ]

    def rate(self, cells: Sequence[str]) -> RatedService:
        """Many customers use the same, and are rated once."""
        key = tuple([cells[at] for at in self._read])
        if not (rated_service := self._seen.get(key)):
            rated_service = self._seen[key] = self._rated(cells)
        return rated_service

    def _rated(self, cells: Sequence[str]) -> RatedService:
        given = {role: cells[at] for role, at in self._own if cells[at] and is_given(cells[at])}
        # Some systems put zero wherever a column does not apply, and a power factor of zero is no figure.
        if given and any(is_zero(cells[at]) for at in self._others):
            given = self._without_zeros(given)
        inputs: Inputs = {}
        try:
            return self.pricer.rate(inputs := self._inputs(given, cells))
        except Unratable as error:
            if (fewer := self._without_zeros(given)) != given:
                with suppress(Refused):
                    return self.pricer.rate(self._inputs(fewer, cells))
            raise NotRatable(" ".join(map(self._reason, error.problems)), inputs) from error

    def _without_zeros(self, given: dict[str, str]) -> dict[str, str]:
        required = self.pricer.schedule.sheet.required
        return {role: cell for role, cell in given.items() if role in required or not is_zero(cell)}

    def _inputs(self, given: Mapping[str, str], cells: Sequence[str]) -> Inputs:
        schedule, inputs = self.pricer.schedule, Inputs()
        for role, cell in given.items():
            name, _, kind = role.partition(".")
            if kind:
                before = inputs.get(name)
                inputs[name] = {**(before if isinstance(before, dict) else {}), kind: cell}
            else:
                inputs[name] = self._value(name, cell)
        if self._usage not in given or is_zero(given[self._usage]):
            for at, unit in self._usage_columns:
                if is_given(cells[at]) and not is_zero(cells[at]):
                    inputs[self._usage] = self._usage_in(cells[at], unit, cells)
                    break
                if is_zero(cells[at]):
                    inputs[self._usage] = "0"
        if self._usage and is_gas_volume(inputs.get(self._usage), schedule.inputs[self._usage].unit):
            factor = usual_heat_factor({}, self.pricer.rates, self.pricer.day)
            return dict(read_off(Service(schedule.code, inputs), schedule, factor).inputs)
        return inputs

    def _value(self, name: str, cell: str) -> object:
        schedule = self.pricer.schedule
        asked = schedule.inputs[name]
        if asked.kind == "flag":
            return flag_in(cell)
        if name == TAP and self._answers and (size := self._answers.get(size_topic(cell))):
            return size
        if asked.kind == "choice":
            return cell if cell in asked.choices else choice_in(cell, asked.choices)
        if asked.kind == "counts":
            try:
                return counts_in(cell, asked.choices)
            except Refused as error:
                raise Unratable([Problem(name, f"{asked.label} {error}.")]) from error
        return with_decimal_point(cell) if self._decimal_commas else cell

    def _usage_in(self, cell: str, unit: str, cells: Sequence[str]) -> str:
        figure = with_decimal_point(cell) if self._decimal_commas else cell
        if self._unit is not None and is_given(named := cells[self._unit]):
            unit = _unit_name(named)
        return f"{figure} {unit}" if unit and figure[-1].isdigit() else figure

    def _reason(self, problem: Problem) -> str:
        """Worded for a file, where the form would say “Type the usage”."""
        schedule = self.pricer.schedule
        if problem.blank and problem.field == HEAT_FACTOR:
            return "Its gas is given by volume, and no heat factor is stored for the month."
        if not problem.blank or problem.field not in schedule.inputs:
            return problem.message
        names = schedule.sheet.one_of if problem.field in schedule.sheet.one_of else (problem.field,)
        labels = " or ".join(f"“{schedule.inputs[name].label}”" for name in names)
        return f"Code {schedule.code} needs {labels}, which the row does not give."


def _usage_input(schedule: Schedule) -> str:
    """What its meter counts, or else the one thing that it is billed on, such as hydrants."""
    required = schedule.sheet.required
    return metered_input(schedule) or (required[0] if len(required) == 1 else "")


def _usage_columns(schedule: Schedule, columns: Mapping[str, int], said: str) -> list[tuple[int, str]]:
    """Where the usage may stand if not under its own name, each with the unit of that column.

    `said` is the unit of the column that is just “Usage”, if that is known.
    """
    if not metered_input(schedule):
        return [(columns[USAGE], "")] if USAGE in columns and _usage_input(schedule) else []
    metered, units = unit_topic(schedule.utility)[1], {USAGE: said}
    for role, name in USAGE_UNITS.items():
        if role in columns and (unit := unit_called(name)) and metered in unit.utilities:
            units[role] = name
    return [(columns[role], unit) for role, unit in units.items() if role in columns]


@lru_cache(maxsize=64)
def _unit_name(cell: str) -> str:
    """What names no unit is left for rating to refuse."""
    return unit_name_in(cell) or cell
