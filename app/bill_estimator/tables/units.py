"""The units and utilities that are named in a heading, a title or a cell."""

import re
from decimal import Decimal

from bill_estimator.parsing.units import ANY_UNIT, CUBIC_FOOT, GALLON, Unit, Utility, name_of, unit_matched

_NAME = re.compile(rf"(?<![a-z]){ANY_UNIT}(?![a-z])")
# These also stand for "date" and the like, so they are units only alone or after a word for usage.
_SHORT = re.compile(r"(?<![a-z])(th|dt|w)(?![a-z])")
_SHORT_AS_UNIT = re.compile(
    r"(?:(?:.* )?(?:usage|used?|consumption|quantity|gas|power|demand|load|in) )?(?:th|dt|w)"
)
_SCALES = {
    1_000_000: r"millions?",
    1000: r"thousands?|(?:1 ?)?000 ?s?",
    100: r"hundreds?|100 ?s?",
    10: r"tens|10 ?s?(?! min)",
}
_GALLONS_IN_A_CCF = re.compile(r"\b748 gal(lon)?s?\b")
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
    words = words if _SHORT_AS_UNIT.fullmatch(words) else _SHORT.sub("", words)
    if _GALLONS_IN_A_CCF.search(words):
        return {Unit("liquid", Decimal(1))}
    named = [] if _NOT_AS_NAMED.search(words) else list(_NAME.finditer(words))
    # In `ccf (100 cubic feet)` the second only explains the first.
    glosses = [each for each in named[1:] if re.search(r" \d+ \D+$", words[named[0].end() : each.end()])]
    units = {unit_matched(match) for match in named if match not in glosses}
    if glosses or any(match["scale"] for match in named):
        return units
    for scale, pattern in _SCALES.items():
        if units and re.search(rf"\bx?(?:{pattern})\b", words):
            # Beside any other unit, the number is as likely to be a meter's as a scale.
            return {unit.times(scale) for unit in units if unit in (GALLON, CUBIC_FOOT)}
    return units


def unit_in(words: str) -> Unit | None:
    units = units_in(words)
    return units.pop() if len(units) == 1 else None


def unit_name_in(heading: str) -> str:
    """The heading's unit, spelled as `parse_number` takes it after a figure. Blank unless it names one."""
    unit = unit_in(words_of(heading))
    return name_of(unit) if unit else ""


def without_unit(heading: str) -> str:
    """`Usage (1,000 gal)` as `usage`."""
    words = words_of(heading)
    if not unit_in(words):
        return words
    scales = "|".join(_SCALES.values())
    return " ".join(re.sub(rf"\b(x?({scales})|x|in|of|748)\b", "", _NAME.sub("", words)).split())


def utility_in(words: str) -> Utility | None:
    found = [utility for utility, pattern in _UTILITY_WORDS.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None
