"""A clerk's PC as the installer's trial sees it: its folders, its registry and its programs."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from project import CHECKOUT, CONSOLE, NAME
from steps import Failed

from installer.wine import Wine

_INSTALLED_APPS = r"HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall"


@dataclass(frozen=True)
class Pc:
    wine: Wine
    python: Path  # only for closing windows; it is on no path that the programs search

    @property
    def programs(self) -> Path:
        return self.wine.drive_c / "Program Files" / NAME

    @property
    def user_data(self) -> Path:
        [local] = self.wine.drive_c.glob("users/*/AppData/Local")
        return local / NAME

    @property
    def shared_rates(self) -> Path:
        return self.wine.drive_c / "Office share" / "Tarifas del año"

    @property
    def documents(self) -> Path:
        return self.wine.drive_c / "Zoë's documents"

    def shortcuts(self) -> list[str]:
        """Wine 8 puts them in the user's Start menu, where Windows would use everyone's."""
        return [path.stem for path in self.wine.drive_c.glob("**/Start Menu/Programs/*.lnk")]

    def msiexec(self, *arguments: str | Path, status: int = 0) -> None:
        self.wine.run("msiexec", *arguments, "/qn", "/l*v", self.wine.folder / "msiexec.log", status=status)

    def console(self, *arguments: str | Path, status: int = 0) -> str:
        return self.wine.run(self.programs / CONSOLE, *arguments, status=status)

    def close_window(self, title: str) -> str:
        return self.wine.run(self.python, CHECKOUT.windows / "close_window.py", title)

    def estimate(self, name: str, service: dict[str, str], charges: dict[str, str]) -> Path:
        estimate = {"version": 1, "bill_date": "2025-11-15", "services": [service], "charges": charges}
        self.documents.mkdir(exist_ok=True)
        (path := self.documents / f"{name}.estimate").write_text(json.dumps(estimate), encoding="utf-8")
        return path

    def total(self, estimate: Path) -> str:
        return str(json.loads(self.console("estimate", estimate, "--json"))["total"])

    def registry(self, key: str) -> str:
        """The key and all below it, as a .reg file has them, or nothing if there is no such key."""
        exported = self.wine.folder / "exported.reg"
        try:
            self.wine.run("reg", "export", key, exported, "/y")
        except Failed as failure:
            if "Unable to find" in str(failure):
                return ""
            raise
        return exported.read_text(encoding="utf-16").partition("\n")[2].strip()

    def installed_versions(self) -> list[str]:
        """One for each of our entries in Installed Apps."""
        entries = [each for each in self.registry(_INSTALLED_APPS).split("\n\n") if f'"{NAME}"' in each]
        return [each.partition('"DisplayVersion"="')[2].partition('"')[0] for each in entries]


def contents(*folders: Path) -> dict[str, str]:
    """Each file's SHA-256, by its name within its folder."""
    return {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for folder in folders
        for path in folder.rglob("*")
        if path.is_file()
    }
