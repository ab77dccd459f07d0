"""A book to TOML, laid out like the bundled ones: a line for each charge, for proofreading."""

from collections.abc import Iterator
from dataclasses import MISSING, fields, is_dataclass
from decimal import Decimal
from typing import Any

import tomlkit

from bill_estimator.tariff.book import Book


def book_text(book: Book) -> str:
    lines = [_entry(key, value) for key, value in _given(book) if key != "sheets" or not value]
    for sheet in book.sheets:
        lines += ["", "[[sheets]]", *(_entry(key, value) for key, value in _given(sheet))]
    return "\n".join(lines) + "\n"


def _given(record: Any) -> Iterator[tuple[str, Any]]:
    """The fields that differ from their defaults, `kind` first."""
    for field in sorted(fields(record), key=lambda field: field.name != "kind"):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if (value := getattr(record, field.name)) != default:
            yield field.name, value


def _entry(key: str, value: Any) -> str:
    if isinstance(value, tuple) and value and is_dataclass(value[0]):
        return f"{key} = [\n" + "".join(f"  {_inline(each)},\n" for each in value) + "]"
    return f"{key} = {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, Decimal):  # tomlkit would make it a float, and lose the printed zeros
        return f"{value:f}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, dict) or is_dataclass(value):
        pairs = value.items() if isinstance(value, dict) else _given(value)
        return (
            f"{{ {', '.join(f'{tomlkit.key(key).as_string()} = {_inline(each)}' for key, each in pairs)} }}"
        )
    return str(tomlkit.item(value).as_string())
