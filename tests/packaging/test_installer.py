"""The parts of the Windows build that need no Wine. packaging/try_msi.py tries the whole."""

import hashlib
import json
import re
import runpy
import sys
from pathlib import Path

import pytest
from installer import msi, notices, windows_python
from project import CHECKOUT
from steps import Failed

from bill_estimator import __version__, cli, crash
from bill_estimator.storage.places import REGISTRY_KEY, REGISTRY_VALUE


def make_files(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(name)
    return folder


def components(programs):
    return {
        each[0].get("Name").split("|")[-1]: each.get("Guid")
        for each in msi.file_list(programs).iter("Component")
    }


def test_the_programs_version_suits_an_msi():
    msi.check_version(CHECKOUT.version)
    assert CHECKOUT.version == __version__


@pytest.mark.parametrize("version", ["1.0", "1.0.0.1", "1.1.0rc1", "2026.1.0", "1.256.0"])
def test_a_version_that_windows_would_misread_is_refused(version):
    with pytest.raises(Failed, match="three numbers"):
        msi.check_version(version)


def test_a_file_keeps_its_component_from_build_to_build(tmp_path):
    old = components(make_files(tmp_path / "old", "a.exe", "lib/b.dll", "lib/gone.dll"))
    new = components(make_files(tmp_path / "new", "a.exe", "added.txt", "lib/b.dll"))
    assert {name for name, _ in old.items() & new.items()} == {"a.exe", "b.dll"}
    assert len({*old.values(), *new.values()}) == 4


def test_a_long_name_gets_a_short_one_of_its_own():
    assert msi.both_names("Qt6Gui.dll") == "Qt6Gui.dll"
    names = ["Qt6Widgets.dll", "Qt6Widgets.pyd", "GMT+1", "GMT+10", "a.b.toml", "Bill Estimator", "año.txt"]
    pairs = [msi.both_names(name).split("|") for name in names]
    assert [long for _, long in pairs] == names
    assert len({short for short, _ in pairs if re.fullmatch(r"[0-9A-F]{8}(\.[A-Z]{3})?", short)}) == len(
        names
    )


def test_the_checksum_is_in_the_form_that_sha256sum_checks(tmp_path):
    msi.write_checksum(make_files(tmp_path, "x.msi") / "x.msi")
    assert (tmp_path / "x.msi.sha256").read_text() == f"{hashlib.sha256(b'x.msi').hexdigest()}  x.msi\n"


def test_the_installer_writes_the_rates_folder_where_the_program_reads_it():
    source = " ".join((CHECKOUT.windows / "product.wxs").read_text(encoding="utf-8").split())
    assert f'Key="{REGISTRY_KEY}" Name="{REGISTRY_VALUE}"' in source


def test_the_build_carries_the_commands_and_the_data():
    assert {"bill_estimator", "bill_estimator.commands.self_test"} <= set(CHECKOUT.modules())
    assert "bill_estimator.__main__" not in CHECKOUT.modules()
    folders = {Path(source).name: target for source, target in CHECKOUT.data()}
    assert folders["tariffs"] == "bill_estimator/bundle/tariffs"
    assert folders["docs"] == "bill_estimator/bundle/docs"


def wheel(site_packages, *files):
    info = make_files(site_packages / "some_wheel-1.2.dist-info", "WHEEL", *files)
    (info / "METADATA").write_text("Name: some-wheel\nVersion: 1.2\n")
    (info / "RECORD").write_text("".join(f"{info.name}/{name},,\n" for name in (*files, "METADATA")))
    return site_packages


def test_a_wheels_notices_are_copied_from_either_place(tmp_path):
    site_packages = wheel(tmp_path / "site", "LICENSE.txt", "licenses/NOTICE")
    assert notices.copy_notices("some-wheel", site_packages, tmp_path) == "some-wheel 1.2"
    assert sorted(path.name for path in (tmp_path / "some-wheel").iterdir()) == ["LICENSE.txt", "NOTICE"]


def test_a_wheel_without_a_notice_stops_the_build(tmp_path):
    with pytest.raises(Failed, match="some-wheel carries no licence"):
        notices.copy_notices("some-wheel", wheel(tmp_path / "site"), tmp_path)


def conda_python(folder, **files):
    make_files(folder, "licences/libffi/LICENSE", "licences/openssl/LICENSE")
    (folder / "conda-meta").mkdir()
    for name, file in files.items():
        record = {"name": name, "version": "3.7", "files": [f"Library/bin/{file}"]}
        (folder / "conda-meta" / f"{name}.json").write_text(json.dumps(record))
    return windows_python.WindowsPython(folder)


def test_a_conda_packages_licence_goes_along_if_its_library_does(tmp_path):
    python = conda_python(tmp_path / "python", libffi="ffi-8.dll", openssl="libssl.dll")
    programs = make_files(tmp_path / "programs", "_internal/FFI-8.dll")
    assert notices.copy_conda_notices(python, programs, tmp_path / "out") == ["libffi 3.7"]
    assert [path.parent.name for path in (tmp_path / "out").glob("*/LICENSE")] == ["libffi"]


def test_a_conda_library_without_a_licence_stops_the_build(tmp_path):
    python = conda_python(tmp_path / "python", libsqlite="sqlite3.dll")
    with pytest.raises(Failed, match="libsqlite carries no licence"):
        notices.copy_conda_notices(python, make_files(tmp_path / "programs", "sqlite3.dll"), tmp_path / "out")


def test_without_micromamba_the_build_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("MAMBA_EXE", raising=False)
    with pytest.raises(Failed, match="needs micromamba"):
        windows_python.for_build(tmp_path)


def wheel_with_crate(site_packages, terms):
    crate = {"name": "a", "version": "1.0", "purl": "pkg:cargo/a@1.0", "author": "Its Team"}
    crate["licenses"] = [{"expression": terms}]
    info = wheel(site_packages, "LICENSE", "sboms/a.json") / "some_wheel-1.2.dist-info"
    (info / "sboms" / "a.json").write_text(json.dumps({"components": [crate]}))
    return site_packages


def test_a_wheels_crates_are_listed(tmp_path):
    notices.copy_notices("some-wheel", wheel_with_crate(tmp_path / "site", "Unlicense OR MIT"), tmp_path)
    listed = (tmp_path / "some-wheel" / "rust-crates.txt").read_text()
    assert listed == "a 1.0, by Its Team: Unlicense OR MIT\n"


def test_a_crate_whose_licence_is_not_carried_stops_the_build(tmp_path):
    with pytest.raises(Failed, match="lacks the licence of the crate a"):
        notices.copy_notices("some-wheel", wheel_with_crate(tmp_path / "site", "MIT AND MPL-2.0"), tmp_path)


@pytest.fixture
def windowed(monkeypatch, home):
    """Runs BillEstimator.exe's entry point, and gives its status and its dialogs."""
    dialogs = []
    home.mkdir(exist_ok=True)
    monkeypatch.setattr(crash, "install", lambda: None)  # it would take pytest's own hooks
    monkeypatch.setattr(crash, "show", dialogs.append)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["BillEstimator.exe", *arguments])
        return runpy.run_path(str(CHECKOUT.windows / "windowed.py"))["main"](), dialogs

    return run


@pytest.mark.parametrize("arguments", [("estimate", "absent.estimate"), ("estimate", "x", "--absent")])
def test_with_no_console_a_refusal_is_a_dialog(windowed, arguments):
    status, [dialog] = windowed(*arguments)
    assert status == cli.REFUSED
    assert "absent" in dialog


def test_with_no_console_success_needs_no_click(windowed):
    assert windowed("--version") == (0, [])


def test_with_no_console_a_crash_is_logged_and_shown(windowed, monkeypatch):
    monkeypatch.setattr(cli, "main", lambda: 1 / 0)
    status, [dialog] = windowed()
    assert status == 1
    assert str(crash.log_path()) in dialog
    assert "ZeroDivisionError" in crash.log_path().read_text(encoding="utf-8")
