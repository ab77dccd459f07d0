"""What Qt's wheel expects a Linux system to have. Each library is named with its Debian package."""

import ctypes
import os
from pathlib import Path

import debian_packages
from steps import Failed, say

from set_up import environments

# What QtCore, QtGui, QtWidgets and the offscreen platform link to.
QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
WAYLAND = {"libwayland-client.so.0": "libwayland-client0", "libwayland-cursor.so.0": "libwayland-cursor0"}
PRINTING = {"libcups.so.2": "libcups2"}


def provide(*, window: bool) -> None:
    """Asks for everything at once, so that someone without root has one line to pass on."""
    platform = WAYLAND if os.environ.get("WAYLAND_DISPLAY") else X11
    essential = [*environments.lacking(), *_lacking(QT), *(_lacking(platform) if window else [])]
    helpful = [*_lacking(PRINTING), *([] if _has_font() else ["fonts-liberation"])]
    try:
        debian_packages.install([*essential, *helpful])
    except Failed as failure:
        if essential:
            raise
        say(f"{failure}\nGoing on without them: printing, or the sheet's own font, will be missing.")


def _lacking(libraries: dict[str, str]) -> list[str]:
    return [package for library, package in libraries.items() if not _loads(library)]


def _loads(library: str) -> bool:
    """Asking the loader works on any distribution, whatever it calls its packages."""
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    return any(Path("/usr/share/fonts").rglob("LiberationSans-Regular.ttf"))
