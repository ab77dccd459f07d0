"""One user's settings. They are checked here by hand, so that starting up needs no pydantic."""

import json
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


@dataclass(frozen=True)
class Settings:
    provider: str = DEFAULT_PROVIDER
    theme: str = "system"
    rates_folder: str = ""
    recent: tuple[str, ...] = ()
    text_size: int = USUAL_SIZE


def load_settings() -> tuple[Settings, str]:
    """The settings and no message, or else the standard ones and why."""
    try:
        return _read(), ""
    except Refused as refusal:
        return Settings(), f"Could not read {_path()}: {refusal}. The standard settings are in use."


def change_settings(**changes: Any) -> Settings:
    """Changes only what is named, so that two copies of the program keep each other's changes."""
    with locked(make_folder(home())):
        settings = replace(_read_or_set_aside(), **changes)
        save_file(_path(), json.dumps({"version": SETTINGS_VERSION, **asdict(settings)}, indent=2).encode())
    return settings


def remember_file(path: Path) -> Settings:
    recent = dict.fromkeys([str(path.absolute()), *load_settings()[0].recent])
    return change_settings(recent=tuple(recent)[:MOST_RECENT])


def _path() -> Path:
    return home() / "settings.json"


def _read() -> Settings:
    try:
        data = json.loads(read_text(_path(), MEGABYTE)) if _path().exists() else {}
    except (ValueError, RecursionError, OSError) as error:
        raise Refused("it is damaged") from error
    if not isinstance(data, dict):
        raise Refused("it is damaged")
    if data.get("version", SETTINGS_VERSION) != SETTINGS_VERSION:
        raise Refused("another version of Bill Estimator saved it")
    texts = {key: data[key] for key in ("provider", "theme", "rates_folder") if key in data}
    recent = data.get("recent", [])
    if not isinstance(recent, list) or not all(map(_is_text, [*texts.values(), *recent])):
        raise Refused("it is damaged")
    if texts.get("theme", THEMES[0]) not in THEMES:
        raise Refused(f"theme must be one of {', '.join(THEMES)}")
    if (text_size := data.get("text_size", USUAL_SIZE)) not in TEXT_SIZES:
        raise Refused(f"text_size must be one of {', '.join(map(str, TEXT_SIZES))}")
    return Settings(**texts, recent=tuple(recent[:MOST_RECENT]), text_size=int(text_size))


def _is_text(value: object) -> bool:
    return isinstance(value, str) and "\0" not in value


def _read_or_set_aside() -> Settings:
    try:
        return _read()
    except Refused:
        try:
            _path().replace(_path().with_name("settings-unreadable.json"))
        except OSError as error:
            raise Refused(f"Could not replace {_path()}.") from error
        return Settings()
