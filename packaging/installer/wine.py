"""A Windows of one's own: a Wine prefix with its own screen, which leaves the rest of the machine alone."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from steps import Failed, run

PACKAGES = ("wine", "wine64", "xvfb", "binutils-mingw-w64-x86-64", "fonts-liberation", "libfontconfig1")

_PATIENCE_SECONDS = 900  # a freeze takes two minutes on an idle machine, and far longer on a busy one
# Wine 8 lacks this library, which whatever is written in Rust (pydantic-core) needs. It is never shipped.
_RANDOM_NUMBERS = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"


@dataclass(frozen=True)
class Wine:
    folder: Path
    display: str

    @property
    def drive_c(self) -> Path:
        return self.folder / "prefix" / "drive_c"

    @property
    def environment(self) -> dict[str, str]:
        """Nothing is inherited: the host's PYTHON and QT variables would reach the Windows programs."""
        return {
            "PATH": os.environ["PATH"],
            "HOME": str(self.folder),
            "LC_ALL": "C.UTF-8",  # Wine reads file names by the locale
            "DISPLAY": self.display,
            "CUPS_SERVER": str(self.folder / "no-printers"),
            "WINEPREFIX": str(self.drive_c.parent),
            "WINEDEBUG": "-all",
            # No offer to download .NET or a browser, no entries in the host's menus, and no debugger's dialog
            # for a crashed program to wait on.
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=",
        }

    def path(self, path: Path) -> str:
        """As Windows programs name it."""
        drive, top = ("C:", self.drive_c) if path.is_relative_to(self.drive_c) else ("Z:", Path("/"))
        return "\\".join([drive, *path.relative_to(top).parts])

    def start(self, *command: str | Path, cwd: Path | None = None) -> "subprocess.Popen[str]":
        return subprocess.Popen(
            ["wine", *(self.path(word) if isinstance(word, Path) else word for word in command)],
            env=self.environment,
            cwd=cwd or self.drive_c,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def run(self, *command: str | Path, status: int = 0) -> str:
        return finish(self.start(*command), status)


def finish(process: "subprocess.Popen[str]", status: int = 0) -> str:
    """Its output. Only the low byte of a Windows exit status gets through to Linux."""
    try:
        output, _ = process.communicate(timeout=_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        raise Failed(f"This did not end in {_PATIENCE_SECONDS} s: {process.args!r}") from None
    if process.returncode != status % 256:
        raise Failed(f"{output}\nThis ended with {process.returncode}, not {status % 256}: {process.args!r}")
    return output


@contextmanager
def new_windows(folder: Path) -> Iterator[Wine]:
    """Whatever was in `folder` is replaced, so that no run depends on the one before."""
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "prefix").mkdir(parents=True)
    with _screen() as display:
        wine = Wine(folder, display)
        try:
            _boot(wine)
            yield wine
        finally:
            _control(wine, "wineserver", "--kill", check=False)  # this prefix's programs, and no others
            _control(wine, "wineserver", "--wait")


def _boot(wine: Wine) -> None:
    _control(wine, "wineboot", "--init")
    _control(wine, "wine", "winecfg", "-v", "win10")
    _control(wine, "wineserver", "--wait")
    exports, library = wine.folder / "exports.def", wine.drive_c / "windows/system32/bcryptprimitives.dll"
    if not library.exists():
        exports.write_text(_RANDOM_NUMBERS, encoding="ascii")
        run("x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", library, exports)
    # Kept running, so that no command meets a server that is shutting down or lends its pipe to a service.
    _control(wine, "wineserver", "--persistent")
    _control(wine, "wineboot")


def _control(wine: Wine, *command: str, check: bool = True) -> None:
    """Output goes to a file: a pipe would be held open by the services that these commands start."""
    with (log := wine.folder / "wine.log").open("ab") as file:
        try:
            subprocess.run(
                command,
                env=wine.environment,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                timeout=_PATIENCE_SECONDS,
                check=check,
            )
        except subprocess.SubprocessError as error:
            raise Failed(f"{log.read_text(errors='replace')}\n{error}") from error


@contextmanager
def _screen() -> Iterator[str]:
    """The size of a clerk's. Xvfb picks a free display, and prints its number once it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            if not (number := server.stdout and server.stdout.readline().strip()):
                raise Failed(f"This did not start: {' '.join(command)}")
            yield f":{number}"
        finally:
            server.terminate()
