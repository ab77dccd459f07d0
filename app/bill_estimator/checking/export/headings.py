"""What a column of an export can hold, and which of those its heading suggests."""

import tomllib
from collections.abc import Iterator, Sequence
from functools import cache

from bill_estimator.bundled import RESOURCES
from bill_estimator.checking.export.cells import code_in
from bill_estimator.tariff.catalog import Input
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import TAXABLE
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.units import unit_in, words_of

DATE, CODE, AMOUNT, USAGE, UNIT, ACCOUNT = "date", "code", "amount", "usage", "unit", "account"
NEEDED = (DATE, CODE, AMOUNT)
IN_OTHER_UNITS = {"gallons": "gal", "kgal": "kgal"}  # columns of water, and the word for each one's unit

_OWN_ROLES = {
    DATE: "Bill date",
    CODE: "Rate code",
    AMOUNT: "Amount billed",
    USAGE: "Usage",
    UNIT: "Unit of the usage",
    ACCOUNT: "Account",
    "gallons": "Usage (gallons)",
    "kgal": "Usage (1,000 gallons)",
}

Roles = dict[int, str]  # by column


class Headings:
    """For one provider. A role is one of the export's own, an input's name, or `lamps.low_standard`."""

    def __init__(self, rates: Rates, provider: str) -> None:
        sheets = [sheet for book in rates.books if book.provider == provider for sheet in book.sheets]
        taken = {name for sheet in sheets for name in sheet.inputs}
        inputs = {
            name: asked for name, asked in rates.catalog.inputs.items() if name in taken or name == TAXABLE
        }
        self.codes = frozenset(rates.codes(provider))
        self.labels = dict(_OWN_ROLES)
        spellings = {role: [*_usual()[role]] for role in _OWN_ROLES}
        for name, asked in inputs.items():
            for role, label, headings in _input_roles(name, asked):
                self.labels[role] = label
                spellings[role] = [*headings, *_usual().get(role, ())]
        self._ranked: dict[str, tuple[str, int]] = {}
        for role, headings in spellings.items():
            for rank, heading in enumerate(headings):
                self._ranked.setdefault(_key(heading), (role, rank))

    def suggested(self, header: Sequence[str], rows: Sequence[Row] = ()) -> Roles:
        """Two columns with the same claim to a role both go without it. `rows` are the first few."""
        claims: dict[str, list[tuple[int, int]]] = {}
        for column, heading in enumerate(header):
            if found := self._ranked.get(_key(heading)):
                role = UNIT if found[0] == "units" and _holds_units(column, rows) else found[0]
                claims.setdefault(role, []).append((found[1], column))
        roles = {}
        for role, claimants in claims.items():
            (rank, column), *others = sorted(claimants)
            if not others or others[0][0] > rank:
                roles[column] = role
        return self._with_code_column(roles, rows)

    def _with_code_column(self, roles: Roles, rows: Sequence[Row]) -> Roles:
        """The codes give their column away, while one headed “Rate” may hold a price."""
        width = max((len(row.cells) for row in rows), default=0)
        coded = [
            column
            for column in range(width)
            if roles.get(column, CODE) == CODE
            and sum(self._is_plainly_a_code(row.cell(column)) for row in rows) * 2 > len(rows)
        ]
        if len(coded) != 1:
            return roles
        return {column: role for column, role in roles.items() if role != CODE} | {coded[0]: CODE}

    def _is_plainly_a_code(self, cell: str) -> bool:
        return not cell.isdigit() and ":" not in cell and code_in(cell, self.codes) in self.codes


def _input_roles(name: str, asked: Input) -> Iterator[tuple[str, str, list[str]]]:
    """Each with its label and its headings."""
    with_unit = f"{asked.label} ({asked.unit})"
    label = with_unit if asked.unit and asked.kind in ("number", "power_factor") else asked.label
    yield name, label, [name, with_unit, asked.label]
    for key, choice in asked.choices.items() if asked.kind == "counts" else ():
        headings = [f"{name} {key}", f"{key} {name}", f"{asked.label} {choice}", key, choice]
        yield f"{name}.{key}", f"{asked.label}: {choice.lower()}", headings


def _holds_units(column: int, rows: Sequence[Row]) -> bool:
    """“Units” counts homes, unless it says kWh or ccf."""
    return sum(bool(unit_in(words_of(row.cell(column)))) for row in rows) * 2 > len(rows)


def _key(heading: str) -> str:
    return "".join(word for word in words_of(heading).split() if word not in ("$", "#", "%", "usd"))


@cache
def _usual() -> dict[str, list[str]]:
    return tomllib.loads((RESOURCES / "billing-headings.toml").read_text(encoding="utf-8"))
