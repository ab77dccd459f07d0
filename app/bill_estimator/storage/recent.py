"""The estimates that this user lately handed over or left unfinished. Each is a file on this PC."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.places import home, keeps_recent

RECENT_VERSION = 1
MOST_KEPT, DAYS_KEPT = 50, 14
_LETTERS = "23456789ACDEFHJKMNPRTWXY"  # none that is taken for another on paper
_TIME = "%Y%m%dT%H%M%S.%f"  # in UTC


@dataclass(frozen=True)
class Kept:
    number: str  # such as 1221-K7F: the month and day, and three characters
    form: dict[str, Any]  # as it was typed
    about: str = ""  # the kind of customer, the place and the first usage
    total: str = ""  # the largest figure that the customer was shown
    handed_over: bool = False
    quote: dict[str, Any] = field(default_factory=dict)  # the bill that was handed over
    view: int = 0
    title: str = ""  # of the printout
    large_print: bool = False
    paper: dict[str, Any] = field(default_factory=dict)  # a year or an answer, which a quote does not hold


def new_number(today: date) -> str:
    taken = set(map(_number_of, _files()))
    while True:
        number = f"{today:%m%d}-" + "".join(_LETTERS[byte % len(_LETTERS)] for byte in os.urandom(3))
        if number not in taken:
            return number


def keep(kept: Kept, now: datetime) -> None:
    """It takes the place of any with the same number."""
    earlier = [path for path in _files() if _number_of(path) == kept.number]
    path = make_folder(_folder()) / f"{now.astimezone(UTC):{_TIME}}_{kept.number}.json"
    save_file(path, json.dumps({"version": RECENT_VERSION, **asdict(kept)}).encode())
    _remove([each for each in earlier if each != path])
    forget_old(now)


def recent_estimates(now: datetime) -> list[tuple[datetime, Kept]]:
    """The latest first. One that is damaged, or that a later release wrote, is passed over."""
    forget_old(now)
    found = ((_time_of(path), _read(path)) for path in _files())
    return [(time, kept) for time, kept in found if kept]


def forget_old(now: datetime) -> None:
    """It goes by the files' names alone, so that starting up reads none of them."""
    most = MOST_KEPT if keeps_recent() else 0
    oldest = now - timedelta(days=DAYS_KEPT)
    with suppress(Refused):  # it is tried again at the next look
        _remove([path for at, path in enumerate(_files()) if at >= most or _time_of(path) < oldest])


def forget_all() -> None:
    _remove(_files())


def _folder() -> Path:
    return home() / "recent"


def _files() -> list[Path]:
    return sorted(_folder().glob("*.json"), key=_time_of, reverse=True)


def _time_of(path: Path) -> datetime:
    with suppress(ValueError):
        return datetime.fromisoformat(path.stem.partition("_")[0]).replace(tzinfo=UTC)
    return datetime.min.replace(tzinfo=UTC)


def _number_of(path: Path) -> str:
    return path.stem.partition("_")[2]


def _read(path: Path) -> Kept | None:
    with suppress(Refused, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        data = json.loads(read_text(path, 10 * MEGABYTE))
        if data.pop("version") == RECENT_VERSION:
            kept, blank = Kept(**data), Kept("", {})
            if all(
                type(getattr(kept, each.name)) is type(getattr(blank, each.name)) for each in fields(Kept)
            ):
                return kept if kept.number == _number_of(path) else None
    return None


def _remove(paths: list[Path]) -> None:
    """One that is held does not spare the rest."""
    refusals = []
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            refusals.append(Refused(f"Could not remove {path}: {describe(error)}."))
    if refusals:
        raise refusals[0]
