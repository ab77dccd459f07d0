"""JSON and TOML text to checked records, with every fault named by its place."""

import json
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import kind_of
from bill_estimator.parsing.text import listed, quoted

T = TypeVar("T")
Keys = tuple[str | int, ...]

MAX_DEPTH = 40
_TOO_DEEP = f"it is nested more than {MAX_DEPTH} levels deep"
_MOST_REPEATS = 20
_ADAPTERS: dict[type, TypeAdapter[Any]] = {}
_UNKNOWN_KEY = "is an unknown key"
_MESSAGES = {
    "missing": "is missing",
    "unexpected_keyword_argument": _UNKNOWN_KEY,
    "dataclass_type": "must be a group of named values",
    "dict_type": "must be a group of named values",
    "tuple_type": "must be a list",
    "string_type": "must be text",
    "union_tag_not_found": "has no kind",
}
_CURES = {_UNKNOWN_KEY: ": correct its spelling, or take it out", _MESSAGES["missing"]: ": add it"}
_TOML_CURES = {  # by how tomllib's message begins
    "Unclosed": "look for a missing comma or bracket, there or on the line above",
    "Invalid value": 'write a figure bare, without $ or commas, and words in "straight quotes"',
    "Expected newline": 'put the whole value in "straight quotes"',
    "Expected '='": 'write key = value, with a key such as "5/8" in quotes',
    "Illegal character": "look for a missing closing quote",
}


@dataclass(frozen=True)
class Fault:
    keys: Keys
    message: str

    def __str__(self) -> str:
        place = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key[:60]}" for key in self.keys)
        return f"{place.lstrip('.') or 'the file'} {self.message}"

    @property
    def cure(self) -> str:
        """For a file that is written by hand, where the message does not say it already."""
        return _CURES.get(self.message, "")


def load_json(text: str) -> dict[str, Any]:
    """Numbers come back as Decimal, NaN included, so that the field they stand in can refuse them by name."""
    if not text.strip():
        raise Refused("it is empty")
    try:
        data = json.loads(
            text, parse_float=_decimal, parse_int=_decimal, parse_constant=_decimal, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise Refused(f"it is damaged or cut short at line {error.lineno} ({cause})") from error
    except RecursionError as error:
        raise Refused(_TOO_DEEP) from error
    if not isinstance(data, dict):
        raise Refused(f"it holds {kind_of(data)}, not a group of named values")
    return _shallow(data)


def load_toml(text: str) -> tuple[dict[str, Any], list[str]]:
    """The data, and a message for each repeated key. Repeats are passed over so that checking can go on."""
    lines, repeats = (
        f"{text}\n".split("\n"),
        list[str](),
    )  # with a line end, a fault on the last line names it
    while True:
        try:
            return _shallow(tomllib.loads("\n".join(lines), parse_float=_decimal)), repeats
        except RecursionError as error:
            raise Refused(_TOO_DEEP) from error
        except ValueError as error:
            found = re.match(r"(?:Cannot overwrite|Duplicate inline).*\(at line (\d+)", str(error))
            if not found or len(repeats) >= _MOST_REPEATS:
                raise Refused(listed([*repeats, _not_toml(str(error))])) from error
            number = int(found[1])
            repeats.append(f"line {number} has a duplicate key: {quoted(lines[number - 1])}")
            lines[number - 1] = ""


def _not_toml(cause: str) -> str:
    cure = next((f": {text}" for start, text in _TOML_CURES.items() if cause.startswith(start)), "")
    return f"it is not valid TOML: {cause[:200]}{cure}"


def check_version(data: dict[str, Any], known: int) -> None:
    version = data.get("version", known)
    if isinstance(version, bool) or not re.fullmatch(r"[1-9][0-9]{0,5}(\.0+)?", str(version)):
        raise Refused(f"version must be a whole number, not {kind_of(version)}")
    if Decimal(version) > known:
        raise Refused(
            f"a newer Bill Estimator saved it (format version {version}). Update this one to open it"
        )


def examine(record: type[T], data: Any) -> tuple[T | None, list[Fault]]:
    """Every fault in `data`, and the record too if unknown keys are the only ones."""
    try:
        return _adapter(record).validate_python(data), []
    except ValidationError as error:
        details = error.errors(include_url=False, include_input=False)
    faults = [Fault(_keys(data, detail["loc"]), _message(detail)) for detail in details]
    if all(fault.message == _UNKNOWN_KEY for fault in faults):
        return _adapter(record).validate_python(data, extra="ignore"), faults
    return None, faults


def validate(record: type[T], data: Any) -> T:
    value, faults = examine(record, data)
    if faults or value is None:
        raise Refused(listed(faults))
    return value


def as_data(record: object) -> Any:
    """A record as JSON's types, with figures as strings and without the values that are defaults."""
    return _adapter(type(record)).dump_python(record, mode="json", exclude_defaults=True)


def _adapter(record: type[T]) -> TypeAdapter[T]:
    if record not in _ADAPTERS:
        _ADAPTERS[record] = TypeAdapter(record)
    return _ADAPTERS[record]


def _keys(data: Any, location: Sequence[str | int]) -> Keys:
    """pydantic's location, less the names of the kinds that it passed through."""
    keys: list[str | int] = []
    tagged = None
    for key in location:
        if isinstance(data, dict) and data is not tagged and data.get("kind") == key:
            tagged = data
            continue
        keys.append(key)
        try:
            data = data[key]
        except (LookupError, TypeError):
            data = None
    return tuple(keys)


def _message(detail: Any) -> str:
    context = detail.get("ctx", {})
    if detail["type"] == "union_tag_invalid":
        return f"has the unknown kind {quoted(context['tag'])}: the kinds are {context['expected_tags']}"
    if detail["type"] == "value_error":
        return str(context["error"])
    return _MESSAGES.get(detail["type"]) or re.sub(r"^\w+ should", "must", detail["msg"])


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # an exponent beyond even Decimal
        return Decimal("Infinity")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise Refused(f"the key {quoted(key)} is given twice")
        data[key] = value
    return data


def _shallow(data: dict[str, Any]) -> dict[str, Any]:
    for key, value in data.items():
        level = [value]
        for _ in range(MAX_DEPTH):
            nests = [each for each in level if isinstance(each, dict | list)]
            level = [inner for nest in nests for inner in (nest.values() if isinstance(nest, dict) else nest)]
        if level:
            raise Refused(f"{quoted(key)} is nested more than {MAX_DEPTH} levels deep")
    return data
