"""Installs an MSI on this Windows PC, runs its self-test and removes it. Run it as an administrator.

Use a PC that does not have Bill Estimator. The logs and the self-test's files are left in build/on-windows.
"""

import argparse
import os
import sys
from pathlib import Path

from project import CHECKOUT, CONSOLE, NAME
from steps import Failed, exit_with, run, say

WORK = CHECKOUT.root / "build" / "on-windows"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    built = CHECKOUT.root / "dist" / CHECKOUT.msi_name
    parser.add_argument("msi", nargs="?", type=Path, default=built, help="by default, the one in dist")
    msi = parser.parse_args().msi.resolve()
    if sys.platform != "win32":
        raise Failed("This runs on Windows. On Debian, packaging/try_msi.py tries the installer under Wine.")
    return _try(msi, Path(os.environ["PROGRAMFILES"], NAME))


def _try(msi: Path, programs: Path) -> int:
    if not msi.is_file():
        raise Failed(f"There is no {msi}.")
    if programs.exists():
        raise Failed(f"{NAME} is installed on this PC, and the trial would remove it. Use another PC.")
    WORK.mkdir(parents=True, exist_ok=True)
    run("msiexec", "/i", msi, "/qn", "/l*v", WORK / "install.log")
    try:
        say(run(programs / CONSOLE, "self-test", WORK / "self-test"))
    finally:
        run("msiexec", "/x", msi, "/qn", "/l*v", WORK / "removal.log")
    if programs.exists():
        raise Failed(f"Removal left {programs} behind.")
    say(f"{msi.name} was installed, passed its self-test and was removed.")
    return 0


if __name__ == "__main__":
    exit_with(main)
