"""The checked `Office`, kept between runs.

Importing pydantic and checking the books takes longer than opening the window, so the result is reused for as
long as neither the program nor any file that went into it has changed. Losing the cache costs only that time.
"""

import hashlib
import io
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

import bill_estimator
from bill_estimator.bundled import RESOURCES, TARIFFS
from bill_estimator.errors import Refused
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.places import home
from bill_estimator.storage.rates_folder.contents.office import Files, Office

_PLAIN_TYPES = {("decimal", "Decimal"), ("datetime", "date")}
_PACKAGE = Path(bill_estimator.__file__).parent
# Folders whose code cannot go into an Office, since storage may not import it.
_NO_PART = {"__pycache__", "analysis", "bundle", "checking", "commands", "document", "gui", "homes", "usage"}


class _RecordsOnly(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module, name) in _PLAIN_TYPES:
            return super().find_class(module, name)
        if module.startswith("bill_estimator.") and is_dataclass(found := super().find_class(module, name)):
            return found
        raise pickle.UnpicklingError(name)


def checked_office(files: Files) -> Office:
    path, inputs = home() / "checked-rates.cache", _inputs(files)
    with suppress(Exception):  # whatever is wrong with a cache, the answer is to make it again
        seal, _, body = path.read_bytes().partition(b"\n")
        if seal == _seal(inputs, body) and isinstance(
            office := _RecordsOnly(io.BytesIO(body)).load(), Office
        ):
            return office

    from bill_estimator.storage.rates_folder.contents.loading import load_office

    office = load_office(files)
    with suppress(Refused):
        make_folder(path.parent)
        body = pickle.dumps(office)
        save_file(path, _seal(inputs, body) + b"\n" + body)
    return office


def _seal(inputs: bytes, body: bytes) -> bytes:
    return hashlib.sha256(inputs + body).hexdigest().encode()


def _inputs(files: Files) -> bytes:
    code = sorted((file.name, file.stat().st_size, file.stat().st_mtime_ns) for file in _code())
    data = [*sorted(TARIFFS.rglob("*.toml")), *sorted(RESOURCES.glob("*.toml"))]
    bundled = [(path.name, hashlib.sha256(path.read_bytes()).digest()) for path in data]
    return ascii((bill_estimator.__version__, code, bundled, sorted(files.items()))).encode()


def _code() -> Iterator[os.DirEntry[str]]:
    """The Windows build's is inside its two programs, which share the cache."""
    if getattr(sys, "frozen", False):
        return (entry for entry in _listing(Path(sys.executable).parent) if entry.name.endswith(".exe"))
    return _modules(_PACKAGE)


def _modules(folder: Path) -> Iterator[os.DirEntry[str]]:
    for entry in _listing(folder):
        if entry.name.endswith(".py"):
            yield entry
        elif entry.is_dir() and entry.name not in _NO_PART:
            yield from _modules(folder / entry.name)


def _listing(folder: Path) -> list[os.DirEntry[str]]:
    """On Windows it brings each file's size and time with it, where asking for them one by one is slow."""
    with os.scandir(folder) as entries:
        return list(entries)
