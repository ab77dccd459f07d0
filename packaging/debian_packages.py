"""Installing Debian packages where that is allowed, and saying how where it is not.

As a script, it installs whichever of the named packages are missing.
"""

import os
import shutil
import sys
from collections.abc import Sequence

from steps import Failed, exit_with, run, say, succeeds

_INSTALL = ("apt-get", "install", "-y", "--no-install-recommends")


def install(packages: Sequence[str]) -> None:
    if not packages:
        return
    listed = " ".join(packages)
    if not shutil.which("apt-get"):
        raise Failed(f"Install this system's equivalents of these Debian packages: {listed}")
    if (as_root := _way_to_root()) is None:
        raise Failed(_advice(listed))
    say(f"Installing Debian packages: {listed}")
    # One unreachable source fails the update, though the others may hold all that is needed.
    succeeds(*as_root, "apt-get", "update")
    try:
        run(*as_root, "env", "DEBIAN_FRONTEND=noninteractive", *_INSTALL, *packages)
    except Failed as failure:
        raise Failed(f"{failure}\n{_advice(listed)}") from failure


def lacking(packages: Sequence[str]) -> list[str]:
    return [name for name in packages if not _is_installed(name)]


def _is_installed(package: str) -> bool:
    try:
        return (
            "installed" in run("dpkg-query", "--show", "--showformat=${db:Status-Status} ", package).split()
        )
    except (Failed, OSError):
        return False


def _way_to_root() -> list[str] | None:
    if os.geteuid() == 0:
        return []
    return ["sudo", "-n"] if succeeds("sudo", "-n", "true") else None


def _advice(listed: str) -> str:
    line = f"sudo apt-get update && sudo {' '.join(_INSTALL)} {listed}"
    return f"Some system packages are missing. To install them, run:\n\n    {line}\n"


if __name__ == "__main__":
    exit_with(lambda: install(lacking(sys.argv[1:])))
