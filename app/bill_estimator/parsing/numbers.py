"""Numbers as people type them: `1,200`, `1200 kWh`, `$0.095`, `9.5¢`, `5000 gal`, in any locale."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted
from bill_estimator.parsing.units import Unit, unit_called

MAX_WHOLE_DIGITS = 12
MAX_DECIMALS = 20
_MAX_LENGTH = 60

# Wide enough that no product of accepted numbers is ever rounded.
EXACT = Context(prec=200, rounding=ROUND_HALF_UP)


_NUMBER = re.compile(
    r"""(?P<sign>[-+]?) \ ? (?P<dollar>\$?) \ ? (?P<late_sign>-?)
        (?P<digits> (?: [1-9][0-9]{0,2}(?:,[0-9]{3})+ | [0-9]+ ) (?:\.[0-9]*)? | \.[0-9]+ )
        (?P<exponent> e[-+]?[0-9]{1,9} )?
        \ ? (?P<suffix> (?: [^0-9.,]* | [^0-9.,]+\.[^0-9,]* ) (?:(?<=[tm])3)? )""",
    re.VERBOSE,
)
# Most figures are digits alone and within the limits, and need none of the care that the others do.
_BARE = re.compile(rf"[0-9]{{1,{MAX_WHOLE_DIGITS}}}(?:\.[0-9]{{1,{MAX_DECIMALS}}})?")
_IN_PARENTHESES = re.compile(r"(\$?) ?\((.*)\)")
_PRICE_SUFFIX = re.compile(r"(?P<coin>¢|c|cents?|dollars?|)(?:(?:/|per|a)(?P<per>.+))?")

_ONE = Decimal(1)

_OTHER_NAMES = {"percent": "%", "ppm": "mg/l"}
_LONGEST_EXACT_FACTOR = 12  # digits


def parse_number(value: object, unit: str = "") -> Decimal:
    """The number that `value` means, in `unit`. Anything doubtful is refused: `1,5` is never 15."""
    if isinstance(value, Decimal):
        return value if _BARE.fullmatch(str(value)) else _within_limits(value)
    if isinstance(value, str):
        return Decimal(value) if _BARE.fullmatch(value) else _parse_text(value, unit)
    if isinstance(value, int) and not isinstance(value, bool):
        return _within_limits(Decimal(value))
    raise Refused(f"must be a number, not {kind_of(value)}")


def converted(number: Decimal, given: Unit, wanted: Unit) -> Decimal | None:
    """None where they measure different things. Gas by volume is not heat, since that needs a heat factor.

    It is exact, unless the factor never ends, as from gallons to ccf.
    """
    sizes = _sizes(given, wanted)
    if sizes is None:
        return None
    factor = EXACT.divide(*sizes)
    if len(factor.normalize().as_tuple().digits) <= _LONGEST_EXACT_FACTOR:
        return EXACT.multiply(number, factor.normalize() if factor < 1 else factor)
    step = _ONE.scaleb(-places_kept(given, wanted))
    return EXACT.multiply(number, factor).quantize(step, context=EXACT)


def places_kept(given: Unit, wanted: Unit) -> int:
    """Water goes to a hundredth of a ccf, or to the gallon in kgal."""
    if (given.measure, wanted.measure) == ("volume", "liquid"):
        return 3
    return 2 if wanted.measure == "volume" and "water" in (given.utility, given.usually) else 6


def _sizes(given: Unit, wanted: Unit) -> tuple[Decimal, Decimal] | None:
    measures = {given.measure, wanted.measure}
    if len(measures) == 1 or measures in ({"volume", "liquid"}, {"fuel", "heat"}):
        return given.size, wanted.size
    if (given.measure, given.usually, wanted.measure) == ("fuel", None, "energy"):
        return given.size_for("electric"), wanted.size
    return None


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
    if credit := _IN_PARENTHESES.fullmatch(text):
        text = f"-{credit[1]}{credit[2]}"
    match = _NUMBER.fullmatch(text)
    if not match or (match["sign"] and match["late_sign"]):
        raise Refused(_why_not(original))
    number = Decimal(match["digits"].replace(",", "") + (match["exponent"] or ""))
    if "-" in (match["sign"], match["late_sign"]):
        number = number.copy_negate()
    suffix = re.sub(r"[ .]", "", match["suffix"])
    convert = _as_price if unit.startswith("$") else _as_quantity
    meant = convert(_within_limits(number), bool(match["dollar"]), suffix, unit.lower())
    if meant is None:
        raise Refused(
            f"cannot be read from {quoted(original)}: it must be {f'in {unit}' if unit else 'a number'}"
        )
    return _within_limits(meant)


def _why_not(text: str) -> str:
    if re.search(r"[0-9],", text):
        return f"has a misplaced comma in {quoted(text)}: write 1,500 for thousands or 1.5 for a fraction"
    return f"must be a number, not {quoted(text)}"


def _as_quantity(number: Decimal, dollar: bool, suffix: str, unit: str) -> Decimal | None:
    return None if dollar else _in_unit(number, suffix, unit)


def _in_unit(number: Decimal, suffix: str, unit: str) -> Decimal | None:
    if not suffix or _OTHER_NAMES.get(suffix, suffix).removesuffix("s") == unit.removesuffix("s") != "":
        return number
    given, wanted = unit_called(suffix), unit_called(unit)
    return converted(number, given, wanted) if given and wanted else None


def _as_price(number: Decimal, dollar: bool, suffix: str, unit: str) -> Decimal | None:
    match = _PRICE_SUFFIX.fullmatch(suffix)
    if not match or (match["per"] and _in_unit(_ONE, match["per"], unit.partition("/")[2]) != _ONE):
        return None
    if match["coin"][:1] not in ("¢", "c"):
        return number
    return None if dollar else number.scaleb(-2, EXACT)
