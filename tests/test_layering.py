"""Each package may import only those below it."""

import ast
from collections import Counter

import pytest

from tests.support import ROOT, python

PACKAGE = ROOT / "app" / "bill_estimator"
BASE = {"errors", "parsing", "phrases", "figures"}
PURE = BASE | {"tariff", "rating"}
MAY_IMPORT = {
    "parsing": {"errors", "parsing"},
    "tariff": BASE | {"tariff", "bundled"},
    "rating": PURE,
    "analysis": PURE | {"analysis"},
    "tables": BASE | {"tariff", "tables", "bundled"},
    "usage": BASE | {"tariff", "tables", "usage", "bundled"},
    "storage": PURE | {"storage", "bundled"},
    "homes": PURE | {"analysis", "homes", "bundled"},
    "checking": PURE | {"analysis", "checking", "tables", "bundled"},
    "document": PURE | {"analysis", "homes", "checking", "tables", "document", "storage", "bundled"},
}
IMPURE = {"os", "pathlib", "time", "io", "random"}
NETWORK = {"socket", "urllib", "http", "ssl", "PySide6.QtNetwork"}


def imports(package):
    for path in (PACKAGE / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_a_package_imports_only_those_below_it(package):
    own = {name.split(".")[1] for name in imports(package) if name.startswith("bill_estimator.")}
    assert own <= MAY_IMPORT[package]


@pytest.mark.parametrize("package", sorted(MAY_IMPORT.keys() - {"document"}))
def test_only_printouts_and_the_window_use_qt(package):
    assert not [name for name in imports(package) if name.startswith("PySide6")]


@pytest.mark.parametrize("package", ["rating", "analysis"])
def test_rating_has_no_files_and_no_clock(package):
    assert not IMPURE & set(imports(package))
    assert not any(
        ".today(" in path.read_text(encoding="utf-8") for path in (PACKAGE / package).rglob("*.py")
    )


def test_nothing_uses_the_network():
    assert not {name for name in imports("") if name in NETWORK or name.split(".")[0] in NETWORK}


def test_rating_loads_no_qt_storage_or_window_even_indirectly():
    loaded = python("-c", "import sys, bill_estimator.rating.engine; print(*sys.modules)").stdout.split()
    assert "bill_estimator.rating.engine" in loaded
    assert not [
        name
        for name in loaded
        if name.startswith(("PySide6", "bill_estimator.storage", "bill_estimator.gui"))
    ]


def test_no_folder_has_more_than_about_a_dozen_files():
    folders = Counter(path.parent for path in PACKAGE.rglob("*.py") if not path.name.startswith("__"))
    assert {folder.name: count for folder, count in folders.items() if count > 13} == {}


@pytest.mark.parametrize(("room", "above"), [("contents", ("reading", "writing")), ("reading", ("writing",))])
def test_the_rates_folders_rooms_build_on_each_other_one_way(room, above):
    forbidden = tuple(f"bill_estimator.storage.rates_folder.{each}" for each in above)
    assert not [name for name in imports(f"storage/rates_folder/{room}") if name.startswith(forbidden)]


def test_the_manuals_example_of_rating_from_python_runs():
    example = (
        (ROOT / "docs" / "formats.md").read_text(encoding="utf-8").split("```python\n")[1].split("```")[0]
    )
    assert python("-c", example).stdout.strip() == example.split("# ")[-1].strip() == "18.66"
