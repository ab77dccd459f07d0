"""Whatever goes into the checked rates is part of the cache's key."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from bill_estimator.bundled import RESOURCES, TARIFFS
from bill_estimator.storage.rates_folder.contents import cache as office_cache
from bill_estimator.storage.rates_folder.contents import loading as office_loading
from bill_estimator.storage.rates_folder.contents.cache import checked_office
from tests.support import python

TARIFF_FILES = [path.relative_to(TARIFFS).as_posix() for path in sorted(TARIFFS.rglob("*.toml"))]
LOADED_CODE = """
import sys
from bill_estimator.storage.rates_folder.contents.loading import load_office

load_office({})
print(*(each.__file__ for name, each in sys.modules.items() if name.startswith("bill_estimator")), sep="\\n")
"""


@pytest.fixture
def is_reused(monkeypatch):
    """Starts up, and says whether the cache served."""
    office, loads = office_loading.load_office({}), []
    monkeypatch.setattr(office_loading, "load_office", lambda files: loads.append(files) or office)

    def start(files=None):
        loads.clear()
        checked_office(files or {})
        return not loads

    return start


def copied(monkeypatch, name, source, tmp_path):
    monkeypatch.setattr(office_cache, name, shutil.copytree(source, tmp_path / "copy"))
    return tmp_path / "copy"


def add_comment(path):
    path.write_bytes(path.read_bytes() + b"\n# changed\n")


def test_the_offices_files(is_reused):
    assert [is_reused(), is_reused(), is_reused({"a.toml": "1"}), is_reused({"a.toml": "2"})] == [
        False,
        True,
        False,
        False,
    ]


def test_every_bundled_tariff(is_reused, monkeypatch, tmp_path):
    tariffs = copied(monkeypatch, "TARIFFS", TARIFFS, tmp_path)
    assert [is_reused(), is_reused()] == [False, True]
    for name in TARIFF_FILES:
        add_comment(tariffs / name)
        assert not is_reused(), name


def test_the_bundled_starting_points(is_reused, monkeypatch, tmp_path):
    resources = copied(monkeypatch, "RESOURCES", RESOURCES, tmp_path)
    assert [is_reused(), is_reused()] == [False, True]
    add_comment(resources / "starting-points.toml")
    assert not is_reused()


def test_every_module_that_checks_the_rates(is_reused, monkeypatch, tmp_path):
    loaded = {Path(name).resolve() for name in python("-c", LOADED_CODE).stdout.splitlines()}
    assert len(loaded) > 20
    assert loaded <= {Path(file).resolve() for file in office_cache._code()}
    code = copied(monkeypatch, "_PACKAGE", office_cache._PACKAGE / "tariff", tmp_path)
    assert [is_reused(), is_reused()] == [False, True]
    (code / "gui").mkdir()
    (code / "gui/window.py").touch()
    assert is_reused()
    add_comment(code / "book.py")
    assert not is_reused()


def test_a_rebuilt_program_of_the_same_version(is_reused, monkeypatch, tmp_path):
    window, console = tmp_path / "BillEstimator.exe", tmp_path / "bill-estimator.exe"
    for program in (window, console):
        program.write_bytes(b"a build")
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(window))
    assert not is_reused()
    monkeypatch.setattr(sys, "executable", str(console))
    assert is_reused()
    os.utime(window, (0, window.stat().st_mtime + 60))
    assert not is_reused()
