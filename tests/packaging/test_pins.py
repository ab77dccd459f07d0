"""The Windows build is made of the versions that the tests run on."""

import re
from importlib import metadata

import pytest
from installer.windows_python import SHIPPED_PINS, TOOL_PINS, conda_pins
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from project import CHECKOUT

WINDOWS = {
    "sys_platform": "win32",
    "platform_system": "Windows",
    "os_name": "nt",
    "python_version": "3.13",
    "python_full_version": "3.13.15",
    "extra": "",
}


def pins(path):
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    return {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}


def on_windows(texts):
    return [each for each in map(Requirement, texts) if not each.marker or each.marker.evaluate(WINDOWS)]


def test_the_pins_are_those_of_pyproject():
    shipped = pins(SHIPPED_PINS)
    for needed in on_windows(CHECKOUT.settings["project"]["dependencies"]):
        assert str(needed.specifier) == f"=={shipped.get(canonicalize_name(needed.name))}", needed.name


def test_all_that_the_dependencies_need_is_pinned_and_nothing_else():
    shipped, reached = pins(SHIPPED_PINS), set()
    if metadata.version("PySide6-Essentials") != shipped["pyside6-essentials"]:
        pytest.skip("this Python needs a later Qt than the Windows build has")
    waiting = on_windows(CHECKOUT.settings["project"]["dependencies"])
    while waiting:
        needed = waiting.pop()
        name = canonicalize_name(needed.name)
        assert shipped[name] in needed.specifier, needed
        reached.add(name)
        waiting += on_windows(metadata.requires(name) or [])
    assert reached == set(shipped)


def test_no_wheel_is_pinned_twice():
    assert not pins(TOOL_PINS).keys() & pins(SHIPPED_PINS).keys()


def test_each_conda_package_is_pinned_by_name_version_and_build():
    assert all(re.fullmatch(r"[\w-]+=[\d.]+=\w+", pin) for pin in conda_pins())
    assert conda_pins()[0].startswith(f"python={WINDOWS['python_full_version']}=")
