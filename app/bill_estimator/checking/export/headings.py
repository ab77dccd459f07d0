"""The role that a column's heading suggests. The usual headings are in resources/billing-headings.toml."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from bill_estimator.bundled import RESOURCES
from bill_estimator.checking.export.answers import unit_topic
from bill_estimator.checking.export.cells import code_in
from bill_estimator.checking.export.roles import (
    AMOUNT,
    CODE,
    LABELS,
    SIDE_BY_SIDE_LABELS,
    UNIT,
    USAGE,
    USAGE_UNITS,
    Roles,
    of_utility,
    side_by_side,
)
from bill_estimator.tables.formats.rows import Row
from bill_estimator.tables.units import unit_in, unit_name_in, without_unit, words_of
from bill_estimator.tariff.catalog import UTILITIES, Input, Utility
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import TAXABLE

_UNIT_IN_BRACKETS = re.compile(r"(?i) ?[(\[](kw|kva|in\.?|inch(es)?|days|dollars|%)[)\]]$")

Claim = tuple[str, int]  # a role, and the heading's place in that role's list: the lower, the surer


class Headings:
    """For one provider. A role is one of those in `roles`, an input's name, or `lamps.low_standard`."""

    def __init__(self, rates: Rates, provider: str) -> None:
        sheets = [sheet for book in rates.books if book.provider == provider for sheet in book.sheets]
        taken = {name for sheet in sheets for name in sheet.inputs}
        inputs = {
            name: asked for name, asked in rates.catalog.inputs.items() if name in taken or name == TAXABLE
        }
        self.codes = frozenset(rates.codes(provider))
        self.labels = dict(LABELS)
        spellings = {role: [*_usual()[role]] for role in LABELS}
        for name, asked in inputs.items():
            for role, label, headings in _input_roles(name, asked):
                self.labels[role] = label
                spellings[role] = [*headings, *_usual().get(role, ())]
        self.labels |= SIDE_BY_SIDE_LABELS
        self._ranked: dict[str, Claim] = {}
        for role, headings in spellings.items():
            for rank, heading in enumerate(headings):
                self._ranked.setdefault(_key(heading), (role, rank))

    def suggested(self, header: Sequence[str], rows: Sequence[Row] = ()) -> Roles:
        """Two columns with the same claim to a role both go without it. `rows` are the first few."""
        roles = self._side_by_side(header)
        if len(side_by_side(roles.values())) > 1:
            return roles
        claims = {
            column: self._claim(heading) or self._utility_claim(heading)[1]
            for column, heading in enumerate(header)
        }
        for column, claim in claims.items():
            if claim and claim[0] == "units" and _holds_units(column, rows):
                claims[column] = UNIT, claim[1]
        return self._with_code_column(_best_claims(claims), rows)

    def _claim(self, heading: str) -> Claim | None:
        """`Consumption (KWH)` is a usage, under the role of its unit if there is one."""
        if found := self._ranked.get(_key(heading)) or self._ranked.get(
            _key(_UNIT_IN_BRACKETS.sub("", heading))
        ):
            return found
        unit, rest = unit_name_in(heading), _key(without_unit(heading))
        role, rank = (
            self._ranked.get(rest, ("", 0)) if rest not in ("", *_usual()["beside_a_unit"]) else (USAGE, 0)
        )
        if not unit or role != USAGE or unit == "kW":
            return None
        own = (role for role, each in USAGE_UNITS.items() if each == unit and role in self.labels)
        return next(own, USAGE), len(self._ranked) + rank

    def _utility_claim(self, heading: str) -> tuple[Utility | None, Claim | None]:
        """`Elec Rate` as the utility and the claim of `Rate`. A utility's name alone heads its amount."""
        words = words_of(heading).split()
        for utility in UTILITIES:
            rest = [word for word in words if word not in _usual()[utility]]
            if rest != words:
                return utility, self._claim(" ".join(rest)) if _key(" ".join(rest)) else (
                    AMOUNT,
                    len(self._ranked),
                )
        return None, None

    def _side_by_side(self, header: Sequence[str]) -> Roles:
        """As if each utility had its own columns. A plain `Amount` goes with the code to its left."""
        claims: dict[int, Claim | None] = {}
        unclear: list[tuple[int, Utility | None]] = []  # columns of usage, each with the utility to its left
        latest: Utility | None = None
        for column, heading in enumerate(header):
            utility, claim = self._utility_claim(heading)
            role, rank = claim or self._claim(heading) or ("", 0)
            latest = utility if role == CODE else latest
            if role == USAGE or role in USAGE_UNITS:
                unit = unit_in(words_of(heading))
                role, utility = USAGE, utility or (unit.utility if unit else None)
            if utility and role in (CODE, AMOUNT, USAGE):
                claims[column] = of_utility(utility, role), rank
            elif role == USAGE:
                unclear.append((column, latest))
            elif role == AMOUNT and latest:
                claims[column] = of_utility(latest, role), 2 * len(self._ranked) + rank
            elif role not in ("", CODE, AMOUNT):
                claims[column] = role, rank
        roles = _best_claims(claims)
        for column, left in unclear:
            if usages := _open_usages(header[column], left, roles):
                roles[column] = usages[0]
        return roles

    def _with_code_column(self, roles: Roles, rows: Sequence[Row]) -> Roles:
        """A column full of rate codes is the code's, whatever its heading. “Rate” may head a price."""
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


def _open_usages(heading: str, left: Utility | None, roles: Roles) -> list[str]:
    """The roles that a plain `Usage` or `CCF` may have. That of the utility to its left comes first."""
    unit = unit_in(words_of(heading))
    measured = [
        each for each in side_by_side(roles.values()) if not unit or unit_topic(each)[1] in unit.utilities
    ]
    # Wastewater can do with the water's usage, so the water comes first.
    nearest: list[Utility | None] = ["water", left] if left == "wastewater" else [left]
    owners = [each for each in (*nearest, *(measured if unit else ())) if each and each in measured]
    return [role for each in owners if (role := of_utility(each, USAGE)) not in roles.values()]


def _best_claims(claims: Mapping[int, Claim | None]) -> Roles:
    by_role: dict[str, list[tuple[int, int]]] = {}
    for column, claim in claims.items():
        if claim:
            by_role.setdefault(claim[0], []).append((claim[1], column))
    roles = {}
    for role, claimants in by_role.items():
        (rank, column), *others = sorted(claimants)
        if not others or others[0][0] > rank:
            roles[column] = role
    return roles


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
