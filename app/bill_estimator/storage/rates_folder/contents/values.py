"""The rates folder as single values, which is how changes are logged and losses are found.

Start-up reads the folder through this module, so the TOML libraries are imported only when they are needed.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from bill_estimator.storage.rates_folder.contents.office import (
    BOOKS,
    NAMED_FILES,
    OFFICE_VERSION,
    TABLES,
    Files,
)

EMPTY_TABLE = f"version = {OFFICE_VERSION}\n"


class Place(NamedTuple):
    """One value of a table, or with no section and no key a whole book."""

    file: str
    section: str = ""
    key: str = ""


Values = Mapping[Place, str]
Changed = Mapping[Place, str | None]  # None takes a value away


def is_office_file(name: str) -> bool:
    """A name from a log or a backup must not lead out of the folder, on any system."""
    folder, _, book = name.partition("/")
    is_plain = not any(letter in "/\\:" or letter < " " for letter in book)
    return name in NAMED_FILES or (folder == BOOKS and is_plain and is_book(book))


def is_book(file_name: str) -> bool:
    return file_name.lower().endswith(".toml") and not file_name.startswith((".", "~"))


def parsed(text: str) -> dict[str, Any] | None:
    import tomllib

    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError):
        return None


def is_well_formed(name: str, text: str) -> bool:
    """It is TOML, and if it is a table, its sections hold only single values."""
    if (data := parsed(text)) is None:
        return False
    sections = (each.values() if isinstance(each, dict) else [each] for each in data.values())
    return name not in TABLES or all(_is_single(value) for section in sections for value in section)


def _is_single(value: object) -> bool:
    return not isinstance(value, dict | list)


def values_of(files: Files) -> dict[Place, str]:
    """A table that is not TOML has none."""
    found: dict[Place, str] = {}
    for name, text in files.items():
        found |= dict(_table_values(name, text)) if name in TABLES else {Place(name): text}
    return found


def _table_values(name: str, text: str) -> Iterator[tuple[Place, str]]:
    for section, values in (parsed(text) or {}).items():
        for key, value in values.items() if isinstance(values, dict) else ():
            if _is_single(value) and str(value).strip():
                yield Place(name, section, key), str(value)


def changed(before: Values, after: Values) -> dict[Place, str | None]:
    return {place: after.get(place) for place in {**after, **before} if before.get(place) != after.get(place)}


def with_values(files: Files, values: Changed) -> dict[str, str]:
    result = dict(files)
    for name in dict.fromkeys(place.file for place in values):
        own = {place: value for place, value in values.items() if place.file == name}
        if name in TABLES:
            result[name] = _edited_table(files.get(name, EMPTY_TABLE), own)
        elif (text := own[Place(name)]) is None:
            result.pop(name, None)
        else:
            result[name] = text
    return result


def _edited_table(text: str, values: Changed) -> str:
    """tomlkit keeps whatever comments the office has written in the file."""
    import tomlkit

    document = tomlkit.parse(text)
    for place, value in values.items():
        if not isinstance(document.get(place.section), dict):
            document.pop(place.section, None)
        section = document.setdefault(place.section, tomlkit.table())
        if value is None:
            section.pop(place.key, None)
        else:
            section[place.key] = value
    return tomlkit.dumps(document)


def dated_codes(book: str) -> set[tuple[str, str, str]]:
    """Each code that a book's text prices, with its provider and its first day."""
    data = parsed(book) or {}
    return {
        (str(data.get("provider")), str(code).upper(), str(sheet.get("effective", data.get("effective"))))
        for sheet in _listed(data.get("sheets"))
        if isinstance(sheet, dict)
        for code in _listed(sheet.get("codes"))
    }


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else []
