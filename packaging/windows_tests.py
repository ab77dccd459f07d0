"""Runs tests on the Windows Python under Wine, since Windows is where the program lives.

python3 packaging/windows_tests.py [ARGUMENTS FOR PYTEST]

With none, it runs the tests of storage, of the printouts and of the window.
"""

import shutil
import subprocess
import sys
import threading
from collections.abc import Iterable
from pathlib import Path

import build_msi
import debian_packages
from installer import windows_python, wine
from project import CHECKOUT
from set_up import environments
from steps import Failed, exit_with

USUAL = ("-n", "2", "tests/storage", "tests/document", "tests/gui")
_PATIENCE_SECONDS = 2400


def main() -> int:
    debian_packages.install([*environments.lacking(), *debian_packages.lacking(wine.PACKAGES)])
    python = windows_python.for_tests(build_msi.WORK)
    with wine.new_windows(CHECKOUT.root / "build" / "windows-tests") as windows:
        # Wine leaves this folder empty. These fonts have the widths of Arial and its like.
        for font in Path("/usr/share/fonts").rglob("Liberation*.ttf"):
            shutil.copy(font, windows.drive_c / "windows" / "Fonts")
        pytest = ("-m", "pytest", "-p", "no:cacheprovider", *(sys.argv[1:] or USUAL))
        tests = windows.start(python.program, *pytest, cwd=CHECKOUT.root)
        threading.Thread(target=_relay, args=[tests.stdout], daemon=True).start()
        try:
            return tests.wait(_PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            raise Failed(f"The tests did not end in {_PATIENCE_SECONDS} s.") from None


def _relay(lines: Iterable[str]) -> None:
    for line in lines:
        print(line, end="", flush=True)


if __name__ == "__main__":
    exit_with(main)
