"""Builds dist/BillEstimator-<version>-x64.msi and its SHA-256, on Debian under Wine or on Windows."""

import argparse
import shutil
import sys
from pathlib import Path

import debian_packages
from installer import msi, windows_python, wine
from installer.freezing import freeze
from project import CHECKOUT, CONSOLE, WINDOWED
from set_up import environments
from steps import Failed, exit_with, run

WORK, DIST = CHECKOUT.root / "build" / "windows", CHECKOUT.root / "dist"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--programs", type=Path, metavar="FOLDER", help="package these programs, signed or built elsewhere"
    )
    built = build(parser.parse_args().programs)
    print(f"Wrote {built} ({built.stat().st_size / 1e6:.1f} MB) and its .sha256")
    return 0


def build(programs: Path | None = None) -> Path:
    msi.check_version(CHECKOUT.version)
    if programs and not all((programs / name).is_file() for name in (WINDOWED, CONSOLE)):
        raise Failed(f"{programs} does not hold {WINDOWED} and {CONSOLE}.")
    if sys.platform == "win32":
        programs = programs or freeze(CHECKOUT, windows_python.for_build(WORK), WORK, run)
        if not all(map(shutil.which, msi.TOOLS)):
            raise Failed(f"The programs are in {programs}. To package them without msitools, see docs/it.md.")
    else:
        tools = [*msi.PACKAGES, *([] if programs else wine.PACKAGES)]
        debian_packages.install([*environments.lacking(), *debian_packages.lacking(tools)])
        programs = programs or _freeze_under_wine()
    return msi.package(CHECKOUT, programs.resolve(), WORK, DIST)


def _freeze_under_wine() -> Path:
    python = windows_python.for_build(WORK)
    with wine.new_windows(WORK / "wine") as windows:
        return freeze(CHECKOUT, python, WORK, windows.run)


if __name__ == "__main__":
    exit_with(main)
