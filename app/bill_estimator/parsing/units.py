"""Units of usage, and the one table of their spellings, for boxes, files, pastes and exports alike."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

Utility = Literal["electric", "gas", "water"]
Measure = Literal["energy", "power", "heat", "fuel", "volume", "liquid"]

BTU_IN_A_KWH = 3412
# 100 cubic feet of 1,728 cubic inches, at 231 to the gallon: about 748.
GALLONS_PER_CCF = Decimal(172_800) / 231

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
    usually: Utility | None = field(default=None, compare=False)  # the utility, where nothing else says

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
KGAL = GALLON.times(1000)

# By each unit's usual name: its spellings, as a pattern, and the unit. A longer spelling comes before any
# that it holds. MBtu is not here: some mean a thousand, and some a million.
SPELLINGS = {
    "kWh": (r"kwhr?s?|kw ?hours?|kilo ?watt ?hours?", KWH),
    "MWh": (r"m ?wh|mega ?watt ?hours?", KWH.times(1000)),
    "Wh": (r"wh|watt ?hours?", WH),
    "kW": (r"kws?|kilo ?watts?", KW),
    "MW": (r"mw|mega ?watts?", KW.times(1000)),
    "watts": (r"watts?|w", WATT),
    "Dth": (r"dths?|dt|de[ck]a ?therms?", THERM.times(10)),
    "therms": (r"therms?|thms?|th", THERM),
    "MMBtu": (r"mm ?btus?", Unit("fuel", Decimal(10), "gas")),
    "kBtu": (r"k ?btus?", BTU.times(1000)),
    "Btu": (r"(?<!\bm )btus?", BTU),
    "GJ": (r"gj|giga ?joules?", JOULE.times(10**9)),
    "MJ": (r"mj|mega ?joules?", JOULE.times(10**6)),
    "ccf": (r"ccfs?|hcf", CCF),
    "mcf": (r"[mk]cf", CCF.times(10)),
    "cf": (r"cf|cu ?ft|cubic ?f(?:ee|oo)?t|ft[3³]", CUBIC_FOOT),
    "m³": (r"m[3³]|cubic ?met(?:er|re)s?", CUBIC_METER),
    "kL": (r"kl|kilo ?lit(?:er|re)s?", LITER.times(1000)),
    "liters": (r"lit(?:er|re)s?", LITER),
    "kgal": (r"[kt] ?gal(?:lon)?s?", KGAL),
    "cgal": (r"[ch] ?gals?", GALLON.times(100)),
    "gal": (r"gal(?:lon)?s?", GALLON),
}
SCALES = {"million": 10**6, "thousand": 1000, "hundred": 100, "ten": 10}
ANY_UNIT = (
    rf"(?:(?P<scale>{'|'.join(SCALES)})s? ?(?:of ?)?)?"
    rf"(?:{'|'.join(f'({pattern})' for pattern, _ in SPELLINGS.values())})"
)
_UNITS = [unit for _, unit in SPELLINGS.values()]


def unit_called(name: str) -> Unit | None:
    """The unit that the whole text spells: `kWh`, `cu. ft.`, `thousand gallons`."""
    match = re.fullmatch(ANY_UNIT, re.sub(r"[ .-]", "", name.lower()))
    return unit_matched(match) if match else None


def unit_matched(match: re.Match[str]) -> Unit:
    """For a match of `ANY_UNIT`, whose first group is the scale."""
    return _UNITS[(match.lastindex or 0) - 2].times(SCALES.get(match["scale"], 1))


def name_of(unit: Unit) -> str:
    """A spelling that `unit_called` reads back. Blank where there is none."""
    for words, scale in {"": 1, **{f"{word} ": scale for word, scale in SCALES.items()}}.items():
        for name, (_, each) in SPELLINGS.items():
            if each.times(scale) == unit:
                return words + name
    return ""
