"""Where stored data lives. Nothing is ever written beside the program."""

import os
import sys
from pathlib import Path

HOME_VARIABLE = "BILL_ESTIMATOR_HOME"
KEEP_RECENT_VARIABLE = "BILL_ESTIMATOR_KEEP_RECENT"
# What IT sets for a whole PC: a value under this key on Windows, and a file in this folder elsewhere.
REGISTRY_KEY, REGISTRY_VALUE = r"Software\Bill Estimator", "RatesFolder"
MACHINE_FOLDER = Path("/etc/bill-estimator")
_MACHINE_FILES = {REGISTRY_VALUE: "rates-folder", "KeepRecent": "keep-recent"}


def home() -> Path:
    """This user's settings, log, unsaved typing and, unless another is set, rates folder."""
    if moved := os.environ.get(HOME_VARIABLE):
        return Path(moved).absolute()
    from platformdirs import user_data_path

    return user_data_path("Bill Estimator", appauthor=False)


def local_rates_folder() -> Path:
    return home() / "rates"


def rates_folder(chosen: str | None = "") -> Path:
    """The one `chosen` in the settings, else the machine's, else the local one."""
    return Path(named) if (named := chosen or machine_rates_folder()) else local_rates_folder()


def machine_rates_folder() -> str:
    """What the installer's RATESFOLDER set."""
    return _set_by_it(REGISTRY_VALUE)


def keeps_recent() -> bool:
    return "0" not in (os.environ.get(KEEP_RECENT_VARIABLE), _set_by_it("KeepRecent"))


def _set_by_it(name: str) -> str:
    """A moved home keeps clear of the machine's settings."""
    if os.environ.get(HOME_VARIABLE):
        return ""
    try:
        return _machine_setting(name).strip()
    except (OSError, UnicodeDecodeError):
        return ""


if sys.platform == "win32":
    import winreg

    def _machine_setting(name: str) -> str:
        access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, REGISTRY_KEY, access=access) as key:
            return os.path.expandvars(str(winreg.QueryValueEx(key, name)[0]))

else:

    def _machine_setting(name: str) -> str:
        return (MACHINE_FOLDER / _MACHINE_FILES[name]).read_text(encoding="utf-8-sig")
