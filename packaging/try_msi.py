"""Builds the installer and takes it through its life under Wine: install, use, upgrade and removal.

The installed program's screenshot and PDF are left in build/trial/self-test.
"""

import argparse
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import build_msi
from installer import windows_python
from installer.freezing import freeze
from installer.msi import package
from installer.trial_pc import Pc, contents
from installer.wine import finish, new_windows
from project import CHECKOUT, NAME, WINDOWED, Project
from steps import Failed, exit_with, run, say

WORK = CHECKOUT.root / "build" / "trial"
REFUSED, INSTALL_FAILED = 2, 1603
WINDOWS_VERSION = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion"
_SHORT_NAME = re.compile(r"[\w~-]{1,8}(\.[\w-]{1,3})?|\.|SourceDir")
OUR_KEYS = (
    rf"HKLM\Software\{NAME}",
    r"HKLM\Software\Classes\.estimate",
    r"HKLM\Software\Classes\BillEstimator.Estimate",
)

HOME = {"code": "2A", "kwh": "1200"}
STORED_CHARGES = 'version = 1\n\n[2025-11]\nsupply_small = "0.095"\n'
# The service, its made-up current charges, and the total by Ordinance 2025-12.
BILLS = {
    "electric": (HOME, {"supply_small": "0.095"}, "182.79"),
    "gas": ({"code": "3A", "therms": "45"}, {"gas_supply": "0.80", "dimp": "0.02"}, "68.94"),
    "water": ({"code": "4A", "tap": "3/4", "ccf": "6"}, {}, "18.66"),
    "wastewater": ({"code": "5A", "ccf": "6"}, {}, "31.62"),
}


@dataclass(frozen=True)
class Release:
    version: str
    msi: Path
    files: dict[str, str]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--earlier", type=Path, metavar="MSI", help="also upgrade from this earlier release")
    earlier = parser.parse_args().earlier
    if earlier and not earlier.is_file():
        raise Failed(f"There is no {earlier}.")
    shutil.rmtree(WORK, ignore_errors=True)
    this = Release(CHECKOUT.version, build_msi.build(), contents(build_msi.WORK / "programs"))
    say(f"{this.msi.name}: {this.msi.stat().st_size:,} bytes")
    _tables(this)
    _bundle(this)
    python = windows_python.for_build(build_msi.WORK)
    later = _next_release(python)
    with new_windows(WORK / "wine") as wine:
        pc = Pc(wine, python.program)
        _old_windows(pc, this)
        _install(pc, this)
        for use in (_self_test, _bills, _stored_rates, _windows, _errors):
            use(pc)
        _expect_only(pc, this, "using it wrote nothing under Program Files")
        _upgrade(pc, later)
        _downgrade(pc, this, later)
        _remove(pc, later)
        if earlier:
            _upgrade_from(pc, earlier.resolve(), this)
    say("The installer passed its trial.")
    return 0


def _tables(release: Release) -> None:
    """What Wine cannot show: a failed upgrade, a restart, and Windows Installer's validation."""

    def rows(table: str) -> list[list[str]]:
        return [row.split("\t") for row in run("msiinfo", "export", release.msi, table).splitlines()[3:]]

    actions = [row[0] for row in sorted(rows("InstallExecuteSequence"), key=lambda row: int(row[2]))]
    first = actions[actions.index("InstallInitialize") + 1]
    _expect("the old release is removed inside the transaction", first, "RemoveExistingProducts")
    properties = {row[0]: row[1] for row in rows("Property")}
    _expect("it never restarts the PC", properties.get("REBOOT"), "ReallySuppress")
    _expect("REINSTALLMODE is no property of its own (ICE40)", properties.get("REINSTALLMODE"), None)
    _expect("the shortcut is advertised (ICE43, ICE57)", [row[4] for row in rows("Shortcut")], ["Everything"])
    names = [row[2].partition("|")[0] for table in ("File", "Directory", "Shortcut") for row in rows(table)]
    long_only = [name for name in names if not _SHORT_NAME.fullmatch(name)]
    _expect("everything has a short name (ICE03)", long_only, [])


def _bundle(release: Release) -> None:
    for source, target in CHECKOUT.data():
        wanted = {f"_internal/{target}/{name}": digest for name, digest in contents(Path(source)).items()}
        _expect(f"it holds all of {Path(source).name}/", sorted(wanted.items() - release.files.items()), [])


def _next_release(python: windows_python.WindowsPython) -> Release:
    """A real build with a higher version, in which one file has another name."""
    project = Project(WORK / "next" / "source")
    for part in ("app", "docs", "packaging", "resources", "tariffs"):
        shutil.copytree(CHECKOUT.root / part, project.root / part)
    shutil.copy(CHECKOUT.root / "pyproject.toml", project.root)
    major = int(CHECKOUT.version.partition(".")[0])
    project.version_file.write_text(f'__version__ = "{major + 1}.0.0"\n', encoding="utf-8")
    example = project.root / "resources" / "example.estimate"
    example.rename(example.with_stem("renamed"))
    with new_windows(WORK / "wine") as wine:
        programs = freeze(project, python, work := project.root.parent, wine.run)
    return Release(project.version, package(project, programs, work, work), contents(programs))


def _old_windows(pc: Pc, release: Release) -> None:
    """It leaves the PC as the oldest Windows that is supported."""

    def become(build: str) -> None:
        pc.wine.run("reg", "add", WINDOWS_VERSION, "/v", "CurrentBuildNumber", "/d", build, "/f")

    for name, build in {"Windows 8.1": "9600", "Windows 10 version 1803": "17134"}.items():
        become(build)
        pc.msiexec("/i", release.msi, status=INSTALL_FAILED)
        _expect(f"{name} is refused", pc.programs.exists(), False)
    become("17763")


def _install(pc: Pc, release: Release) -> None:
    pc.shared_rates.mkdir(parents=True)
    (pc.shared_rates / "current-charges.toml").write_text(STORED_CHARGES, encoding="utf-8")
    pc.msiexec("/i", release.msi, f"RATESFOLDER={pc.wine.path(pc.shared_rates)}")
    _expect_only(pc, release, "a silent install")
    _expect("there is a Start menu shortcut", pc.shortcuts(), [NAME])


def _self_test(pc: Pc) -> None:
    say(report := pc.console("self-test", WORK / "self-test"))
    _expect_in("the self-test reads RATESFOLDER", report, pc.wine.path(pc.shared_rates))
    _expect_in("it passes", report, "Self-test passed.")


def _bills(pc: Pc) -> None:
    for utility, (service, charges, total) in BILLS.items():
        _expect(f"a bill for {utility}", pc.total(pc.estimate(utility, service, charges)), total)


def _stored_rates(pc: Pc) -> None:
    total = pc.total(pc.estimate("no charges", HOME, {}))
    _expect("a bill takes its supply charge from RATESFOLDER", total, BILLS["electric"][2])


def _windows(pc: Pc) -> None:
    estimate = pc.estimate("Peña y Muñoz", *BILLS["water"][:2])
    copy = shutil.copytree(pc.programs, pc.wine.drive_c / "Büro für Zoë" / "Estimación de facturas")
    starts: dict[str, tuple[str | Path, ...]] = {
        "it starts from a path with spaces and accents": (copy / WINDOWED, estimate),
        "an .estimate file opens in it": ("start", "/wait", estimate),
    }
    for claim, command in starts.items():
        program = pc.wine.start(*command)
        pc.close_window(f"{estimate.stem} – {NAME}")
        finish(program)
        _expect(claim, _error_log(pc), "")


def _errors(pc: Pc) -> None:
    program = pc.wine.start(pc.programs / WINDOWED, "estimate", "absent.estimate")
    _expect_in("with no console, a refusal is shown in a dialog", pc.close_window(NAME), "absent.estimate")
    finish(program, REFUSED)

    damaged = shutil.copytree(pc.programs, pc.wine.drive_c / "damaged")
    (damaged / "_internal" / "PySide6" / "QtSvg.pyd").unlink()
    program = pc.wine.start(damaged / WINDOWED)
    pc.close_window(NAME)
    finish(program, 1)
    _expect_in("an unexpected error is shown and logged", _error_log(pc), "ModuleNotFoundError")


def _upgrade(pc: Pc, release: Release) -> None:
    before = _office_data(pc)
    pc.msiexec("/i", release.msi)
    _expect_only(pc, release, "an upgrade")
    _expect("it leaves the office's data", _office_data(pc), before)
    _expect("the shortcut is still there", pc.shortcuts(), [NAME])
    _expect_in("the new program runs", pc.console("--version"), release.version)
    _stored_rates(pc)


def _upgrade_from(pc: Pc, earlier: Path, release: Release) -> None:
    """The earlier program is used first, so that the user's data is what it left."""
    shutil.rmtree(pc.user_data)
    pc.msiexec("/i", earlier, f"RATESFOLDER={pc.wine.path(pc.shared_rates)}")
    say(f"Upgrading from {pc.console('--version').strip()}")
    for use in (_stored_rates, _open_an_estimate):
        use(pc)
    _upgrade(pc, release)
    for use in (_self_test, _bills, _open_an_estimate):
        use(pc)
    _remove(pc, release)


def _open_an_estimate(pc: Pc) -> None:
    estimate = pc.estimate("Smith", HOME, {})
    program = pc.wine.start(pc.programs / WINDOWED, estimate)
    pc.close_window(f"{estimate.stem} – {NAME}")
    finish(program)
    _expect("the window opens an estimate", _error_log(pc), "")


def _downgrade(pc: Pc, older: Release, installed: Release) -> None:
    pc.msiexec("/i", older.msi, status=INSTALL_FAILED)
    _expect_only(pc, installed, "a downgrade is refused")


def _remove(pc: Pc, release: Release) -> None:
    before = _office_data(pc)
    pc.msiexec("/x", release.msi)
    _expect("removal leaves no folder", list(pc.programs.parent.glob(f"{NAME}*")), [])
    _expect("no shortcut", pc.shortcuts(), [])
    _expect("no entry in Installed Apps", pc.installed_versions(), [])
    _expect("nothing in the registry", "".join(map(pc.registry, OUR_KEYS)), "")
    _expect("and all of the office's data", _office_data(pc), before)


def _office_data(pc: Pc) -> dict[str, str]:
    return contents(pc.shared_rates, pc.user_data, pc.documents)


def _error_log(pc: Pc) -> str:
    return (pc.user_data / "errors.log").read_text(encoding="utf-8")


def _expect_only(pc: Pc, release: Release, claim: str) -> None:
    differing = sorted(contents(pc.programs).items() ^ release.files.items())
    _expect(f"{claim}: exactly the files of {release.version}", differing, [])
    _expect("and its one entry in Installed Apps", pc.installed_versions(), [release.version])


def _expect_in(claim: str, text: str, part: str) -> None:
    _expect(claim, part if part in text else text, part)


def _expect(claim: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise Failed(f"FAILED  {claim}\n  found:  {found!r}\n  wanted: {wanted!r}")
    say(f"ok      {claim}")


if __name__ == "__main__":
    exit_with(main)
