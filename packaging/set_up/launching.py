"""What start.py does, once it knows that this Python can read it."""

import os
import subprocess
import sys
from pathlib import Path

from project import CHECKOUT
from steps import say

from set_up import environments, linux_needs

EXAMPLE_PDF = "example-estimate.pdf"


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["--test"]:
        python = _set_up(["test"], window=False)
        return subprocess.call([python, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=CHECKOUT.root)
    window = _has_display()
    python = _set_up([], window=window)
    return _program(python, *arguments) if arguments or window else _show_example(python)


def _set_up(extras: list[str], *, window: bool) -> Path:
    if sys.platform == "linux":
        linux_needs.provide(window=window)
    return environments.with_project(CHECKOUT.root / ".venv", CHECKOUT.root, extras)


def _has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def _show_example(python: Path) -> int:
    say("There is no display for the window, so here is the example estimate, as text and as a PDF.\n")
    command = ("estimate", str(CHECKOUT.root / "resources" / "example.estimate"))
    return _program(python, *command) or _program(python, *command, "--pdf", EXAMPLE_PDF)


def _program(python: Path, *arguments: str) -> int:
    return subprocess.call([python, "-m", "bill_estimator", *arguments])
