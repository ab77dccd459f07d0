"""The items of the first-day list that this user has dismissed, or done without other trace."""

import json
from contextlib import suppress

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.places import home

FIRST_DAY_VERSION = 1
DONE, DISMISSED = "done", "dismissed"
_FILE = "first-day.json"


def marks() -> dict[str, str]:
    """By item. If they are lost, the items only show again."""
    with suppress(Refused, ValueError, LookupError, TypeError, RecursionError):
        data = json.loads(read_text(home() / _FILE, MEGABYTE))
        if data["version"] == FIRST_DAY_VERSION:
            return dict(data["items"])
    return {}


def mark(item: str, state: str) -> None:
    with suppress(Refused):
        data = {"version": FIRST_DAY_VERSION, "items": {**marks(), item: state}}
        save_file(make_folder(home()) / _FILE, json.dumps(data, indent=1).encode())
