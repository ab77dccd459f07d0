"""Virtual environments that are made once and then kept."""

import hashlib
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from steps import run, say, succeeds


def lacking() -> list[str]:
    """Debian splits from its Python the part that puts pip into a new environment."""
    return [] if find_spec("ensurepip") else [f"python3.{sys.version_info.minor}-venv"]


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def with_pip(folder: Path) -> Path:
    """The environment's Python. One that is half made, or whose Python has gone, is made again."""
    if not succeeds(python_in(folder), "-m", "pip", "--version"):
        run(sys.executable, "-m", "venv", "--clear", folder)
    return python_in(folder)


def with_project(folder: Path, root: Path, extras: Sequence[str]) -> Path:
    """The Python of an environment that runs the source in `root`, with at least these extras."""
    record, wanted = folder / "set-up.txt", [_fingerprint(root), *extras]
    done = record.read_text(encoding="utf-8").split() if record.is_file() else []
    if not (set(wanted) <= set(done) and python_in(folder).exists()):
        say(f"Setting up {folder}. The first time, this downloads Qt and takes a minute or two.")
        record.unlink(missing_ok=True)
        target = f".[{','.join(extras)}]" if extras else "."
        run(with_pip(folder), "-m", "pip", "install", "--editable", target, cwd=root)
        record.write_text("\n".join(wanted), encoding="utf-8")
    return python_in(folder)


def _fingerprint(root: Path) -> str:
    """An editable install names its source's folder, so a checkout that has moved needs a new one."""
    return hashlib.sha256(bytes(root) + (root / "pyproject.toml").read_bytes()).hexdigest()
