"""The files to price with: those found, and what was last known of any that are lost or damaged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from bill_estimator.storage.rates_folder.contents.cache import checked_office
from bill_estimator.storage.rates_folder.contents.office import TABLES, Files, Office
from bill_estimator.storage.rates_folder.contents.values import (
    EMPTY_TABLE,
    Place,
    Values,
    changed,
    dated_codes,
    values_of,
    with_values,
)
from bill_estimator.storage.rates_folder.reading.losses import Loss, looks_like_a_copy

Faults = Mapping[str, list[str]]


@dataclass(frozen=True)
class UsableFiles:
    office: Office  # it has no faults
    faults: Faults  # of the files found, strays among them
    strays: frozenset[str]


def usable_files(
    found: Files, unreadable: Faults, lost: Iterable[Loss], known: Values, good: Files
) -> UsableFiles:
    """`known` is what the folder should hold, and `good` is this PC's copy, which has the comments too."""
    missing = {loss.place: loss.expected for loss in lost}
    whole = {place.file for place in missing if place.file in TABLES and place.file not in found}
    files = with_values(found, {place: value for place, value in missing.items() if place.file not in whole})
    files |= _last_known([*whole, *unreadable], known, good)
    office, faults = checked_office(files), dict(unreadable)
    if strays := _strays(office, known):
        faults |= strays
        office = checked_office(_without(office.files, strays))
    if damaged := office.faults:
        faults = {**damaged, **faults}
        office = checked_office(_without(office.files, damaged) | _last_known(damaged, known, good))
    while office.faults:  # such as a book that needs one that is gone
        faults = {**office.faults, **faults}
        office = checked_office(_without(office.files, office.faults))
    return UsableFiles(office, faults, frozenset(strays))


def _without(files: Files, names: Faults) -> dict[str, str]:
    return {name: text for name, text in files.items() if name not in names}


def _last_known(names: Iterable[str], known: Values, good: Files) -> dict[str, str]:
    files: dict[str, str] = {}
    for name in names:
        values = {place: value for place, value in known.items() if place.file == name}
        if name in TABLES and (values or name in good):
            copy = {name: good.get(name, EMPTY_TABLE)}
            files |= with_values(copy, changed(values_of(copy), values))
        elif values:
            files[name] = values[Place(name)]
    return files


def _strays(office: Office, known: Values) -> dict[str, list[str]]:
    """Of two books with the same sheets, the one that came later or is named like a copy."""
    books = [name for name in office.faults if name not in TABLES]
    books.sort(key=lambda name: (Place(name) not in known, looks_like_a_copy(name), len(name), name))
    taken: dict[tuple[str, str, str], str] = {}
    strays = {}
    for name in books:
        codes = dated_codes(office.files[name])
        if originals := sorted({taken[code] for code in codes if code in taken}):
            strays[name] = [f"it is a stray, which repeats sheets of {originals[0]}"]
        else:
            taken |= dict.fromkeys(codes, name)
    return strays
