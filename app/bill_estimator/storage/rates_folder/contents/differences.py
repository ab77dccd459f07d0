"""Two states of the rates folder's values, set side by side in a supervisor's words."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.figures import measure
from bill_estimator.parsing.dates import parse_date
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.charges.current import read_charge
from bill_estimator.storage.estimates import parse_estimate
from bill_estimator.storage.rates_folder.contents import office as names
from bill_estimator.storage.rates_folder.contents.values import Place, Values, changed, parsed
from bill_estimator.tariff.book import RIDER_PREFIX
from bill_estimator.tariff.catalog import Catalog

NOT_SET = "not set"

Row = tuple[str, str, str]  # what it is, and its value on either side

_SUBJECTS = {
    names.CONFIRMATIONS: "{key}, confirmed through",
    names.LETTERHEAD: "Letterhead: {key}",
    names.STARTING_POINTS: "Starting point “{key}”",
    names.FEES: "Deposits and fees: {key}",
    names.CHOICES: "Choice for {key}",
}
_LONGEST = 120


def differences(catalog: Catalog, one: Values, other: Values) -> list[Row]:
    rows: list[Row] = []
    for place in sorted(changed(one, other)):
        sides = one.get(place), other.get(place)
        if place.file in names.TABLES:
            first, second = (NOT_SET if text is None else _shown(catalog, place, text) for text in sides)
            rows.append((_subject(catalog, place), first, second))
        elif place.file == names.PROVIDERS:
            rows += _provider_rows(*sides)
        else:
            rows += _book_rows(place.file, *sides)
    return rows


def _subject(catalog: Catalog, place: Place) -> str:
    if place.section == names.CONFIRMED_CHARGES:
        month, _, name = place.key.partition(" ")
        return f"{_subject(catalog, Place(names.CHARGES, month, name))}, confirmed as right"
    if place.file in _SUBJECTS:
        return _SUBJECTS[place.file].format(key=place.key)
    label = _charge_label(catalog, place.key)
    with suppress(Refused):
        return f"{label}, {month_and_year(parse_date(f'{place.section}-01'))}"
    return f"{label}, {place.section}"


def _charge_label(catalog: Catalog, name: str) -> str:
    """A rider's label is in its book, which may have been taken back or not yet restored."""
    if name in catalog.charges:
        return catalog.charges[name].label
    if name.startswith(RIDER_PREFIX):
        return f"Rider ({name.removeprefix(RIDER_PREFIX).replace('_', ' ')})"
    return name


def _shown(catalog: Catalog, place: Place, text: str) -> str:
    with suppress(Refused):
        if place.file in (names.CHARGES, names.ADDED_CHARGES) and (charge := catalog.charges.get(place.key)):
            return str(measure(read_charge(charge, text), charge.unit))
        if place.file == names.CONFIRMATIONS:
            return str(long_date(parse_date(text)))
        if place.file == names.STARTING_POINTS:
            return ", ".join(service.code for service in parse_estimate(text).estimate.services)
    return "a picture" if (place.file, place.key) == (names.LETTERHEAD, "logo") else _short(text)


def _book_rows(name: str, *texts: str | None) -> list[Row]:
    one, other = (parsed(text or "") for text in texts)
    book = other or one or {}
    subject = _short(f"{book['title']}, {book.get('utility', '')}") if "title" in book else name
    if not one or not other:
        first, second = (_book(text, data) for text, data in zip(texts, (one, other), strict=True))
        return [(subject if subject == name else f"{subject} ({name.partition('/')[2]})", first, second)]
    before, after = dict(_leaves(one, ())), dict(_leaves(other, ()))
    rows = [
        (f"{subject}: {' '.join(path)}", before.get(path, NOT_SET), after.get(path, NOT_SET))
        for path in {**before, **after}
        if before.get(path) != after.get(path) and _is_shared(path[:1], before, after)
    ]
    sheets = [{path[0] for path in side if len(path) > 1} for side in (before, after)]
    for sheet in sorted(sheets[0] ^ sheets[1]):
        first, second = ("a sheet" if sheet in side else "no sheet" for side in sheets)
        rows.append((f"{subject}: {sheet}", first, second))
    return rows or [(subject, "the same figures", "the same figures")]


def _provider_rows(*texts: str | None) -> list[Row]:
    one, other = (parsed(text or "") for text in texts)
    if not one or not other:
        said = (
            "there" if parsed(text or "") else "no such file" if text is None else "cannot be read"
            for text in texts
        )
        return [(names.PROVIDERS, next(said), next(said))]
    before, after = dict(_leaves(one, ())), dict(_leaves(other, ()))
    return [
        (f"Provider {' '.join(path)}", before.get(path, NOT_SET), after.get(path, NOT_SET))
        for path in {**before, **after}
        if before.get(path) != after.get(path)
    ] or [(names.PROVIDERS, "the same", "the same")]


def _is_shared(head: tuple[str, ...], *sides: dict[tuple[str, ...], str]) -> bool:
    """A sheet that only one side has is named once, not figure by figure."""
    is_heading = any(head in side for side in sides)
    return is_heading or all(any(path[:1] == head for path in side) for side in sides)


def _book(text: str | None, data: dict[str, Any] | None) -> str:
    if not data:
        return "no such book" if text is None else "cannot be read"
    with suppress(Refused):
        return f"takes effect {long_date(parse_date(data.get('effective')))}"
    return "a book"


def _leaves(data: object, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Sheets go by their codes and charges by their labels, so that one more of them shifts no other."""
    if isinstance(data, dict):
        for key, value in data.items():
            is_plain = key in ("sheets", "charges", "rates") and _has_groups(value)
            yield from _leaves(value, path if is_plain else (*path, key.replace("_", " ")))
    elif isinstance(data, list) and _has_groups(data):
        for number, item in enumerate(data, 1):
            name = item.get("label") or item.get("codes") or number
            yield from _leaves(item, (*path, _short(name)))
    else:
        yield path, _short(data)


def _has_groups(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def _short(value: object) -> str:
    text = " ".join(map(str, value) if isinstance(value, list) else str(value).split())
    return f"{text[: _LONGEST - 1]}…" if len(text) > _LONGEST else text
