"""Taking the office's rates along to another rates folder."""

from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.storage.rates_folder.contents.office import TABLES, Office
from bill_estimator.storage.rates_folder.contents.values import values_of
from bill_estimator.storage.rates_folder.reading.folder import fetch
from bill_estimator.storage.rates_folder.writing.changes import Change, between


def taking_along(office: Office, source: Path, target: Path) -> tuple[Change, int]:
    """What `target` lacks, and how many values stay behind because it has its own.

    Nothing there is replaced, since other counters may be pricing with it. Books go all together or not at
    all, or an ordinance might end up half from each folder.
    """
    fetched = fetch(target)
    if fetched.files is None:
        raise Refused(f"Could not read {target}: {fetched.trouble}.")
    here, there = values_of(office.files), values_of(fetched.files)
    has_books = any(place.file not in TABLES for place in there)
    taken = {
        place: value
        for place, value in here.items()
        if place not in there and (place.file in TABLES or not has_books)
    }
    left = sum(place not in taken and there.get(place) != value for place, value in here.items())
    return between(f"Brought along from {source}", office, {}, taken), left
