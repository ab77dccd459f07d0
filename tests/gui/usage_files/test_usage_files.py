import threading
from datetime import datetime, timedelta
from decimal import Decimal

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from bill_estimator.figures import money
from bill_estimator.gui.usage_files import dialog as usage_dialog
from bill_estimator.storage.settings import change_settings
from tests.gui.clerk import Hands
from tests.support import ALL_CHARGES, HOME_CHARGES, bill_of, pdf_text, store_charges
from tests.towns import TOWN, write_town
from tests.usage.files import workbook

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
    clerk.view("Questions")
    clerk.click("Am I on the best rate?")
    assert f"Time-of-Use Service (2F) {time_of_use}" in clerk.says()
    clerk.view("Bill")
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
    assert Hands(clerk.window.form).find("Gas, Usage").text() == "90"


@pytest.mark.parametrize(("use", "month"), [("Fill the year", 1), (USE_MONTH, 12)])
def test_a_history_of_three_utilities_goes_in_whole_and_by_its_bill_dates(
    clerk, dialogs, choose_file, qtbot, tmp_path, use, month
):
    rows = (f"{at}/15/2025,{1000 + at},{50 + at},{at}" for at in range(1, 13))
    (path := tmp_path / "all.csv").write_text(
        "\n".join(["Bill Date,Electric kWh,Gas therms,Water ccf", *rows])
    )
    clerk.fill("Bill date", "1/20/2026")
    choose_file(path)

    def answer(dialog):
        qtbot.waitUntil(lambda: "The file's gas and water will be filled in too." in dialog.says())
        dialog.click(use)

    dialogs.expect(answer)
    clerk.shortcut("Ctrl+I")
    typed = [Hands(clerk.window.form).find(f"{each}, Usage").text() for each in ("Electric", "Gas", "Water")]
    assert typed == [str(1000 + month), str(50 + month), str(month)]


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
    clerk.save_pdf(tmp_path / "a.pdf")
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

    def endless(path, rates, answers, progress, tables):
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


SOLAR = "Month,Home (kWh),From grid (kWh),Meter B (kWh),Cost\nJan 2026,900,700,40,$9\nFeb 2026,800,500,60,$8"


@pytest.fixture
def opened(clerk, dialogs, choose_file, qtbot, tmp_path):
    """Opens a file, and hands the dialog to `steps` with a way to wait for what it says."""

    def opened(content, steps):
        (tmp_path / "usage").write_bytes(content.encode() if isinstance(content, str) else content)
        choose_file(tmp_path / "usage")

        def answer(dialog):
            def shows(text):
                qtbot.waitUntil(lambda: not dialog.has("Reading") and text in dialog.says())

            steps(dialog, shows)
            assert not dialog.window.isVisible()

        dialogs.expect(answer)
        clerk.shortcut("Ctrl+I")

    return opened


def roles(dialog, letters):
    return [dialog.find(f"Column {letter}").currentText() for letter in letters]


def usage_box(clerk):
    return Hands(clerk.window.form).find("Usage").text()


def test_the_total_follows_each_change_of_a_column(clerk, opened):
    def steps(dialog, shows):
        shows("Electric, 1,200 kWh")
        assert roles(dialog, "ABCDE") == ["Month", "Not used", "Usage", "Not used", "Not used"]
        assert "Jan 2026" in dialog.says()
        dialog.choose("Column B", "Usage")
        shows("Electric, 1,700 kWh")
        assert roles(dialog, "BC") == ["Usage", "Not used"]
        assert dialog.window.focusWidget() is dialog.find("Column B")
        dialog.choose("Column D", "Part of")
        shows("Electric, 1,800 kWh")
        dialog.choose("Column A", "Not used")
        shows("no column of dates")
        assert not dialog.has(USE_MONTH)
        dialog.click("Undo my changes")
        shows("Electric, 1,200 kWh")
        dialog.choose("Column D", "Sent to")
        shows("1,200 kWh (100 kWh sent to the grid)")
        dialog.click(USE_MONTH)

    opened(SOLAR, steps)
    assert (usage_box(clerk), Hands(clerk.window.form).find("Sent to the grid").text()) == ("500", "60")


def test_a_table_that_is_not_understood_is_put_right_by_keyboard(clerk, opened):
    def steps(dialog, shows):
        shows("Say what each column holds")
        for keys in ("y", "\tmo", "\tusa"):
            dialog.keys(keys)
            shows("")
        shows("Which is it?")
        dialog.click("kWh (electric)")
        shows("Electric, 12 kWh")
        dialog.keys("\n")

    opened("a,b,c\n2026,1,5\n2026,2,7", steps)
    assert usage_box(clerk) == "7"


def test_an_answer_can_be_corrected(clerk, opened):
    def steps(dialog, shows):
        shows("Which column is it?")
        dialog.click("Column C “Shop usage”")
        shows("Which is it?")
        dialog.click("kWh (electric)")
        shows("Electric, 100 kWh")
        dialog.choose("Unit", "ccf")
        shows("gas or water")
        dialog.click("Gas")
        shows("heat factor")
        dialog.keys("1.3\n")
        shows("Gas, 130 therms")
        dialog.fill("Heat factor", "1.03")
        dialog.click(USE_MONTH)  # the new factor's total is shown first
        shows("Gas, 103 therms")
        dialog.click(USE_MONTH)

    opened("Month,House usage,Shop usage\nJan 2026,5,100", steps)
    assert usage_box(clerk) == "103"


def test_one_of_two_like_tabs_is_changed_or_both(opened):
    tabs = [[["Month", "kWh", "Other"], ["Jan 2026", kwh, 1], ["Feb 2026", kwh, 2]] for kwh in (50, 4)]

    def steps(dialog, shows):
        shows("kept apart")
        dialog.choose("Table", "Tab “Sheet1”")
        dialog.tick("Change every table with these headings", False)
        dialog.choose("Column B", "Sent to")
        shows("100 kWh (8 kWh sent to the grid)")
        assert dialog.find("Table").currentText() == "Tab “Sheet1”: sent to the grid"
        dialog.click("Undo my changes")
        shows("kept apart")
        dialog.tick("Change every table with these headings")
        dialog.choose("Column C", "Usage")
        shows("Which is it?")
        dialog.click("kWh (electric)")
        shows("Electric, 3 kWh")
        dialog.click("Cancel")

    opened(workbook(*tabs), steps)


def test_a_tab_that_stops_the_reading_can_be_left_out(opened):
    good, bad = (
        [["Month", "kWh"], ["Jan 2026", 5]],
        [["Month", "Therms"], ["Jan 2026", 1], ["Feb 2026", "?!"], ["Mar 2026", "?!"]],
    )

    def steps(dialog, shows):
        shows("Tab “Gas”: Line 3 has no usable number in column B")
        dialog.click("Leave this table out")
        shows("Electric, 5 kWh")
        assert "Tab “Gas” is left out" in dialog.says()
        dialog.click("Cancel")

    opened(workbook(Electric=good, Gas=bad), steps)


def test_the_offices_heat_factor_is_named_and_can_be_changed(
    open_window, dialogs, choose_file, qtbot, tmp_path
):
    store_charges({"heat_factor": "1.04"})
    clerk = open_window()
    (tmp_path / "gas.csv").write_text("Month,Gas (ccf)\nJan 2026,100", encoding="utf-8")
    choose_file(tmp_path / "gas.csv")

    def answer(dialog):
        qtbot.waitUntil(lambda: "Gas, 104 therms" in dialog.says())
        assert "heat factor for" in " ".join(dialog.says().split())
        dialog.fill("Heat factor", "1.02\n")
        qtbot.waitUntil(lambda: "Gas, 102 therms" in dialog.says())
        dialog.click(USE_MONTH)

    dialogs.expect(answer)
    clerk.shortcut("Ctrl+I")
    assert usage_box(clerk) == "102"


def test_a_towns_water_goes_into_its_form_in_thousands_of_gallons(
    open_window, dialogs, choose_file, qtbot, tmp_path
):
    write_town()
    change_settings(provider=TOWN)
    clerk = open_window()
    (tmp_path / "water.csv").write_text("Month,Gallons\nJan 2026,6954\nFeb 2026,unread")
    choose_file(tmp_path / "water.csv")

    def answer(dialog):
        qtbot.waitUntil(lambda: "Water, 6.954 kgal" in dialog.says())
        assert "Line 3 has no usable number" in " ".join(dialog.says().split())
        dialog.click(USE_MONTH)

    dialogs.expect(answer)
    clerk.shortcut("Ctrl+I")
    assert Hands(clerk.window.form).find("Water, Usage").text() == "6.954"
