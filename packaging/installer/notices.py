"""The licence notices that are installed beside the programs."""

import json
import re
import shutil
from collections.abc import Iterator
from importlib.metadata import Distribution
from pathlib import Path

from steps import Failed

from installer.windows_python import SHIPPED_PINS, WindowsPython

_TEXTS = Path(__file__).with_name("licences")
_NOTICE = re.compile(r"\.dist-info/(licenses/|LICEN[CS]E|COPYING|NOTICE)")


def write_notices(python: WindowsPython, programs: Path) -> None:
    shutil.copytree(_TEXTS, folder := programs / "licences")
    wheels = [*re.findall(r"^([\w.-]+)==", SHIPPED_PINS.read_text(encoding="utf-8"), re.M), "pyinstaller"]
    listed = [
        *copy_conda_notices(python, programs, folder),
        *(copy_notices(name, python.site_packages, folder) for name in wheels),
    ]
    with (folder / "README.txt").open("a", encoding="utf-8", newline="\n") as index:
        index.writelines(f"  {each}\n" for each in listed)


def copy_conda_notices(python: WindowsPython, programs: Path, folder: Path) -> list[str]:
    """The name and version of each conda package that has a library among the programs."""
    shipped, listed = {path.name.lower() for path in programs.rglob("*.dll")}, []
    for package in python.packages():
        name = package["name"]
        if shipped.intersection(Path(file).name.lower() for file in package["files"]):
            if not (python.licences / name).is_dir():
                raise Failed(f"{name} carries no licence notice, so it cannot be shipped.")
            shutil.copytree(python.licences / name, folder / name)
            listed.append(f"{name} {package['version']}")
    return listed


def copy_notices(name: str, site_packages: Path, folder: Path) -> str:
    """The wheel's name and version."""
    [wheel] = Distribution.discover(name=name, path=[str(site_packages)])
    if not (found := [file for file in wheel.files or [] if _NOTICE.search(file.as_posix())]):
        raise Failed(f"{name} carries no licence notice, so it cannot be shipped.")
    for file in found:
        target = folder.joinpath(name, *(part for part in file.parts[1:] if part != "licenses"))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(site_packages / file, target)
    materials = [site_packages / file for file in wheel.files or [] if ".dist-info/sboms/" in file.as_posix()]
    if crates := [line for path in materials for line in _crates(path)]:
        (folder / name / "rust-crates.txt").write_text("".join(crates), encoding="utf-8")
    return f"{name} {wheel.version}"


def _crates(bill_of_materials: Path) -> Iterator[str]:
    """A line for each Rust crate that is compiled into the wheel."""
    for crate in json.loads(bill_of_materials.read_text(encoding="utf-8")).get("components", []):
        if crate.get("purl", "").startswith("pkg:cargo/") and crate.get("scope") != "excluded":
            terms = " AND ".join(each.get("expression", "") for each in crate.get("licenses", []))
            if not _has_texts(terms):
                raise Failed(f"{_TEXTS / 'Rust'} lacks the licence of the crate {crate['name']}: {terms}")
            authors = crate.get("author") or f"the authors of {crate['name']}"
            yield f"{crate['name']} {crate['version']}, by {authors}: {terms}\n"


def _has_texts(terms: str) -> bool:
    """Of licences that are joined by OR, one is enough."""
    choices = [re.findall(r"[\w.-]+", each) for each in terms.split(" AND ")]
    return all(any((_TEXTS / "Rust" / f"{name}.txt").is_file() for name in names) for names in choices)
