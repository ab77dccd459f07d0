"""conda-forge's Python for Windows, holding the pinned wheels and nothing else."""

import json
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from project import CHECKOUT
from set_up import environments
from steps import Failed, run, say

SHIPPED_PINS = CHECKOUT.windows / "requirements.txt"
TOOL_PINS = CHECKOUT.windows / "requirements-build.txt"
CONDA_PINS = CHECKOUT.windows / "conda-packages.txt"

_NO_MICROMAMBA = """\
The build takes its Python for Windows from conda-forge, and needs micromamba to fetch it.
It is one file. Put it on PATH as its manual says, and run this again:

    https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html
"""


@dataclass(frozen=True)
class WindowsPython:
    folder: Path

    @property
    def program(self) -> Path:
        return self.folder / "python.exe"

    @property
    def site_packages(self) -> Path:
        return self.folder / "Lib" / "site-packages"

    @property
    def licences(self) -> Path:
        """It has a folder for each conda package that carries a licence."""
        return self.folder / "licences"

    def packages(self) -> list[dict[str, Any]]:
        """micromamba's record of each conda package, with its name, version and files."""
        records = sorted((self.folder / "conda-meta").glob("*.json"))
        return [json.loads(record.read_text(encoding="utf-8")) for record in records]


def conda_pins() -> list[str]:
    return [line for line in CONDA_PINS.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]


def for_build(work: Path) -> WindowsPython:
    return _fetched(work, work / "python", ("--no-deps", "-r", SHIPPED_PINS, "-r", TOOL_PINS))


def for_tests(work: Path) -> WindowsPython:
    """It runs the checkout's source."""
    tools = CHECKOUT.settings["project"]["optional-dependencies"]["test"]
    # pip reads markers for this machine, so it misses colorama. PySAM is for a test that is not run here.
    wheels = ["colorama", *(each for each in tools if "PySAM" not in each)]
    python = _fetched(work, work / "test-python", ("-r", SHIPPED_PINS, *wheels))
    source = os.path.relpath(CHECKOUT.root / "app", python.site_packages)
    (python.site_packages / "checkout.pth").write_text(source, encoding="utf-8")
    # Wine 8 aborts on CopyFile2, and `shutil` does without it.
    (python.site_packages / "wine.pth").write_text("import _winapi; vars(_winapi).pop('CopyFile2', None)\n")
    return python


def _fetched(work: Path, folder: Path, wheels: Sequence[str | Path]) -> WindowsPython:
    """It is fetched again only when a pin has changed."""
    python, record = WindowsPython(folder), folder / "pins.txt"
    pins = b"".join(
        each.read_bytes() if isinstance(each, Path) else each.encode() for each in (CONDA_PINS, *wheels)
    )
    if not (record.is_file() and record.read_bytes() == pins):
        _install_python(python)
        say("Fetching the pinned wheels")
        pip = (environments.with_pip(work / "pip"), "-m", "pip")
        platform = ("--platform=win_amd64", "--python-version=3.13", "--only-binary=:all:", "--no-compile")
        run(*pip, "install", *platform, "--target", python.site_packages, *wheels)
        record.write_bytes(pins)
    return python


def _install_python(python: WindowsPython) -> None:
    if not (micromamba := shutil.which("micromamba") or os.environ.get("MAMBA_EXE")):
        raise Failed(_NO_MICROMAMBA)
    say("Fetching Python for Windows from conda-forge")
    folder = python.folder
    shutil.rmtree(folder, ignore_errors=True)
    source = ("--platform=win-64", "--override-channels", "--channel=conda-forge")
    run(micromamba, "create", "--yes", "--no-deps", *source, "--prefix", folder, *conda_pins())
    # Beside the modules that load them, the libraries are found without activating the environment.
    for library in (folder / "Library" / "bin").glob("*.dll"):
        if not (folder / library.name).exists():
            shutil.copy(library, folder / "DLLs")
    (folder / "DLLs" / "_wmi.pyd").unlink()  # Wine 8 aborts on it, and `platform` does without it
    for package in python.packages():
        if (texts := Path(package["extracted_package_dir"], "info", "licenses")).is_dir():
            copies = shutil.ignore_patterns("*.RTF", "*.DOCX")  # of the plain text beside them
            shutil.copytree(texts, python.licences / package["name"], ignore=copies)
