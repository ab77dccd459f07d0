import threading
from datetime import datetime, timedelta
from decimal import Decimal

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from bill_estimator.figures import money
from bill_estimator.gui.usage_files import dialog as usage_dialog
from tests.gui.clerk import Hands
from tests.support import ALL_CHARGES, HOME_CHARGES, bill_of, pdf_text, store_charges

USE_MONTH = "Use the selected month for the bill"
THERMS = [90, 80, 60, 30, 15, 10, 9, 9, 11, 25, 55, 85]


def intervals(path, minutes, days=30):
    """June 2026 at 1.2 kW, and 3.6 kW from noon to 1 p.m."""
    starts = (
        datetime(2026, 6, 1) + timedelta(minutes=minutes * at) for at in range(days * 24 * 60 // minutes)
    )
    rows = (
        f"{start:%m/%d/%Y %H:%M},{Decimal('3.6' if start.hour == 12 else '1.2') * minutes / 60}"
        for start in starts
    )
    path.write_text("\n".join(["Start time,Usage (kWh)", *rows]))
    return path


def press(qtbot, *names):
    def answer(dialog):
        for name in names:
            qtbot.waitUntil(lambda name=name: dialog.has(name))
            dialog.click(name)

    return answer


@pytest.mark.parametrize("minutes", [15, 60])
def test_either_form_of_one_load_gives_the_same_bill_and_best_rate(
    open_window, dialogs, choose_file, qtbot, tmp_path, minutes
):
    store_charges(ALL_CHARGES)
    clerk = open_window()
    choose_file(intervals(tmp_path / "load.csv", minutes))
    dialogs.expect(press(qtbot, USE_MONTH))
    clerk.shortcut("Ctrl+I")
    keys = {"charges": ALL_CHARGES, "day": str(clerk.window.session.outcome.day)}
    split = {"on_peak_kwh": "369.6", "shoulder_kwh": "105.6", "off_peak_kwh": "460.8", "on_peak_kw": "3.6"}
    time_of_use = money(bill_of({"code": "2F", **split}, **keys).total)
    assert clerk.total == money(bill_of({"code": "2A", "kwh": 936}, **keys).total)
    clerk.view("Compare")
    clerk.click("Best rate")
    assert f"Time-of-Use Service (2F) {time_of_use}" in clerk.says()
    clerk.code("2F")
    assert clerk.total == time_of_use


def test_a_dropped_history_with_no_unit_is_asked_about_and_fills_the_year(clerk, dialogs, qtbot, tmp_path):
    rows = (f"2025-{at + 1:02}-01,2025-{at + 1:02}-28,{used}" for at, used in enumerate(THERMS))
    (tmp_path / "gas.csv").write_text("\n".join(["Start date,End date,Usage", *rows]))
    clerk.household("1/15/2026")

    def answer(dialog):
        qtbot.waitUntil(lambda: "unit" in dialog.says())
        dialog.click(
            next(
                each.accessibleName()
                for each in dialog.visible()
                if "therms" in each.accessibleName().lower()
            )
        )
        press(qtbot, "Fill the year")(dialog)

    dialogs.expect(answer)
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(tmp_path / "gas.csv")])
    how = (Qt.DropAction.CopyAction, dropped, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(clerk.window, QDragEnterEvent(clerk.window.rect().center(), *how))
    QApplication.sendEvent(clerk.window, QDropEvent(QPointF(9, 9), *how))
    qtbot.waitUntil(lambda: clerk.has("Usage by month"))
    assert [row[2] for row in clerk.table("Usage by month")] == list(map(str, THERMS))
    assert Hands(clerk.window.form).find("Usage").text() == "90"


def test_a_part_month_says_so_until_the_usage_is_retyped(open_window, dialogs, choose_file, qtbot, tmp_path):
    store_charges(HOME_CHARGES)
    clerk = open_window()
    choose_file(intervals(tmp_path / "load.csv", 60, days=9))

    def answer(dialog):
        qtbot.waitUntil(lambda: dialog.has(USE_MONTH))
        assert dialog.table("Months in the file")[0][-1] == "not a whole month"
        assert not dialog.find("Fill the year").isEnabled()
        dialog.click(USE_MONTH)

    dialogs.expect(answer)
    clerk.shortcut("Ctrl+I")
    clerk.window.handouts.write_pdf(tmp_path / "a.pdf")
    assert "from June 1, 2026 to June 9, 2026" in pdf_text((tmp_path / "a.pdf").read_bytes())[0]
    clerk.fill("Usage", "900")
    assert "whole month" not in clerk.says()


def test_a_refused_file_says_why_and_changes_nothing(clerk, dialogs, choose_file, qtbot, tmp_path):
    (tmp_path / "a.xml").write_text('<!DOCTYPE feed [<!ENTITY a "b">]><feed>&a;</feed>')
    choose_file(tmp_path / "a.xml")
    clerk.household()

    def answer(dialog):
        qtbot.waitUntil(lambda: "cannot be used" in dialog.says())
        assert "entit" in dialog.says()
        dialog.click("Cancel")

    dialogs.expect(answer)
    clerk.shortcut("Ctrl+I")
    assert clerk.total == "$302.01"


def test_reading_is_off_the_windows_thread_and_can_be_cancelled(
    clerk, dialogs, choose_file, qtbot, tmp_path, monkeypatch
):
    stopped = []

    def endless(path, rates, answers, progress):
        try:
            while not threading.Event().wait(0.01):
                progress(0.5)
        finally:
            stopped.append(threading.current_thread())

    def answer(dialog):
        qtbot.waitUntil(lambda: dialog.find("Reading").value() == 500)
        dialog.click("Cancel")

    monkeypatch.setattr(usage_dialog, "read_usage", endless)
    choose_file(tmp_path / "a.csv")
    dialogs.expect(answer)
    clerk.shortcut("Ctrl+I")
    qtbot.waitUntil(lambda: bool(stopped))
    assert stopped[0] is not threading.main_thread()
