import csv
import threading
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QScrollArea

from bill_estimator.gui.checking import window as check_window
from bill_estimator.gui.checking.window import CheckWindow
from bill_estimator.rating.engine import rate
from tests.checking.exports import NOVEMBER, billed, off_by, passed_off, write_export
from tests.gui.checking.supervisor import QUESTIONS, Supervisor
from tests.support import DPU, pdf_text, store_charges

MONTH = NOVEMBER.replace(day=1)
SUPPLY = {"supply_small": "0.09513"}
ACCOUNT, NAME = "00917733", "=Zora Quimby"


def bills():
    rows = [billed("2A", charges=SUPPLY, kwh=kwh) for kwh in (412, 987, 1200, 1533, 2890)]
    rows += [
        off_by(billed("2A", charges=SUPPLY, kwh=733), "5"),
        billed("4A", charges={}, ccf=6, tap="3/4"),
        passed_off(billed("4A", charges={}, ccf=9, tap="1"), tap="3/4"),
        passed_off(off_by(billed("4A", charges={}, ccf=4, tap="1"), "1"), tap="5/8"),
    ]
    return [{"Account": ACCOUNT, "Name": NAME, **row} for row in rows]


@pytest.fixture
def export(tmp_path):
    return write_export(tmp_path / "November.csv", bills())


def stored(supervisor):
    return {name: str(value) for name, value in supervisor.link.office.rates.stored.get(MONTH, {}).items()}


def test_the_first_day(supervisor, export, home):
    supervisor.check(export)
    assert "1 of 9 agrees to the cent. 1 differs and 7 could not be rated." in supervisor.says()
    assert supervisor.rows("Charges from the bills") == [
        ["November 2025", "Small general supply", "$0.09513 per kWh", "not set", "5 of 6", "none"]
    ]
    assert not supervisor.find("Store the ticked charges").isEnabled()

    supervisor.press("Charges from the bills", Qt.Key.Key_Space)
    supervisor.click("Store the ticked charges")
    supervisor.wait_for("6 of 9 agree to the cent. 2 differ and 1 could not be rated.")
    assert "Stored 1 charge." in supervisor.says()
    assert stored(supervisor) == SUPPLY
    assert any("Small general supply" in each.read_text("utf-8") for each in home.rglob("log/*.json"))
    assert supervisor.rows("Groups of differences") == [
        ["2A", "November 2025", "1", "$5.00", "$0.00", "A fixed $5.00 more"],
        ["4A", "November 2025", "1", "$3.18", "$0.00", "Tap size 1″"],
    ]

    supervisor.press("Groups of differences", Qt.Key.Key_Down)
    assert supervisor.rows("Rows that differ") == [
        ["9", ACCOUNT, "11/15/2025", "$27.63", "$24.45", "+$3.18", "Tap size 1″", "Usage 9 ccf, Tap size ¾″"]
    ]
    assert "billed $8.18 over the rates and $0.00 under" in supervisor.says()
    assert "What to do: Compare what the account has on record" in supervisor.says()
    supervisor.press("Rows that differ", Qt.Key.Key_Return)
    (estimate,) = supervisor.opened
    assert rate(estimate, supervisor.link.office.rates).total == Decimal("24.45")
    assert estimate.customer.account == ""

    kept = b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file())
    assert ACCOUNT.encode() not in kept
    assert b"Quimby" not in kept


def test_any_row_opens_as_an_estimate(supervisor, export):
    supervisor.check(export)
    supervisor.tab("Agree")
    supervisor.click("Open as estimate")
    supervisor.tab("Not rated")
    assert supervisor.rows("Reasons")[0] == ["6", "Small general supply is not set for November 2025."]
    supervisor.click("Open as estimate")
    supervisor.press("Reasons", Qt.Key.Key_Down)
    supervisor.click("Open as estimate")
    assert [each.services[0].inputs for each in supervisor.opened] == [
        {"ccf": "6", "tap": "3/4"},
        {"kwh": "412"},
        {"ccf": "4", "tap": "5/8"},
    ]


def test_unknown_headings_are_asked_once_and_can_be_corrected(supervisor, tmp_path):
    path = tmp_path / "odd.csv"
    path.write_text("F1,F2,F3,F4,F5\n11/15/2025,5A,6,31.62,99.00\n", encoding="utf-8")
    supervisor.open(path)
    supervisor.wait_for("Choose the column for “Bill date” and for “Amount billed”.")
    assert not supervisor.find("Check the bills").isEnabled()
    for name, role in (("Column A", "Bill date"), ("Column C", "Usage"), ("Column E", "Amount billed")):
        supervisor.choose(name, role)
    supervisor.click("Check the bills")
    supervisor.wait_for("Choose the unit of the water usage.")
    supervisor.click("Columns…")
    supervisor.choose("Column D", "Amount billed")
    supervisor.click("Check the bills")
    supervisor.wait_for("1 of 1 agrees")

    supervisor.window.reject()
    supervisor.window.start(DPU)
    assert "agree" not in supervisor.says()
    path.write_text("Sewer, December\nF1,F2,F3,F4,F5\n" + "12/15/2025,5A,6,31.62,1\n" * 2, encoding="utf-8")
    supervisor.open(path)
    supervisor.wait_for("2 of 2 agree")


def test_replacing_a_stored_charge_is_asked_and_can_be_declined(supervisor, export, dialogs, qtbot):
    store_charges({"supply_small": "0.05"}, MONTH)
    qtbot.waitUntil(lambda: bool(stored(supervisor)))
    supervisor.check(export)
    supervisor.press("Charges from the bills", Qt.Key.Key_Space)
    dialogs.expect("Go back")
    supervisor.click("Store the ticked charges")
    assert "would jump from $0.05 per kWh to $0.09513 per kWh" in dialogs.seen[0]
    assert "is stored as $0.05 per kWh. Make it $0.09513 per kWh?" in dialogs.seen[0]
    assert stored(supervisor) == {"supply_small": "0.05"}
    dialogs.expect("Store")
    supervisor.click("Store the ticked charges")
    supervisor.wait_for("6 of 9 agree")


def test_a_sum_cannot_be_stored_and_a_lone_bill_is_called_unsure(supervisor, tmp_path):
    rows = [*(billed("3A", therms=used) for used in (31, 88, 140)), billed("2C", kwh=5000)]
    supervisor.check(write_export(tmp_path / "gas.csv", rows))
    supervisor.tab("Charges")
    supervisor.press("Charges from the bills", Qt.Key.Key_Down)
    supports = [row[-2] for row in supervisor.rows("Charges from the bills")]
    assert supports == ["1 of 1, too few to be sure", "3 of 3, only as a sum"]
    assert "only their sum" in supervisor.says()
    supervisor.press("Charges from the bills", Qt.Key.Key_Space)
    assert not supervisor.find("Store the ticked charges").isEnabled()
    supervisor.press("Charges from the bills", Qt.Key.Key_Up, Qt.Key.Key_Space)
    supervisor.click("Store the ticked charges")
    supervisor.wait_for("1 of 4 agrees")
    assert stored(supervisor) == {"supply_medium": "0.0887"}


def test_a_sum_is_split_with_the_parts_that_the_supervisor_knows(supervisor, tmp_path, dialogs):
    def split(hands):
        assert "add up to $0.8339 per therm" in hands.says()
        hands.fill("Weather normalization", "0")
        assert not hands.find("Store").isEnabled()
        hands.fill("Pipeline integrity (DIMP)", "2.13")
        assert "These add up to $2.13 per therm, which is more than the bills show." in hands.says()
        assert not hands.find("Store").isEnabled()
        hands.fill("Pipeline integrity (DIMP)", "2.13c")
        assert "Gas supply is then $0.8126 per therm." in hands.says()
        hands.keys("\n")

    supervisor.check(
        write_export(tmp_path / "gas.csv", [billed("3A", therms=used) for used in range(7, 400, 3)])
    )
    dialogs.expect(split)
    supervisor.click("Split the sum…")
    supervisor.wait_for("131 of 131 agree")
    assert stored(supervisor) == {"gas_supply": "0.8126", "weather_normalization": "0", "dimp": "0.0213"}


def test_the_result_follows_a_change_at_another_counter(supervisor, export):
    supervisor.check(export)
    store_charges(SUPPLY, MONTH)
    supervisor.wait_for("6 of 9 agree")


def test_it_is_saved_as_a_pdf_and_for_a_spreadsheet(supervisor, export, tmp_path, choose_file):
    supervisor.check(export)
    choose_file(tmp_path / "check.pdf")
    supervisor.click("Save PDF…")
    (page,) = pdf_text((tmp_path / "check.pdf").read_bytes())
    assert "1 of 9 agrees to the cent." in page
    assert ACCOUNT not in page
    assert "not a bill" not in page
    choose_file(tmp_path / "check.csv")
    supervisor.click("Export CSV…")
    rows = list(csv.reader((tmp_path / "check.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert (len(rows), rows[1][:2]) == (9, ["9", f"'{ACCOUNT}"])

    before = export.read_bytes()
    choose_file(export)
    supervisor.click("Export CSV…")
    assert "Saved" not in supervisor.says()
    assert export.read_bytes() == before


def test_a_file_that_cannot_be_used_says_why_and_another_can_be_chosen(supervisor, export, tmp_path):
    (tmp_path / "bills.pdf").write_bytes(b"%PDF-1.7")
    supervisor.open(tmp_path / "bills.pdf")
    supervisor.wait_for("bills.pdf cannot be used. It is a PDF")
    supervisor.check(export)


def test_cancel_stops_the_work_and_keeps_the_columns(supervisor, export, monkeypatch, qtbot):
    ended, real = threading.Event(), check_window.check_export

    def endless(rows, answers, rates, provider, progress):
        try:
            while not ended.wait(0.01):
                progress(0.5)
        finally:
            ended.set()

    monkeypatch.setattr(check_window, "check_export", endless)
    supervisor.open(export)
    supervisor.wait_for("Which column is which?")
    supervisor.click("Check the bills")
    supervisor.wait_for(QUESTIONS)
    supervisor.click("Check the bills")
    qtbot.waitUntil(lambda: supervisor.find("Progress").value() == 500)
    supervisor.click("Cancel")
    qtbot.waitUntil(ended.is_set)
    monkeypatch.setattr(check_window, "check_export", real)
    supervisor.go_on()
    assert "1 of 9 agrees" in supervisor.says()


def test_the_result_and_its_buttons_fit_a_small_screen(supervisor, export):
    supervisor.window.resize(884, 410)
    supervisor.check(export)
    (area,) = [each for each in supervisor.visible(QScrollArea) if each.parent() is supervisor.window]
    assert (supervisor.window.width(), supervisor.window.height()) == (884, 410)
    assert (area.verticalScrollBar().maximum(), area.horizontalScrollBar().maximum()) == (0, 0)


def test_tab_goes_through_each_page_in_the_order_on_the_screen(supervisor, export):
    def stops(count):
        for _ in range(count):
            supervisor.keys("\t")
            yield supervisor.window.focusWidget().accessibleName()

    supervisor.open(export)
    supervisor.wait_for("Which column is which?")
    assert list(stops(10)) == [*(f"Column {each}" for each in "ABCDEFGH"), "Another file…", "Check the bills"]
    supervisor.keys("\n")
    supervisor.wait_for(QUESTIONS)
    assert list(stops(4)) == ["Columns…", "Another file…", "Check the bills", "Tap size “5/8”"]
    supervisor.keys("\n")
    supervisor.wait_for("to the cent")
    supervisor.keys(" ")
    assert list(stops(9)) == [
        "Store the ticked charges", "Export CSV…", "Save PDF…", "Print…", "Columns…", "Codes and units…",
        "Another file…", "Findings", "Charges from the bills",
    ]  # fmt: skip


def test_from_the_menu_to_a_row_in_the_main_window(clerk, qtbot, choose_file, export):
    clerk.menu("Check against real bills…")
    (window,) = [
        each for each in QApplication.topLevelWidgets() if isinstance(each, CheckWindow) and each.isVisible()
    ]
    supervisor = Supervisor(window)
    supervisor.qtbot, supervisor.choose_file = qtbot, choose_file
    supervisor.check(export)
    supervisor.tab("Differences")
    supervisor.click("Open as estimate")
    assert clerk.total == "$24.45"
    supervisor.tab("Not rated")
    supervisor.click("Open as estimate")
    assert "Small general supply" in clerk.says()
    supervisor.press("Reasons", Qt.Key.Key_Down)
    supervisor.click("Open as estimate")
    assert "$" not in clerk.total
    window.reject()
