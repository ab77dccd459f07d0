"""The parts of the Windows build that need no Wine. packaging/try_msi.py tries the whole."""

import hashlib
import runpy
import sys
from pathlib import Path

import msi
import notices
import pytest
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
    return {each[0].get("Name"): each.get("Guid") for each in msi.file_list(programs).iter("Component")}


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
