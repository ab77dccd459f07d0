"""The licence notices that are installed beside the programs."""

import re
import shutil
from importlib.metadata import Distribution
from pathlib import Path

from steps import Failed
from windows_python import SHIPPED_PINS, WindowsPython

_TEXTS = Path(__file__).with_name("licences")
# A bill of materials names the Rust crates that are compiled into a wheel, each with its licence.
_NOTICE = re.compile(r"\.dist-info/(licenses/|sboms/|LICEN[CS]E|COPYING|NOTICE)")


def write_notices(python: WindowsPython, folder: Path) -> None:
    shutil.copytree(_TEXTS, folder)
    (folder / "Python").mkdir()
    shutil.copy(python.licence, folder / "Python")
    names = [*re.findall(r"^([\w.-]+)==", SHIPPED_PINS.read_text(encoding="utf-8"), re.M), "pyinstaller"]
    listed = ["Python", *(copy_notices(name, python.site_packages, folder) for name in names)]
    with (folder / "README.txt").open("a", encoding="utf-8", newline="\n") as index:
        index.writelines(f"  {each}\n" for each in listed)


def copy_notices(name: str, site_packages: Path, folder: Path) -> str:
    """The wheel's name and version."""
    [wheel] = Distribution.discover(name=name, path=[str(site_packages)])
    if not (found := [file for file in wheel.files or [] if _NOTICE.search(file.as_posix())]):
        raise Failed(f"{name} carries no licence notice, so it cannot be shipped.")
    for file in found:
        target = folder.joinpath(name, *(part for part in file.parts[1:] if part != "licenses"))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(site_packages / file, target)
    return f"{name} {wheel.version}"
