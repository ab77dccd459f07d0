"""Field types for the records that are read from files.

The records are plain frozen dataclasses, and pydantic checks them in `parsing.records`. Nothing here imports
pydantic until then, because that alone would take most of the time allowed for starting the window.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, ClassVar
from unicodedata import normalize

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import parse_date
from bill_estimator.parsing.numbers import kind_of, parse_number

MAX_TEXT = 200

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Record:
    """A dataclass that refuses unknown keys."""

    __pydantic_config__: ClassVar[dict[str, Any]] = {"extra": "forbid"}


@dataclass(frozen=True)
class Ratio:
    """A figure that may be given as a fraction, such as `365/12`, because its decimals never end."""

    top: Decimal
    bottom: Decimal = Decimal(1)

    def __str__(self) -> str:
        return f"{self.top:f}" if self.bottom == 1 else f"{self.top:f}/{self.bottom:f}"


class ReadWith:
    """Marks a field as read by one of the program's own parsers."""

    def __init__(self, parse: Callable[[Any], object]) -> None:
        self._parse = parse

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(self._validate)

    def _validate(self, value: object) -> object:
        try:
            return self._parse(value)
        except Refused as refusal:
            raise ValueError(str(refusal)) from refusal


class ByKind:
    """Marks a union whose members are told apart by their `kind`."""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic import Field

        return handler.generate_schema(Annotated[source, Field(discriminator="kind")])


def parse_flag(value: object) -> bool:
    flag = _FLAGS.get(value.strip().lower()) if isinstance(value, str) else value
    if not isinstance(flag, bool):
        raise Refused(f"must be true or false, not {kind_of(value)}")
    return flag


def parse_whole(value: object) -> int:
    number = parse_number(value)
    if number < 0 or number != number.to_integral_value():
        raise Refused(f"must be a whole number, not {kind_of(value)}")
    return int(number)


def parse_amount(value: object, unit: str = "") -> Decimal:
    number = parse_number(value, unit)
    if number < 0:
        raise Refused("cannot be negative")
    return number


def parse_text(value: object) -> str:
    """A name, an address or a label. It is kept as typed, but for control characters."""
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise Refused(f"must be text, not {kind_of(value)}")
    text = normalize("NFC", str(value).encode("utf-8", "replace").decode()).replace("\u00a0", " ")
    if len(text) > MAX_TEXT:
        raise Refused(f"is longer than the limit of {MAX_TEXT} characters")
    return "".join(letter if letter >= " " or letter == "\n" else " " for letter in text).strip()


def parse_code(value: object) -> str:
    code = parse_text(value)
    return code.upper() if is_numbered(code) else code.lower()


def is_numbered(code: str) -> bool:
    """A code that begins with a digit (`2A`) is on bills. A word (`residential`) exists only in files."""
    return code[:1].isdigit()


def parse_price(value: object) -> Decimal:
    return parse_amount(value, "$")


def parse_percentage(value: object) -> Decimal:
    percentage = parse_amount(value, "%")
    if percentage > 100:
        raise Refused("cannot be above 100%")
    return percentage


Number = Annotated[Decimal, ReadWith(parse_number)]
Amount = Annotated[Decimal, ReadWith(parse_amount)]
Price = Annotated[Decimal, ReadWith(parse_price)]
Percentage = Annotated[Decimal, ReadWith(parse_percentage)]
Whole = Annotated[int, ReadWith(parse_whole)]
Flag = Annotated[bool, ReadWith(parse_flag)]
Day = Annotated[date, ReadWith(parse_date)]
Text = Annotated[str, ReadWith(parse_text)]
Code = Annotated[str, ReadWith(parse_code)]
