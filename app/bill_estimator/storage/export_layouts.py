"""Which column is which in the billing system's exports, as this user last said.

A layout goes by a digest of its headings, so the file holds nothing that was in an export.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import locked, make_folder, save_file
from bill_estimator.storage.places import home

LAYOUTS_VERSION = 1
MOST_LAYOUTS = 50

Layouts = dict[str, dict[int, str]]  # by digest, the role of each column that is used, from 0


class _Newer(Refused):
    pass


def load_layouts() -> tuple[Layouts, str]:
    """The layouts and no message, or else none and why."""
    try:
        return _read(), ""
    except Refused as refusal:
        return {}, f"The remembered columns in {_path()} are not used: {refusal}."


def remember_layout(layout: str, roles: Mapping[int, str]) -> None:
    """A damaged file is replaced, since it takes a minute to choose again. A newer release's is kept."""
    with locked(make_folder(home())):
        try:
            layouts = _read()
        except _Newer as refusal:
            raise Refused(f"These columns were not remembered in {_path()}: {refusal}.") from refusal
        except Refused:
            layouts = {}
        layouts.pop(layout, None)
        latest = dict([*layouts.items(), (layout, dict(sorted(roles.items())))][-MOST_LAYOUTS:])
        save_file(_path(), json.dumps({"version": LAYOUTS_VERSION, "layouts": latest}, indent=2).encode())


def _path() -> Path:
    return home() / "export-layouts.json"


def _read() -> Layouts:
    try:
        if not _path().exists():
            return {}
        data = json.loads(read_text(_path(), MEGABYTE))
        if data["version"] != LAYOUTS_VERSION:
            raise _Newer("another version of Bill Estimator saved it")
        layouts = {
            layout: {int(column): role for column, role in roles.items()}
            for layout, roles in data["layouts"].items()
        }
    except (ValueError, RecursionError, OSError, LookupError, TypeError, AttributeError) as error:
        raise Refused("it is damaged") from error
    if not all(at >= 0 and isinstance(role, str) for each in layouts.values() for at, role in each.items()):
        raise Refused("it is damaged")
    return layouts
