import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontDatabase, QFontInfo
from PySide6.QtWidgets import QApplication, QLineEdit, QListWidget, QMenu, QTableView

from bill_estimator.gui import theme
from bill_estimator.gui.widgets import accessibility_settings
from bill_estimator.gui.widgets.accessibility_settings import ContrastColors
from bill_estimator.gui.widgets.controls import label
from bill_estimator.gui.widgets.sizing import fix_height, fix_width, px
from bill_estimator.storage.settings import load_settings

NIGHT_SKY = ContrastColors("#000000", "#ffffff", "#8080ff", "#a6a6a6", "#d6b4fd", "#2b2b2b")
DESERT = ContrastColors("#fffaef", "#3d3d3d", "#1c5e75", "#676767", "#903909", "#fff5e3")


def text_pixels(widget):
    widget.ensurePolished()
    return QFontInfo(widget.font()).pixelSize()


def come_back(qapp):
    """From the system's settings."""
    qapp.applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)


def test_text_widths_icons_and_painted_rows_grow_together(qtbot):
    theme.apply_theme("light")
    box, hint = QLineEdit(), label("A hint", "hint")
    fix_width(box, 100)
    fix_height(hint, 20)
    assert (text_pixels(box), text_pixels(hint)) == (14, 12)
    with qtbot.waitSignal(theme.look.changed):
        theme.apply_theme("light", 200)
    assert (text_pixels(box), text_pixels(hint), box.width(), hint.height()) == (28, 24, 200, 40)
    assert theme.symbol("gas", "#000000", 1).width() == 34
    assert theme.screen_style(theme.current(), 1).body.font.pixelSize() == 28


def test_the_size_goes_in_steps_stops_at_the_ends_and_is_remembered(home):
    theme.apply_theme("light")
    assert [theme.larger_text() for _ in range(6)][-3:] == ["Text size 175%", *["Text size 200%"] * 2]
    assert load_settings()[0].text_size == 200
    assert json.loads((home / "settings.json").read_text(encoding="utf-8"))["version"] == 1
    assert theme.usual_text() == "Text size 100%"
    assert [theme.smaller_text(), theme.smaller_text()] == ["Text size 85%"] * 2
    assert px(14) == 12


def test_the_text_grows_even_if_that_cannot_be_saved(home):
    home.write_bytes(b"a file where the folder should be")
    theme.apply_theme("light")
    assert theme.larger_text() == "Text size 115%, but it could not be saved"
    assert px(14) == 16


def test_text_follows_the_systems_size_and_the_users_own_on_top(qapp, monkeypatch):
    theme.apply_theme("light")
    doubled = QFont("Arial", accessibility_settings._USUAL_POINTS * 2)
    monkeypatch.setattr(QFontDatabase, "systemFont", lambda kind: QFont(doubled))
    come_back(qapp)
    assert px(14) == 28
    theme.apply_theme("light", 150)
    assert px(14) == 42


def test_menus_and_grids_keep_the_programs_font(qapp, monkeypatch):
    """On Windows, a style sheet makes Qt ask the system again for their fonts."""

    def as_on_windows(rules):
        QApplication.setStyleSheet(qapp, rules)
        for kind in ("QMenu", "QAbstractItemView"):
            QApplication.setFont(QFont("Arial", 7), kind)

    monkeypatch.setattr(qapp, "setStyleSheet", as_on_windows)
    theme.apply_theme("dark", 150)
    assert [text_pixels(QMenu()), text_pixels(QTableView())] == [21, 21]


@pytest.mark.parametrize("colors", [NIGHT_SKY, DESERT])
def test_a_contrast_theme_overrules_the_chosen_one_until_it_is_turned_off(clerk, qapp, monkeypatch, colors):
    clerk.household()
    monkeypatch.setattr(accessibility_settings, "contrast_colors", lambda: colors)
    come_back(qapp)
    picture = clerk.window.grab().toImage()
    seen = [picture.pixelColor(x, y).name() for x in range(0, 1366, 3) for y in range(0, 700, 3)]
    assert seen.count(colors.background) > 0.85 * len(seen)
    assert {colors.text, colors.selected} <= set(seen)
    assert not {theme.LIGHT.window, theme.LIGHT.accent, theme.LIGHT.ink, theme.LIGHT.alert_tint} & set(seen)
    monkeypatch.setattr(accessibility_settings, "contrast_colors", lambda: None)
    come_back(qapp)
    assert theme.current() == theme.LIGHT


def test_an_unticked_box_in_a_list_shows_in_a_contrast_theme(qtbot, monkeypatch):
    colors = ContrastColors("#202020", "#ffffff", "#75e9fc", "#a6a6a6", "#8ee3f0", "#263b50")
    monkeypatch.setattr(accessibility_settings, "contrast_colors", lambda: colors)
    theme.apply_theme("light")
    codes = QListWidget()
    qtbot.addWidget(codes)
    codes.addItems(["", ""])
    codes.item(1).setCheckState(Qt.CheckState.Unchecked)
    picture = codes.viewport().grab(codes.visualItemRect(codes.item(1))).toImage()
    points = [(x, y) for x in range(picture.width()) for y in range(picture.height())]
    assert colors.text in {picture.pixelColor(*point).name() for point in points}


def test_a_bill_s_figures_hold_still_for_a_scroll_bar_and_follow_the_window_s_width(clerk):
    def first_figure_at(width, height):
        clerk.window.resize(width, height)
        QApplication.processEvents()
        QApplication.processEvents()
        view = clerk.find("Itemized bill")
        assert view.canvas.width() == view.viewport().width()
        return view.canvas.rows[0].runs[-1].x, view.verticalScrollBar().isVisible()

    clerk.household()
    clerk.window.showNormal()
    (place, scrolls), (lower, lower_scrolls) = first_figure_at(1300, 900), first_figure_at(1300, 420)
    assert (place, scrolls, lower_scrolls) == (lower, False, True)
    assert first_figure_at(1340, 420)[0] == pytest.approx(place + 40)
