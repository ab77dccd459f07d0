"""Source to a folder of Windows programs."""

from collections.abc import Callable
from pathlib import Path

from project import CONSOLE, Project
from steps import say

from installer.notices import write_notices
from installer.windows_python import WindowsPython


def freeze(project: Project, python: WindowsPython, work: Path, run: Callable[..., str]) -> Path:
    """`run` runs a Windows command. The folder is returned only if its self-test passes."""
    say(f"Freezing version {project.version}")
    places = ("--workpath", work / "pyinstaller", "--distpath", work)
    spec = project.windows / "programs.spec"
    run(python.program, "-m", "PyInstaller", "--noconfirm", "--clean", *places, spec)
    programs = work / "programs"
    write_notices(python, programs)
    run(programs / CONSOLE, "self-test", work / "self-test")
    return programs
