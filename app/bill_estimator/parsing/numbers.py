"""Numbers as people type them: `1,200`, `1200 kWh`, `$0.095`, `9.5¢`, `5000 gal`, in any locale."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted

MAX_WHOLE_DIGITS = 12
MAX_DECIMALS = 20
_MAX_LENGTH = 60

# Wide enough that no product of accepted numbers is ever rounded.
EXACT = Context(prec=200, rounding=ROUND_HALF_UP)

# 100 cubic feet of 1,728 cubic inches, at 231 to the gallon: about 748.
GALLONS_PER_CCF = Decimal(172_800) / 231

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?) \ ? (?P<dollar>\$?) \ ? (?P<late_sign>-?)
        (?P<digits> (?: [1-9][0-9]{0,2}(?:,[0-9]{3})+ | [0-9]+ ) (?:\.[0-9]*)? | \.[0-9]+ )
        (?P<exponent> e[-+]?[0-9]{1,9} )?
        \ ? (?P<suffix> [^0-9.,]* | [^0-9.,]+\.[^0-9,]* )""",
    re.VERBOSE,
)
# Most figures are digits alone and within the limits, and need none of the care that the others do.
_BARE = re.compile(rf"[0-9]{{1,{MAX_WHOLE_DIGITS}}}(?:\.[0-9]{{1,{MAX_DECIMALS}}})?")
_PRICE_SUFFIX = re.compile(r"(?P<coin>¢|c|cents?|dollars?|)(?:(?:/|per|a)(?P<per>.+))?")

_ONE = Decimal(1)
_THERM = ("therm", "therms", "thm", "th")
_DEKATHERM = ("dth", "dt", "dekatherm", "dekatherms", "decatherm", "decatherms", "mmbtu")
_GALLON = ("gal", "gals", "gallon", "gallons")

# For each unit, the words that may follow a number and what each multiplies it by.
_SUFFIXES: dict[str, dict[str, Decimal]] = {
    "kwh": {"kwhs": _ONE, "mwh": Decimal(1000)},
    "kw": {"mw": Decimal(1000)},
    "therm": dict.fromkeys(_THERM, _ONE) | dict.fromkeys(_DEKATHERM, Decimal(10)),
    "dth": dict.fromkeys(_DEKATHERM, _ONE) | dict.fromkeys(_THERM, Decimal("0.1")),
    "ccf": {"hcf": _ONE, "mcf": Decimal(10)}
    | dict.fromkeys(("cf", "cuft", "cubicfeet", "cubicfoot", "ft³"), Decimal("0.01")),
    "%": {"percent": _ONE},
    "mg/l": {"ppm": _ONE},
}


def parse_number(value: object, unit: str = "") -> Decimal:
    """The number that `value` means, in `unit`. Anything doubtful is refused: `1,5` is never 15."""
    if isinstance(value, Decimal):
        return value if _BARE.fullmatch(str(value)) else _within_limits(value)
    if isinstance(value, str):
        return Decimal(value) if _BARE.fullmatch(value) else _parse_text(value, unit)
    if isinstance(value, int) and not isinstance(value, bool):
        return _within_limits(Decimal(value))
    raise Refused(f"must be a number, not {kind_of(value)}")


def kind_of(value: object) -> str:
    """What a value from a file is, for a message that says it is the wrong thing."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return "a group of values"
    if isinstance(value, list | tuple):
        return "a list"
    return "an empty value" if value is None else quoted(value)


def _within_limits(number: Decimal) -> Decimal:
    if not number.is_finite():
        raise Refused(f"must be a number, not {quoted(number)}")
    exponent = int(number.as_tuple().exponent)
    if number and number.adjusted() >= MAX_WHOLE_DIGITS:
        raise Refused(f"is too large: the limit is {MAX_WHOLE_DIGITS} digits before the point")
    if exponent < -MAX_DECIMALS:
        raise Refused(f"has more than {MAX_DECIMALS} decimal places")
    if exponent > 0:
        number = Decimal(int(number)) if number else Decimal(0)
    return number if number else number.copy_abs()


@lru_cache(maxsize=512)  # a keystroke changes one box, and every box is read again
def _parse_text(original: str, unit: str) -> Decimal:
    if len(original) > _MAX_LENGTH:
        raise Refused(f"is too long for a number: {quoted(original)}")
    text = " ".join(original.lower().replace("−", "-").replace("–", "-").split())
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    match = _NUMBER.fullmatch(text)
    if not match or (match["sign"] and match["late_sign"]):
        raise Refused(_why_not(original))
    number = Decimal(match["digits"].replace(",", "") + (match["exponent"] or ""))
    if "-" in (match["sign"], match["late_sign"]):
        number = number.copy_negate()
    suffix = re.sub(r"[ .]", "", match["suffix"])
    convert = _as_price if unit.startswith("$") else _as_quantity
    converted = convert(_within_limits(number), bool(match["dollar"]), suffix, unit.lower())
    if converted is None:
        raise Refused(
            f"cannot be read from {quoted(original)}: it must be {f'in {unit}' if unit else 'a number'}"
        )
    return _within_limits(converted)


def _why_not(text: str) -> str:
    if re.search(r"[0-9],", text):
        return f"has a misplaced comma in {quoted(text)}: write 1,500 for thousands or 1.5 for a fraction"
    return f"must be a number, not {quoted(text)}"


def _suffixes(unit: str) -> dict[str, Decimal]:
    singular = unit.removesuffix("s")
    return {"": _ONE, unit: _ONE, singular: _ONE, f"{singular}s": _ONE} | _SUFFIXES.get(singular, {})


def _as_quantity(number: Decimal, dollar: bool, suffix: str, unit: str) -> Decimal | None:
    if dollar:
        return None
    if unit == "ccf" and suffix in (*_GALLON, "kgal"):
        gallons = number * 1000 if suffix == "kgal" else number
        return (gallons / GALLONS_PER_CCF).quantize(Decimal("0.01"), ROUND_HALF_UP)
    factor = _suffixes(unit).get(suffix)
    return None if factor is None else EXACT.multiply(number, factor)


def _as_price(number: Decimal, dollar: bool, suffix: str, unit: str) -> Decimal | None:
    match = _PRICE_SUFFIX.fullmatch(suffix)
    if not match or (match["per"] and _suffixes(unit.partition("/")[2]).get(match["per"]) != _ONE):
        return None
    if match["coin"][:1] not in ("¢", "c"):
        return number
    return None if dollar else number.scaleb(-2, EXACT)
