"""What the user has asked for in the system's accessibility settings: larger text, and a contrast theme."""

import sys
from typing import NamedTuple

from PySide6.QtGui import QFontDatabase

# The size of the system's own text when nobody has changed it. Linux desktops use up to 11.
_USUAL_POINTS = 9 if sys.platform == "win32" else 11


class ContrastColors(NamedTuple):
    background: str
    text: str
    link: str
    disabled: str
    selected: str
    selected_text: str


def text_scale() -> float:
    """1.5 where the system's text size is 150%. The display's scale is apart from this, and Qt applies it."""
    points = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont).pointSizeF()
    return max(1.0, points / _USUAL_POINTS)


if sys.platform == "win32":
    import ctypes

    _GET_HIGH_CONTRAST, _IS_ON = 0x42, 1
    # GetSysColor's numbers for WINDOW, WINDOWTEXT, HOTLIGHT, GRAYTEXT, HIGHLIGHT and HIGHLIGHTTEXT.
    _SYSTEM_COLORS = (5, 8, 26, 17, 13, 14)

    class _HighContrast(ctypes.Structure):
        _fields_ = (("size", ctypes.c_uint), ("flags", ctypes.c_uint), ("scheme", ctypes.c_void_p))

    def contrast_colors() -> ContrastColors | None:
        """Windows is asked, since Qt 6.9 reports a contrast theme only as an unknown colour scheme."""
        setting = _HighContrast(size=ctypes.sizeof(_HighContrast))
        ctypes.windll.user32.SystemParametersInfoW(_GET_HIGH_CONTRAST, setting.size, ctypes.byref(setting), 0)
        return system_colors() if setting.flags & _IS_ON else None

    def system_colors() -> ContrastColors:
        values = map(ctypes.windll.user32.GetSysColor, _SYSTEM_COLORS)
        return ContrastColors(*(f"#{value.to_bytes(3, 'little').hex()}" for value in values))

else:

    def contrast_colors() -> ContrastColors | None:
        return None
