"""What a pasted column is taken for, and its figures in the unit of a column of the Year view."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from bill_estimator.errors import Refused
from bill_estimator.figures import plain, rounded
from bill_estimator.parsing.numbers import converted
from bill_estimator.parsing.units import Unit, name_of, unit_called
from bill_estimator.tables.amounts import Amount, amount_in, is_missing
from bill_estimator.tables.headings import part_in, topic_of
from bill_estimator.tables.units import unit_in, utility_in, words_of
from bill_estimator.tariff.catalog import Catalog

TakenFor = Literal["usage", "money", "other", "unknown"]

_CODE = re.compile(r"(?i)^(electric|gas|water|wastewater) (\d[a-z]{1,2})\b")
_WASTEWATER = re.compile(r"\b(sewer|waste ?water)\b")
_CENTS = re.compile(r"[\d,]+\.\d\d")
_LEAST_SUMMED = 3
_METERED = {"electric": "kwh", "gas": "therms", "water": "ccf", "wastewater": "ccf"}
# One figure, as two schedules ask for it.
_ALIKE = {"dth": "therms", "kgal": "ccf", "year_peak_kw": "on_peak_kw"}
_PARTS = {
    "": "",
    "peak": "on_peak_kwh",
    "onpeak": "on_peak_kwh",
    "midpeak": "shoulder_kwh",
    "shoulder": "shoulder_kwh",
    "offpeak": "off_peak_kwh",
}


@dataclass(frozen=True)
class PastedColumn:
    heading: str
    figures: tuple[str, ...]  # as pasted, and "" where there is none
    taken_for: TakenFor
    utility: str | None = None
    name: str = ""  # of the catalog's input
    code: str = ""
    stated: Unit | None = None
    doubt: str = ""

    @property
    def unit(self) -> str:
        return name_of(self.stated) if self.stated else ""

    @property
    def could_be_usage(self) -> bool:
        return self.taken_for in ("usage", "unknown")

    @property
    def ends_in_its_sum(self) -> bool:
        """As a spreadsheet's total with no label does. Fewer figures could add up so by chance."""
        amounts = [_amount(text) for text in self.figures]
        above = [each.value for each in amounts[:-1] if each and each.value]
        return len(above) >= _LEAST_SUMMED and amounts[-1] is not None and amounts[-1].value == sum(above)

    def fits(self, utility: str, code: str, name: str) -> bool:
        """Whether the figures could be those of a service's input."""
        if self.taken_for != "usage":
            return self.taken_for == "unknown"
        if self.utility not in (None, utility) or self.code not in ("", code):
            return False
        if self.stated and ("water" if utility == "wastewater" else utility) not in self.stated.utilities:
            return False
        mine = self.name or _METERED.get(utility, "")
        return _ALIKE.get(name, name) == _ALIKE.get(mine, mine)

    def typed_in(self, unit: str) -> tuple[str, ...]:
        """What is no figure stays as it is, for the cell to show as wrong."""
        return tuple(self._typed(text, unit) for text in self.figures)

    def _typed(self, text: str, unit: str) -> str:
        amount = _amount(text)
        if amount is None:
            return text
        stated, wanted = amount.unit or self.stated, unit_called(unit)
        if stated is None or wanted is None or stated == wanted:
            return text if text[-1].isdigit() and not amount.unit else plain(amount.value)
        if (stated.measure, wanted.measure) == ("volume", "heat"):
            # It keeps its unit, so that the form asks for the heat factor and shows it.
            return f"{plain(rounded(amount.value * stated.size, 6))} ccf"
        value = converted(amount.value, stated, wanted)
        if value is None:
            raise Refused(f"What you copied is not in {unit}.")
        return plain(value)


def pasted_column(heading: str, cells: Sequence[str], title: str, catalog: Catalog) -> PastedColumn:
    column = PastedColumn(heading, tuple("" if is_missing(cell) else cell for cell in cells), "unknown")
    figures = [cell for cell in column.figures if cell]
    words = words_of(_CODE.sub(r"\1", heading))
    as_water = _WASTEWATER.sub("water", words)
    topic = topic_of(as_water)
    if topic == "money" or "$" in "".join(figures):
        return replace(column, taken_for="money")
    unit = _unit(words, figures) or (unit_in(words_of(title)) if topic == "usage" else None)
    name = _labelled(as_water, catalog) or _name(as_water, topic, unit)
    if name is None:
        return replace(column, taken_for="other")
    if not (name or unit) and topic in ("unknown", "unit"):
        return replace(column, doubt=f"“{heading}” does not say what its figures are." if heading else "")
    utility, code = _utility(words, unit, name, title), _CODE.match(heading)
    column = PastedColumn(
        heading,
        column.figures,
        "usage",
        utility,
        name or _METERED.get(utility or "", ""),
        code[2].upper() if code else "",
        unit,
    )
    return replace(column, doubt=_doubt(column, figures, words))


def _unit(words: str, figures: Sequence[str]) -> Unit | None:
    in_cells = (amount.unit for amount in map(_amount, figures) if amount)
    return unit_in(words) or next(filter(None, in_cells), None)


def _utility(words: str, unit: Unit | None, name: str, title: str) -> str | None:
    if _WASTEWATER.search(words):
        return "wastewater"
    said = utility_in(words) or (unit.utility if unit else None)
    return said or ("electric" if "kw" in name else utility_in(words_of(title)))


def _labelled(words: str, catalog: Catalog) -> str:
    """The input that the Year view itself heads so."""
    said = re.sub(r"^(electric|gas|water) ", "", words)
    for name, asked in catalog.inputs.items():
        label = asked.from_year.column if asked.from_year else asked.label
        in_year = label and (asked.monthly or asked.from_year) and not asked.metered
        if in_year and said in (words_of(f"{label} {asked.unit}"), words_of(label)):
            return name
    return ""


def _name(words: str, topic: str, unit: Unit | None) -> str | None:
    """Blank for a service's whole usage, and None for a figure that no schedule asks for."""
    if topic not in ("usage", "demand", "export", "unknown", "unit"):
        return None
    part = part_in(words).replace(" ", "")
    if topic == "export":
        return None if part else "kwh_exported"
    if topic == "demand" or (unit and unit.measure == "power"):
        return {"": "kw", "peak": "kw", "onpeak": "on_peak_kw"}.get(part)
    return _PARTS.get(part)


def _doubt(column: PastedColumn, figures: Sequence[str], words: str) -> str:
    named = f"“{column.heading}”" if column.heading else "What you copied"
    if column.stated is None and figures and all(map(_CENTS.fullmatch, figures)):
        return f"{named} names no unit, and its figures could be dollars."
    if column.utility is None:
        return f"{named} does not say which utility it is for."
    if column.stated is None and (column.utility != "electric" or "(" in column.heading):
        return f"{named} names no unit that is known here."
    if re.search(r"\b(generat\w+|solar|produc\w+)\b", words):
        return f"{named} could be all that the panels made, and not only what was sent to the grid."
    return ""


def _amount(text: str) -> Amount | None:
    try:
        return amount_in(text, "point")
    except Refused:
        return None
