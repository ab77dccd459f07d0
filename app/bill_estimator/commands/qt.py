"""Starting Qt, on a desktop or without one."""

import os
import sys
from typing import TYPE_CHECKING

from bill_estimator.errors import Refused

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, names))


def start_qt(*options: str) -> "QApplication":
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise Refused(
            f"Qt could not be loaded ({error}). The README says which libraries it needs."
        ) from error
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    if _under_wine():
        QApplication.setDesktopSettingsAware(False)  # Wine 8 lacks the part of Windows that Qt would ask
    # Fusion, because Windows' own styles ignore much of a theme's palette.
    return QApplication(["bill-estimator", "-style", "Fusion", *options])


def start_without_display() -> None:
    """Enough of Qt to write a PDF. On Windows the offscreen platform has no fonts, and a desktop is sure."""
    start_qt(*([] if sys.platform == "win32" else ["-platform", "offscreen"]))
    from PySide6.QtGui import QFontDatabase

    if not QFontDatabase.families():
        raise Refused("No font is installed, so the PDF would be blank. On Debian, install fonts-liberation.")


if sys.platform == "win32":
    import ctypes

    def _under_wine() -> bool:
        return hasattr(ctypes.windll.ntdll, "wine_get_version")

else:

    def _under_wine() -> bool:
        return False
