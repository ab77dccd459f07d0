"""The light and dark themes, and the icons."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from bill_estimator.bundled import RESOURCES
from bill_estimator.document.style import Colors, Style
from bill_estimator.tariff.catalog import UTILITIES, Utility

TEXT_PIXELS = 14
ICON_PIXELS = 17


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    sunken: str  # behind what cannot be typed in
    ink: str
    muted: str
    rule: str
    edge: str
    accent: str
    on_accent: str
    tint: str
    alert: str
    alert_tint: str
    error: str
    electric: str
    gas: str
    water: str
    wastewater: str

    def color(self, utility: Utility | None) -> QColor:
        return QColor(getattr(self, utility or "muted"))


LIGHT = Theme(
    window="#f2f4f7",
    paper="#ffffff",
    sunken="#f7f8fa",
    ink="#18212c",
    muted="#566273",
    rule="#dde2e9",
    edge="#a9b3c1",
    accent="#1b5fb0",
    on_accent="#ffffff",
    tint="#e5eefa",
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
    rule="#39424f",
    edge="#5b6777",
    accent="#7db4f5",
    on_accent="#10161d",
    tint="#283a52",
    alert="#f2c265",
    alert_tint="#3b3220",
    error="#ff958c",
    electric="#f0b93b",
    gas="#f08560",
    water="#5eb0f2",
    wastewater="#55bd95",
)

_applied: Theme | None = None


def current() -> Theme:
    return _applied or LIGHT


def apply_theme(name: str) -> None:
    """`light`, `dark` or `system`."""
    global _applied
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT
    application = QApplication.instance()
    if theme is _applied or not isinstance(application, QApplication):
        return
    if _applied is None:
        font = QApplication.font()
        font.setFamilies(["Segoe UI", "Liberation Sans", font.family()])
        font.setPixelSize(TEXT_PIXELS)
        QApplication.setFont(font)
    _applied = theme
    QApplication.setPalette(_palette(theme))
    rules = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    application.setStyleSheet(rules.substitute(asdict(theme), icons=(RESOURCES / "icons").as_posix()))


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.paper), QColor(theme.window))
    for color, roles in {
        "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "paper": (role.Base, role.ToolTipBase),
        "window": (role.AlternateBase,),
        "muted": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Link, role.Accent),
        "on_accent": (role.HighlightedText,),
    }.items():
        for each in roles:
            palette.setColor(each, QColor(getattr(theme, color)))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.edge))
    return palette


def app_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "app.png"))


@cache
def symbol(name: str, color: str, ratio: float) -> QPixmap:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", color.encode())
    pixmap = QPixmap(round(ICON_PIXELS * ratio), round(ICON_PIXELS * ratio))
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing).render(painter, QRectF(pixmap.rect()))
    pixmap.setDevicePixelRatio(ratio)
    return pixmap


@cache
def screen_style(theme: Theme, ratio: float) -> Style:
    fills = {utility: theme.color(utility) for utility in (*UTILITIES, None)}
    ink, muted, rule, alert, paper = map(
        QColor, (theme.ink, theme.muted, theme.rule, theme.alert, theme.paper)
    )
    colors, font = Colors(ink, muted, rule, alert, paper, fills), QApplication.font()
    return Style(
        font, TEXT_PIXELS, colors, air=0.17, icon=lambda name: symbol(name, getattr(theme, name), ratio)
    )
