"""Writing so that a crash leaves the old file or the new one, and locks that die with their process."""

import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeVar

from bill_estimator.errors import Refused, describe

T = TypeVar("T")

LOCK_WAIT_SECONDS = 10
STAGED = ".saving-"  # how the name of a file begins until it is put in place
_PAUSE_SECONDS = 0.02
_TRIES = 25
MANY_TRIES = 150  # three seconds, for work that no window waits on


def save_file(path: Path, content: bytes) -> None:
    save_files({path: content})


def refuse_to_replace(output: Path | None, *sources: Path | None) -> None:
    """No output may replace a file that it is made from, under whatever name or link it is given."""
    for source in sources:
        with suppress(OSError):  # one of them is not there
            if output and source and output.samefile(source):
                raise Refused(f"Nothing was saved: {output} is the file that was read. Choose another name.")


def save_files(contents: Mapping[Path, bytes | None], tries: int = _TRIES) -> None:
    """None removes a file. All are written in full before any is replaced, so a full disk changes nothing."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            _check_replaceable(path)
            if content is not None:
                staged[path] = path.with_name(f"{STAGED}{os.urandom(6).hex()}")
                _write_through(staged[path], content)
        for path in contents:
            act = partial(staged[path].replace, path) if path in staged else partial(path.unlink, True)
            patiently(act, tries)
    except OSError as error:
        raise Refused(f"Could not save {path}: {describe(error)}.") from error
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Refused(f"Could not make the folder {folder}: {describe(error)}.") from error
    return folder


def patiently(act: Callable[[], T], tries: int = _TRIES) -> T:
    """Windows refuses a file for the moment that another counter or a virus scanner has it open."""
    for _ in range(tries if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            return act()
        time.sleep(_PAUSE_SECONDS)
    return act()


def _check_replaceable(path: Path) -> None:
    """Replacing needs only the folder's permission, but a read-only file is meant to be left alone."""
    if path.is_dir():
        raise IsADirectoryError
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError


def _write_through(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def locked(folder: Path, *, wait: bool = True) -> Iterator[None]:
    """Keeps other processes, on this PC or another, from changing `folder` meanwhile."""
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    try:
        while not (lock := try_lock(folder / ".lock")):
            if not wait or time.monotonic() > deadline:
                raise Refused(f"Another counter is saving to {folder}. Try again in a moment.")
            time.sleep(_PAUSE_SECONDS)
    except OSError as error:
        raise Refused(f"Could not save to {folder}: {describe(error)}.") from error
    with lock:
        yield


def try_lock(path: Path) -> BinaryIO | None:
    """The open file, whose closing ends the lock, or None if it is held elsewhere."""
    # Whoever may write in the folder must be able to open a lock file that someone else made.
    file = path.open("rb" if path.exists() and not os.access(path, os.W_OK) else "ab")
    try:
        _take(file)
    except OSError:
        file.close()
        return None
    return file


if sys.platform == "win32":
    import msvcrt

    def _take(file: BinaryIO) -> None:
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _take(file: BinaryIO) -> None:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
