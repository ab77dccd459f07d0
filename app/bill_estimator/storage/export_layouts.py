"""What this user last said about the billing system's exports: their columns, codes, sizes and units.

A layout goes by a digest of its headings. Of an export's own text, only codes and sizes are kept.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import locked, make_folder, save_file
from bill_estimator.storage.places import home

LAYOUTS_VERSION = 2
MOST_LAYOUTS = 50

Answers = dict[tuple[str, str], str]  # by the kind of question and its subject: ("code", "E-RES")

# Codes and sizes are the billing system's, whatever the report. Units and dates can differ between reports.
_FOR_EVERY_LAYOUT = ("code", "size")


@dataclass(frozen=True)
class Remembered:
    layouts: dict[str, dict[int, str]] = field(default_factory=dict)  # by digest: each column's role, from 0
    answers: dict[str, Answers] = field(default_factory=dict)  # by provider, or by a layout's digest

    def answers_for(self, provider: str, layout: str) -> Answers:
        return self.answers.get(provider, {}) | self.answers.get(layout, {})


class _Newer(Refused):
    pass


def load_layouts() -> tuple[Remembered, str]:
    """What is remembered and no message, or else nothing and why."""
    try:
        return _read(), ""
    except Refused as refusal:
        return Remembered(), f"The remembered columns and codes in {_path()} are not used: {refusal}."


def remember_layout(
    layout: str, roles: Mapping[int, str], provider: str = "", answers: Answers | None = None
) -> None:
    """A damaged file is replaced, since it takes a minute to choose again. A newer release's is kept."""
    with locked(make_folder(home())):
        try:
            known = _read()
        except _Newer as refusal:
            raise Refused(f"Your choices were not remembered in {_path()}: {refusal}.") from refusal
        except Refused:
            known = Remembered()
        known.layouts.pop(layout, None)
        known.layouts[layout] = dict(sorted(roles.items()))
        for topic, answer in (answers or {}).items():
            known.answers.setdefault(provider if topic[0] in _FOR_EVERY_LAYOUT else layout, {})[topic] = (
                answer
            )
        for oldest in list(known.layouts)[:-MOST_LAYOUTS]:
            del known.layouts[oldest]
            known.answers.pop(oldest, None)
        listed = {
            key: [[*topic, answer] for topic, answer in each.items()] for key, each in known.answers.items()
        }
        data = {"version": LAYOUTS_VERSION, "layouts": known.layouts, "answers": listed}
        save_file(_path(), json.dumps(data, indent=2).encode())


def _path() -> Path:
    return home() / "export-layouts.json"


def _read() -> Remembered:
    try:
        if not _path().exists():
            return Remembered()
        data = json.loads(read_text(_path(), MEGABYTE))
        if data["version"] not in (1, LAYOUTS_VERSION):
            raise _Newer("another version of Bill Estimator saved it")
        layouts = {
            layout: {_column(column): _text(role) for column, role in roles.items()}
            for layout, roles in data["layouts"].items()
        }
        answers = {
            key: {(_text(kind), _text(subject)): _text(answer) for kind, subject, answer in listed}
            for key, listed in data.get("answers", {}).items()
        }
    except (ValueError, RecursionError, OSError, LookupError, TypeError, AttributeError) as error:
        raise Refused("it is damaged") from error
    return Remembered(layouts, answers)


def _column(key: str) -> int:
    if not key.isdigit():
        raise ValueError(key)
    return int(key)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value
