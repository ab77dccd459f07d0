"""What the scripts here have in common: telling of progress, running a tool, and stopping in plain words."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

_INTERRUPTED = 130


class Failed(Exception):
    """Its message is all that the person at the terminal needs."""


def say(text: str) -> None:
    """Standard output is left to the program, whose JSON may be piped on."""
    print(text, file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """The tool's output, which is shown only if it fails."""
    done = subprocess.run(
        command,
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        words = " ".join(map(str, command))
        raise Failed(f"{done.stdout}\nThis failed with status {done.returncode}: {words}")
    return done.stdout


def succeeds(*command: str | Path) -> bool:
    try:
        run(*command)
    except (Failed, OSError):
        return False
    return True


def exit_with(main: Callable[[], int | None]) -> NoReturn:
    try:
        sys.exit(main())
    except Failed as failure:
        sys.exit(str(failure))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
