"""How the window looks: its colours, the size of its text, and its icons."""

import re
from dataclasses import asdict, dataclass, replace
from functools import cache
from string import Template
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from bill_estimator.bundled import RESOURCES
from bill_estimator.errors import Refused
from bill_estimator.gui.widgets import accessibility_settings
from bill_estimator.gui.widgets.sizing import USUAL_TEXT, follow_text, px
from bill_estimator.storage.settings import TEXT_SIZES, USUAL_SIZE, change_settings
from bill_estimator.tariff.catalog import UTILITIES, Utility

if TYPE_CHECKING:
    from bill_estimator.document.drawing.style import Style

ICON_PIXELS = 17
_LENGTH = re.compile(r"(font-size|width|height): (\d+)px")  # those of the style sheet that follow the text


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    sunken: str  # behind what cannot be typed in
    ink: str
    muted: str
    placeholder: str
    rule: str
    edge: str
    disabled: str
    accent: str
    on_accent: str
    link: str
    tint: str
    selected: str
    on_selected: str
    alert: str
    alert_tint: str
    error: str
    electric: str
    gas: str
    water: str
    wastewater: str
    arrow: str = "down"  # the icon of a list that drops down
    wanted: str = "solid"  # the border of a box that waits to be filled

    def color(self, utility: Utility | None) -> QColor:
        return QColor(getattr(self, utility or "muted"))


LIGHT = Theme(
    window="#f2f4f7",
    paper="#ffffff",
    sunken="#f7f8fa",
    ink="#18212c",
    muted="#566273",
    placeholder="#566273",
    rule="#dde2e9",
    edge="#a9b3c1",
    disabled="#a9b3c1",
    accent="#1b5fb0",
    on_accent="#ffffff",
    link="#1b5fb0",
    tint="#e5eefa",
    selected="#e5eefa",
    on_selected="#18212c",
    alert="#8a5300",
    alert_tint="#fdf3dc",
    error="#b3261e",
    electric="#d99400",
    gas="#d1502a",
    water="#1f7fd1",
    wastewater="#2b8a66",
)
DARK = Theme(
    window="#1b2027",
    paper="#252b34",
    sunken="#20252d",
    ink="#e9edf2",
    muted="#a3aebd",
    placeholder="#a3aebd",
    rule="#39424f",
    edge="#5b6777",
    disabled="#5b6777",
    accent="#7db4f5",
    on_accent="#10161d",
    link="#7db4f5",
    tint="#283a52",
    selected="#283a52",
    on_selected="#e9edf2",
    alert="#f2c265",
    alert_tint="#3b3220",
    error="#ff958c",
    electric="#f0b93b",
    gas="#f08560",
    water="#5eb0f2",
    wastewater="#55bd95",
)


def contrast_theme(colors: accessibility_settings.ContrastColors) -> Theme:
    """The user's few colours and no shades of them. Only the utilities keep their own, for the chart."""
    is_dark = QColor(colors.background).lightnessF() < 0.5
    return replace(
        DARK if is_dark else LIGHT,
        **dict.fromkeys(("window", "paper", "sunken", "tint", "alert_tint"), colors.background),
        **dict.fromkeys(("ink", "muted", "rule", "edge", "alert", "error"), colors.text),
        **dict.fromkeys(("accent", "selected"), colors.selected),
        **dict.fromkeys(("on_accent", "on_selected"), colors.selected_text),
        **dict.fromkeys(("disabled", "placeholder"), colors.disabled),
        link=colors.link,
        arrow="down-white" if is_dark else "down-black",
        wanted="dashed",
    )


class _Look(QObject):
    """What the user chose, and what that and the system's settings come to."""

    changed = Signal()  # the colours or the size of the text

    def __init__(self) -> None:
        super().__init__()
        self.name, self.text_size = "system", USUAL_SIZE
        self.theme, self._text_pixels = LIGHT, 0

    def refresh(self) -> None:
        application, theme = QApplication.instance(), _theme_named(self.name)
        pixels = _text_pixels(self.text_size)
        if (theme, pixels) == (self.theme, self._text_pixels) or not isinstance(application, QApplication):
            return
        if is_first := not self._text_pixels:
            # The system's settings are changed in another program, so coming back is the time to look.
            application.applicationStateChanged.connect(self.refresh)
            application.styleHints().colorSchemeChanged.connect(self.refresh)
        self.theme, self._text_pixels = theme, pixels
        _dress(application, theme, pixels)
        if not is_first:
            follow_text()
        self.changed.emit()


look = _Look()


def current() -> Theme:
    return look.theme


def apply_theme(name: str, text_size: int = USUAL_SIZE) -> None:
    """`light`, `dark` or `system`, and a percentage of the size that the system asks for."""
    look.name, look.text_size = name, text_size
    look.refresh()


def apply_font(text_size: int) -> None:
    """All of a theme that must come before a window is built, since every length follows the text."""
    QApplication.setFont(_font(_text_pixels(text_size)))


def larger_text() -> str:
    return _keep_text_size(
        min((size for size in TEXT_SIZES if size > look.text_size), default=TEXT_SIZES[-1])
    )


def smaller_text() -> str:
    return _keep_text_size(max((size for size in TEXT_SIZES if size < look.text_size), default=TEXT_SIZES[0]))


def usual_text() -> str:
    return _keep_text_size(USUAL_SIZE)


def _keep_text_size(size: int) -> str:
    """The words that confirm it."""
    apply_theme(look.name, size)
    try:
        change_settings(text_size=size)
    except Refused:
        return f"Text size {size}%, but it could not be saved"
    return f"Text size {size}%"


def _theme_named(name: str) -> Theme:
    """A contrast theme is a need rather than a taste, so it overrules the name."""
    if colors := accessibility_settings.contrast_colors():
        return contrast_theme(colors)
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT


def _text_pixels(text_size: int) -> int:
    return round(USUAL_TEXT * accessibility_settings.text_scale() * text_size / USUAL_SIZE)


def _font(pixels: int) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont)
    font.setFamilies(["Segoe UI", "Liberation Sans", font.family()])
    font.setPixelSize(pixels)
    return font


def _dress(application: QApplication, theme: Theme, text_pixels: int) -> None:
    font = _font(text_pixels)
    application.setFont(font)
    application.setPalette(_palette(theme))
    rules = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    colored = rules.substitute(asdict(theme), icons=(RESOURCES / "icons").as_posix())
    application.setStyleSheet(_LENGTH.sub(lambda found: f"{found[1]}: {px(int(found[2]))}px", colored))
    application.setFont(font)  # the first style sheet brings back the system's fonts for menus and grids


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.paper), QColor(theme.window))
    for color, roles in {
        "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "paper": (role.Base, role.ToolTipBase),
        "window": (role.AlternateBase,),
        "placeholder": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Accent),
        "link": (role.Link, role.LinkVisited),
        "on_accent": (role.HighlightedText,),
    }.items():
        for each in roles:
            palette.setColor(each, QColor(getattr(theme, color)))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.disabled))
    return palette


def app_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "app.png"))


def arrow_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / f"{look.theme.arrow}.svg"))


def symbol(name: str, color: str, ratio: float) -> QPixmap:
    """It is `px(ICON_PIXELS)` square."""
    return _symbol(name, color, ratio, px(ICON_PIXELS))


@cache
def _symbol(name: str, color: str, ratio: float, side: int) -> QPixmap:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", color.encode())
    pixmap = QPixmap(round(side * ratio), round(side * ratio))
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing).render(painter, QRectF(pixmap.rect()))
    pixmap.setDevicePixelRatio(ratio)
    return pixmap


def screen_style(theme: Theme, ratio: float) -> "Style":
    return _screen_style(theme, ratio, px(USUAL_TEXT))


@cache
def _screen_style(theme: Theme, ratio: float, em: int) -> "Style":
    from bill_estimator.document.drawing.style import Colors, Style

    fills = {utility: theme.color(utility) for utility in (*UTILITIES, None)}
    ink, muted, rule, alert, paper = map(
        QColor, (theme.ink, theme.muted, theme.rule, theme.alert, theme.paper)
    )
    colors, font = Colors(ink, muted, rule, alert, paper, fills), QApplication.font()
    return Style(font, em, colors, air=0.1, icon=lambda name: symbol(name, getattr(theme, name), ratio))
