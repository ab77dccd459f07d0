"""The units that files are in, and how each becomes kWh, therms or ccf."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import GALLONS_PER_CCF, parse_number
from bill_estimator.parsing.text import quoted
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import BillingUnit, Question, Utility

Measure = Literal["energy", "power", "heat", "volume", "liquid"]

BILLED_IN: dict[Utility, BillingUnit] = {"electric": "kWh", "gas": "therms", "water": "ccf"}
# Natural gas is near 1.03. Far outside this, the figure is Btu to the cubic foot, or a slip.
HEAT_FACTORS = (Decimal("0.5"), Decimal(3))


@dataclass(frozen=True)
class Unit:
    measure: Measure
    size: Decimal  # in kWh, kW, therms or ccf

    @property
    def utility(self) -> Utility | None:
        """None for cubic feet, in which both gas and water are sold."""
        return _UTILITIES.get(self.measure)

    def times(self, factor: Decimal | int) -> "Unit":
        return replace(self, size=self.size * factor)


_UTILITIES: dict[Measure, Utility] = {
    "energy": "electric",
    "power": "electric",
    "heat": "gas",
    "liquid": "water",
}

KWH = Unit("energy", Decimal(1))
WH = Unit("energy", Decimal("0.001"))
KW = Unit("power", Decimal(1))
THERM = Unit("heat", Decimal(1))
CCF = Unit("volume", Decimal(1))
CUBIC_FOOT = Unit("volume", Decimal("0.01"))
CUBIC_METER = Unit("volume", 1 / Decimal("2.8316846592"))
GALLON = Unit("liquid", 1 / GALLONS_PER_CCF)

# A longer name comes before any that it holds.
_NAMES = {
    r"kwhr?s?|kw hours?|kilo ?watt ?hours?": KWH,
    r"m ?wh|mega ?watt ?hours?": KWH.times(1000),
    r"wh|watt ?hours?": WH,
    r"kw|kilo ?watts?": KW,
    r"dths?|de[ck]a ?therms?|mmbtu": THERM.times(10),
    r"therms?|thms?": THERM,
    r"ccfs?|hcf": CCF,
    r"mcf": CCF.times(10),
    r"cf|cu ?ft|cubic f(?:ee|oo)?t|ft[3³]": CUBIC_FOOT,
    r"m[3³]|cubic met(?:er|re)s?": CUBIC_METER,
    r"[kt] ?gal(?:lon)?s?": GALLON.times(1000),
    r"[ch]gals?": GALLON.times(100),
    r"gal(?:lon)?s?": GALLON,
}
_UNITS = list(_NAMES.values())
_NAME = re.compile(r"(?<![a-z])(?:" + "|".join(f"({name})" for name in _NAMES) + r")(?![a-z])")
_SCALES = {
    1_000_000: r"millions?",
    1000: r"thousands?|(?:1 ?)?000 ?s?",
    100: r"hundreds?|100 ?s?",
    10: r"tens|10 ?s?(?! min)",
}
_OFFERED = {
    "kWh": "kWh (electric)",
    "Wh": "Wh (electric)",
    "therms": "Therms (gas)",
    "Dth": "Dekatherms (gas)",
    "ccf": "ccf, hundreds of cubic feet (gas or water)",
    "cf": "Cubic feet (gas or water)",
    "gal": "Gallons (water)",
    "kgal": "Thousands of gallons (water)",
}
_UTILITY_WORDS: dict[Utility, str] = {
    "electric": r"\b(elec|electric|electricity)\b",
    "gas": r"\bgas\b",
    "water": r"\b(water|irrigation)\b",
}


def words_of(text: str) -> str:
    """`totalUsage_kWh` as `total usage kwh`."""
    spaced = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r"(?i)k[ _.-]?w[ _.-]?h(?!igh|our)", " kwh", text[:200])
    )
    return " ".join(re.findall(r"[^\W_]+|[$%#°]", spaced.lower()))


def units_in(words: str) -> set[Unit]:
    """Every unit that is named, with any scale beside it, as in `hundreds of gallons`."""
    units = {_UNITS[(match.lastindex or 0) - 1] for match in _NAME.finditer(words)}
    for scale, pattern in _SCALES.items():
        if units and re.search(rf"\bx?(?:{pattern})\b", words):
            # Beside any other unit, the number is as likely to be a meter's as a scale.
            return {unit.times(scale) for unit in units if unit in (GALLON, CUBIC_FOOT)}
    return units


def unit_in(words: str) -> Unit | None:
    units = units_in(words)
    return units.pop() if len(units) == 1 else None


def utility_in(words: str) -> Utility | None:
    found = [utility for utility, pattern in _UTILITY_WORDS.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None


def answered_unit(job: Job) -> Unit | None:
    unit = unit_in(words_of(job.answers.unit))
    if job.answers.unit and not unit:
        raise Refused(f"{quoted(job.answers.unit)} is not a unit. The units are {', '.join(_OFFERED)}.")
    return unit


def settle(unit: Unit | None, stated: Utility | None, job: Job) -> tuple[Utility, Unit]:
    """The utility, and the unit sized in what that utility bills. What the file leaves open is asked."""
    unit = unit or answered_unit(job) or _ask_unit(stated)
    utility = unit.utility or stated or _answered_utility(job)
    if stated not in (None, utility) or (utility == "electric" and unit.measure == "volume"):
        raise Refused(f"The file is marked as {stated} usage, but the unit is not one for {stated}.")
    if utility == "gas" and unit.measure == "volume":
        return utility, unit.times(_heat_factor(job))
    return utility, unit


def _ask_unit(utility: Utility | None) -> Unit:
    options = {name: label for name, label in _OFFERED.items() if (utility or "") in label}
    raise Question("unit", "The file does not say what unit its usage is in. Which is it?", options)


def _answered_utility(job: Job) -> Utility:
    utility = utility_in(job.answers.utility.lower())
    if utility is None or utility == "electric":
        text = "The usage is a volume, and the file does not say of which utility. Is it gas or water?"
        raise Question("utility", text, {"gas": "Gas", "water": "Water"})
    return utility


def _heat_factor(job: Job) -> Decimal:
    ask = "What is the heat factor (therms in one ccf)? It is on the gas bill, and is usually near 1.03."
    if not job.answers.heat_factor:
        raise Question("heat_factor", f"The gas is measured by volume, but billed in therms. {ask}")
    try:
        factor = parse_number(job.answers.heat_factor)
    except Refused as refusal:
        raise Question("heat_factor", f"The heat factor {refusal}. {ask}") from refusal
    low, high = HEAT_FACTORS
    if not low <= factor <= high:
        raise Question("heat_factor", f"The heat factor must lie between {low} and {high}. {ask}")
    return factor
