"""The checked `Office`, kept between runs.

Importing pydantic and checking the books takes longer than opening the window, so the result is reused for as
long as neither the program nor any file that went into it has changed. Losing the cache costs only that time.
"""

import hashlib
import io
import pickle
from contextlib import suppress
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

import bill_estimator
from bill_estimator.bundled import RESOURCES, TARIFFS
from bill_estimator.errors import Refused
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.office import STARTING_POINTS, Files, Office
from bill_estimator.storage.places import home

_PLAIN_TYPES = {("decimal", "Decimal"), ("datetime", "date")}
_SOURCES = ("parsing", "tariff", "rating", "storage")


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

    from bill_estimator.storage.office_loading import load_office

    office = load_office(files)
    with suppress(Refused):
        make_folder(path.parent)
        body = pickle.dumps(office)
        save_file(path, _seal(inputs, body) + b"\n" + body)
    return office


def _seal(inputs: bytes, body: bytes) -> bytes:
    return hashlib.sha256(inputs + body).hexdigest().encode()


def _inputs(files: Files) -> bytes:
    package = Path(bill_estimator.__file__).parent
    code = [path.stat().st_mtime_ns for part in _SOURCES for path in sorted((package / part).glob("*.py"))]
    bundled = [path.read_bytes() for path in (*sorted(TARIFFS.rglob("*.toml")), RESOURCES / STARTING_POINTS)]
    return b"".join([ascii((bill_estimator.__version__, code, sorted(files.items()))).encode(), *bundled])
