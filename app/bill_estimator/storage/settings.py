"""One user's settings. They are checked here by hand, so that starting up needs no pydantic.

They name the rates folder, so losing them would change every price. A copy of the last good ones stands in
for a file that is damaged or gone. With no copy either, the folder is unknown until someone chooses it.
"""

import json
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import locked, make_folder, save_file
from bill_estimator.storage.places import home
from bill_estimator.tariff.rates import DEFAULT_PROVIDER

SETTINGS_VERSION = 1
THEMES = ("system", "light", "dark")
USUAL_SIZE = 100
TEXT_SIZES = (85, USUAL_SIZE, 115, 130, 150, 175, 200)  # per cent of the size that the system asks for
MOST_RECENT = 8
_FILE, _COPY, _SET_ASIDE = "settings.json", "settings-last-good.json", "settings-unreadable.json"


@dataclass(frozen=True)
class Settings:
    provider: str = DEFAULT_PROVIDER
    theme: str = "system"
    # Blank is the PC's usual folder. None is not known: older releases take that for damage, and warn too.
    rates_folder: str | None = ""
    recent: tuple[str, ...] = ()  # estimate files
    text_size: int = USUAL_SIZE


def load_settings() -> tuple[Settings, str]:
    """The settings and no message, or else those that stand in for them and why."""
    path, copy = home() / _FILE, _read_copy()
    try:
        settings = _read(path)
    except Refused as refusal:
        if not copy and isinstance(refusal.__cause__, FileNotFoundError):
            return Settings(), ""
        stand_in = copy or Settings(rates_folder=None)
        if folder := _folder_named_in(path):
            stand_in = replace(stand_in, rates_folder=folder)
        remedy = "This PC's last good settings are in use." if copy else "The standard settings are in use."
        return stand_in, f"Could not read {path}: {refusal}. {remedy}"
    if settings != copy:
        _keep_copy(settings)
    return settings, ""


def change_settings(**changes: Any) -> Settings:
    """Changes only what is named, so that two copies of the program keep each other's changes."""
    path = home() / _FILE
    with locked(make_folder(home())):
        settings, damage = load_settings()
        if damage:  # it stays in place until it is replaced, so that a crash here cannot look like a new PC
            with suppress(OSError):
                save_file(home() / _SET_ASIDE, path.read_bytes())
        settings = replace(settings, **changes)
        save_file(path, _as_json(settings))
        _keep_copy(settings)
    return settings


def remember_file(path: Path) -> Settings:
    recent = dict.fromkeys([str(path.absolute()), *load_settings()[0].recent])
    return change_settings(recent=tuple(recent)[:MOST_RECENT])


def _as_json(settings: Settings) -> bytes:
    return json.dumps({"version": SETTINGS_VERSION, **asdict(settings)}, indent=2).encode()


def _read(path: Path) -> Settings:
    try:
        data = json.loads(read_text(path, MEGABYTE))
    except (ValueError, RecursionError) as error:
        raise Refused("it is damaged") from error
    if not isinstance(data, dict):
        raise Refused("it is damaged")
    if data.get("version", SETTINGS_VERSION) != SETTINGS_VERSION:
        raise Refused("another version of Bill Estimator saved it")
    texts = {key: data[key] for key in ("provider", "theme") if key in data}
    folder, recent = data.get("rates_folder", ""), data.get("recent", [])
    if not isinstance(recent, list) or not all(map(_is_text, [*texts.values(), *recent])):
        raise Refused("it is damaged")
    if folder is not None and not _is_text(folder):
        raise Refused("it is damaged")
    if texts.get("theme", THEMES[0]) not in THEMES:
        raise Refused(f"theme must be one of {', '.join(THEMES)}")
    if (text_size := data.get("text_size", USUAL_SIZE)) not in TEXT_SIZES:
        raise Refused(f"text_size must be one of {', '.join(map(str, TEXT_SIZES))}")
    return Settings(
        **texts, rates_folder=folder, recent=tuple(recent[:MOST_RECENT]), text_size=int(text_size)
    )


def _is_text(value: object) -> bool:
    return isinstance(value, str) and "\0" not in value


def _read_copy() -> Settings | None:
    with suppress(Refused):
        return _read(home() / _COPY)
    return None


def _keep_copy(settings: Settings) -> None:
    with suppress(Refused):  # a full disk must not stop the estimate
        save_file(home() / _COPY, _as_json(settings))


def _folder_named_in(damaged: Path) -> str:
    """The rates folder, if the damage has spared the whole of its name."""
    with suppress(Refused, ValueError):
        named = re.search(r'"rates_folder"\s*:\s*("[^"]*")', read_text(damaged, MEGABYTE))
        if named and _is_text(folder := json.loads(named[1])):
            return str(folder)
    return ""
