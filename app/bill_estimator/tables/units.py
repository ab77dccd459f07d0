"""The units that files are in, and the words that name them."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from bill_estimator.parsing.numbers import GALLONS_PER_CCF

Utility = Literal["electric", "gas", "water"]
BillingUnit = Literal["kWh", "therms", "ccf"]
Measure = Literal["energy", "power", "heat", "fuel", "volume", "liquid"]

BILLED_IN: dict[Utility, BillingUnit] = {"electric": "kWh", "gas": "therms", "water": "ccf"}
BTU_IN_A_KWH = 3412

_UTILITIES: dict[Measure, tuple[Utility, ...]] = {
    "energy": ("electric",),
    "power": ("electric",),
    "heat": ("gas",),
    "fuel": ("electric", "gas"),
    "volume": ("gas", "water"),
    "liquid": ("water",),
}


@dataclass(frozen=True)
class Unit:
    measure: Measure
    size: Decimal  # in kWh, kW, therms or ccf
    usually: Utility | None = field(default=None, compare=False)  # where nothing else says

    @property
    def utilities(self) -> tuple[Utility, ...]:
        return _UTILITIES[self.measure]

    @property
    def utility(self) -> Utility | None:
        """None where two are measured in it, as gas and water are in cubic feet."""
        return self.utilities[0] if len(self.utilities) == 1 else None

    def size_for(self, utility: Utility | None) -> Decimal:
        """Btu are sized in therms, unless they are of electricity."""
        is_electric_heat = (self.measure, utility) == ("fuel", "electric")
        return self.size / BTU.size / BTU_IN_A_KWH if is_electric_heat else self.size

    def times(self, factor: Decimal | int) -> "Unit":
        return replace(self, size=self.size * factor)


KWH = Unit("energy", Decimal(1))
WH = Unit("energy", Decimal("0.001"))
KW = Unit("power", Decimal(1))
WATT = Unit("power", Decimal("0.001"))
THERM = Unit("heat", Decimal(1))
BTU = Unit("fuel", Decimal("0.00001"))
JOULE = Unit("fuel", 1 / Decimal(105_480_400))
CCF = Unit("volume", Decimal(1))
CUBIC_FOOT = Unit("volume", Decimal("0.01"))
CUBIC_METER = Unit("volume", 1 / Decimal("2.8316846592"))
LITER = Unit("volume", CUBIC_METER.size.scaleb(-3), "water")
GALLON = Unit("liquid", 1 / GALLONS_PER_CCF)
IMPERIAL_GALLON = Unit("liquid", LITER.size * Decimal("4.54609"))

# A longer name comes before any that it holds. MBtu is not here: some mean a thousand, and some a million.
_NAMES = {
    r"kwhr?s?|kw hours?|kilo ?watt ?hours?": KWH,
    r"m ?wh|mega ?watt ?hours?": KWH.times(1000),
    r"wh|watt ?hours?": WH,
    r"kw|kilo ?watts?": KW,
    r"mw|mega ?watts?": KW.times(1000),
    r"watts?|(?<=power )w|(?<=demand )w|(?<=load )w": WATT,
    r"dths?|de[ck]a ?therms?": THERM.times(10),
    r"therms?|thms?": THERM,
    r"mm ?btus?": Unit("fuel", Decimal(10), "gas"),
    r"k ?btus?": BTU.times(1000),
    r"(?<!\bm )btus?": BTU,
    r"gj|giga ?joules?": JOULE.times(10**9),
    r"mj|mega ?joules?": JOULE.times(10**6),
    r"ccfs?|hcf": CCF,
    r"[mk]cf": CCF.times(10),
    r"cf|cu ?ft|cubic f(?:ee|oo)?t|ft[3³]": CUBIC_FOOT,
    r"m[3³]|cubic met(?:er|re)s?": CUBIC_METER,
    r"kl|kilo ?lit(?:er|re)s?": LITER.times(1000),
    r"lit(?:er|re)s?": LITER,
    r"748 gal(?:lon)?s?": Unit("liquid", Decimal(1)),
    r"[kt] ?gal(?:lon)?s?": GALLON.times(1000),
    r"[ch] ?gals?": GALLON.times(100),
    r"gal(?:lon)?s?": GALLON,
}
_UNITS = list(_NAMES.values())
_SPELLED = {"million": 10**6, "thousand": 1000, "hundred": 100, "ten": 10}
_NAME = re.compile(
    rf"(?<![a-z])(?:(?P<scale>{'|'.join(_SPELLED)})s? (?:of )?)?"
    rf"(?:{'|'.join(f'({name})' for name in _NAMES)})(?![a-z])"
)
_SCALES = {
    1_000_000: r"millions?",
    1000: r"thousands?|(?:1 ?)?000 ?s?",
    100: r"hundreds?|100 ?s?",
    10: r"tens|10 ?s?(?! min)",
}
# Gallons a minute are no amount of water, and a British gallon is another size.
_NOT_AS_NAMED = re.compile(
    r"\b(gal(lon)?s?|cf|f(ee)?t3?|m3|btu|lit(er|re)s?) (per (hour|second)|(per )?(min(ute)?|sec|hr?)$)"
    r"|\b(uk|imp|imperial)\b.*\bgal|gal.*\b(uk|imp|imperial)\b"
)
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
    named = [] if _NOT_AS_NAMED.search(words) else list(_NAME.finditer(words))
    # In `ccf (100 cubic feet)` the second only explains the first.
    glosses = [each for each in named[1:] if re.search(r" \d+ \D+$", words[named[0].end() : each.end()])]
    units = {_scaled(match) for match in named if match not in glosses}
    if glosses or any(match["scale"] for match in named):
        return units
    for scale, pattern in _SCALES.items():
        if units and re.search(rf"\bx?(?:{pattern})\b", words):
            # Beside any other unit, the number is as likely to be a meter's as a scale.
            return {unit.times(scale) for unit in units if unit in (GALLON, CUBIC_FOOT)}
    return units


def _scaled(match: re.Match[str]) -> Unit:
    return _UNITS[(match.lastindex or 0) - 2].times(_SPELLED.get(match["scale"], 1))


def unit_in(words: str) -> Unit | None:
    units = units_in(words)
    return units.pop() if len(units) == 1 else None


def utility_in(words: str) -> Utility | None:
    found = [utility for utility, pattern in _UTILITY_WORDS.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None
