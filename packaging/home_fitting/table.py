"""The model as the text of resources/homes.toml."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from bill_estimator.homes.typical.model import TABLE_VERSION, Model

_HEADING = """\
# What homes use, at Orangeburg's climate. packaging/fit_homes.py writes this file: refit it, do not edit it.
# docs/homes.md gives the method, and app/bill_estimator/homes/model.py says what each key means.
#
# Sources. None of these publishers endorses this program.
# - Yearly kWh and therms: U.S. Energy Information Administration (EIA), {year} Residential Energy Consumption
#   Survey, public microdata for the South.
# - The months: degree days from the National Renewable Energy Laboratory's TMY3 years for Columbia and
#   Charleston. Hot water follows Burch and Christensen's correlation for the temperature of the mains.
# - Summer's everyday kWh, and how a month differs from year to year: EIA-861M and EIA series N3010SC2,
#   South Carolina's residential sales.
# - Indoor water: Water Research Foundation, Residential End Uses of Water, version 2 (2016).
# - How one home's water bills vary: the City of Santa Monica's bills of 2014.
"""
_FIGURES = 4
_WIDEST = 110


def as_toml(model: Model) -> str:
    lines = _table("", {"version": TABLE_VERSION, **asdict(model)})
    return _HEADING.format(year=model.survey_year) + "\n".join(lines) + "\n"


def _table(path: str, table: Mapping[str, Any]) -> Iterator[str]:
    """A group that is too wide for one line gets a heading of its own."""
    lines = {key: f"{key} = {_value(value)}" for key, value in table.items()}
    groups = {key: table[key] for key in table if len(lines[key]) > _WIDEST and _is_group(table[key])}
    yield from (line for key, line in lines.items() if key not in groups)
    for key, group in groups.items():
        name = f"{path}{key}"
        for each in [group] if isinstance(group, Mapping) else group:
            inside = list(_table(f"{name}.", each))
            if inside[0]:  # a group that only holds other groups needs no heading
                yield from ("", f"[{name}]" if each is group else f"[[{name}]]")
            yield from inside


def _is_group(value: object) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, Sequence) and isinstance(value[0], Mapping))


def _value(value: object) -> str:
    if isinstance(value, float):
        return repr(round(float(f"{value:.{_FIGURES}g}"), _FIGURES))
    if isinstance(value, Mapping):
        return (
            f"{{ {', '.join(f'{key} = {_value(each)}' for key, each in value.items())} }}" if value else "{}"
        )
    if isinstance(value, Sequence) and not isinstance(value, str):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value)
