"""A Windows Python that holds the pinned wheels and nothing else."""

import io
import os
import shutil
import sys
import tarfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import environments
from project import CHECKOUT
from steps import run, say

SHIPPED_PINS = CHECKOUT.windows / "requirements.txt"
TOOL_PINS = CHECKOUT.windows / "requirements-build.txt"
_PYTHON_PIN = CHECKOUT.windows / "requirements-python.txt"

_PINNED_WHEELS = ("--no-deps", "--only-binary=:all:", "-r", SHIPPED_PINS, "-r", TOOL_PINS)


@dataclass(frozen=True)
class WindowsPython:
    program: Path
    site_packages: Path
    licence: Path


def from_this_machine(work: Path) -> WindowsPython:
    """On Windows."""
    say("Installing the pinned wheels")
    run(sys.executable, "-m", "venv", "--clear", folder := work / "python")
    run(program := environments.python_in(folder), "-m", "pip", "install", *_PINNED_WHEELS)
    return WindowsPython(program, folder / "Lib" / "site-packages", Path(sys.base_prefix) / "LICENSE.txt")


def for_wine(work: Path) -> WindowsPython:
    """On Linux, for the build."""
    return _fetched(work, work / "python", _PINNED_WHEELS)


def for_tests(work: Path) -> WindowsPython:
    """On Linux. It runs the checkout's source, and heeds the environment as an installed Python does."""
    tools = CHECKOUT.settings["project"]["optional-dependencies"]["test"]
    # pip reads markers for this machine, so it misses colorama. PySAM is for a test that is not run here.
    wheels = ["colorama", *(each for each in tools if "PySAM" not in each)]
    python = _fetched(work, work / "test-python", ("--only-binary=:all:", "-r", SHIPPED_PINS, *wheels))
    python.program.with_name("python311._pth").unlink(missing_ok=True)
    source = os.path.relpath(CHECKOUT.root / "app", python.site_packages)
    (python.site_packages / "checkout.pth").write_text(source, encoding="utf-8")
    return python


def _fetched(work: Path, folder: Path, wheels: Sequence[str | Path]) -> WindowsPython:
    """It is fetched again only when a pin has changed."""
    python = WindowsPython(folder / "python.exe", folder / "Lib" / "site-packages", folder / "LICENSE.txt")
    record = folder / "pins.txt"
    pins = b"".join(
        each.read_bytes() if isinstance(each, Path) else each.encode() for each in (_PYTHON_PIN, *wheels)
    )
    if not (record.is_file() and record.read_bytes() == pins):
        say("Fetching Python for Windows and the pinned wheels")
        pip = (environments.with_pip(work / "pip"), "-m", "pip")
        shutil.rmtree(download := work / "download", ignore_errors=True)
        run(*pip, "download", "--no-deps", "--require-hashes", "-r", _PYTHON_PIN, "--dest", download)
        _unpack(next(download.iterdir()), folder)
        platform = ("--platform=win_amd64", "--python-version=3.11", "--no-compile")
        run(*pip, "install", *platform, "--target", python.site_packages, *wheels)
        record.write_bytes(pins)
    return python


def _unpack(package: Path, folder: Path) -> None:
    with tarfile.open(package) as outer:
        member = outer.extractfile(next(name for name in outer.getnames() if name.endswith("/data.zip")))
        assert member, "the pinned hash vouches for it"
        zipfile.ZipFile(io.BytesIO(member.read())).extractall(package.parent)
    shutil.rmtree(folder, ignore_errors=True)
    (package.parent / "cp311").rename(folder)
    # The embeddable Python looks for modules only where this file says.
    (folder / "python311._pth").write_text("python311.zip\n.\nLib\\site-packages\nimport site\n")
