"""Saving, coming back later, and what happens when a file or the program fails."""

import errno
import json
import os
import re
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given
from PySide6.QtGui import QGuiApplication

from bill_estimator import crash
from bill_estimator.cli import main
from bill_estimator.gui.state.estimate_to_draft import draft_of
from bill_estimator.gui.state.session import Session
from bill_estimator.rating.bill import Quote
from bill_estimator.rating.engine import rate
from bill_estimator.storage.estimates import save_estimate
from bill_estimator.storage.rates_folder.contents.office import Office
from tests.strategies import estimates
from tests.support import (
    HOME,
    HOME_CHARGES,
    RATES,
    estimate_of,
    pdf_text,
    python,
    store_charges,
    write_estimate,
)

NOVEMBER = date(2025, 11, 1)

TYPE_AND_DIE = """
import os, time
from PySide6.QtWidgets import QApplication
from bill_estimator.commands.window import open_window
from bill_estimator.storage.places import home
from tests.gui.clerk import Clerk

application = QApplication([])
clerk = Clerk(open_window())
clerk.household()
clerk.click("Gas")
clerk.fill("Usage", "4,5")
while not any("4,5" in path.read_text() for path in home().glob("unsaved/*.json")):
    application.processEvents()
    time.sleep(0.02)
os._exit(9)
"""


@pytest.fixture
def saved(open_window, choose_file, tmp_path):
    store_charges(HOME_CHARGES, NOVEMBER)
    clerk = open_window()
    clerk.household(charges=False)
    choose_file(tmp_path / "A & B")
    clerk.shortcut("Ctrl+S")
    clerk.shortcut("Ctrl+N")
    return clerk, tmp_path / "A & B.estimate"


@given(estimates())
def test_any_estimate_is_the_same_bill_in_the_form(qapp, estimate):
    session = Session(Office(RATES), estimate.provider)
    session.start(draft_of(estimate, RATES))
    expected = rate(estimate, RATES)
    assert sorted(map(repr, map(_figures, session.bill.services))) == sorted(
        map(repr, map(_figures, expected.services))
    )
    assert session.bill.priced_so_far == expected.priced_so_far


def _figures(service):
    return service.code, [line.amount for line in service.lines]


def test_a_saved_estimate_shows_and_reprints_its_quote_after_a_rate_change(
    saved, qtbot, choose_file, tmp_path, capsys
):
    clerk, path = saved
    with qtbot.waitSignal(clerk.window.link.changed):
        store_charges({"supply_small": "0.105"}, NOVEMBER)
    choose_file(path)
    clerk.shortcut("Ctrl+O")
    assert clerk.total == "$302.01"
    assert "it now comes to $314.01" in clerk.says()
    clerk.click("Customer name and address")
    clerk.keys("Sample Customer")
    choose_file(tmp_path / "again.pdf")
    clerk.click("Save PDF")
    assert "would be $302.01" in pdf_text((tmp_path / "again.pdf").read_bytes())[0]
    clerk.click("Rate it again")
    assert clerk.total == "$314.01"
    for options, total in (([], "302.01"), (["--rate-again"], "314.01")):
        main(["estimate", str(path), "--json", *options])
        assert json.loads(capsys.readouterr().out)["total"] == total


def test_a_reprinted_quote_has_the_day_that_it_was_quoted(clerk, choose_file, tmp_path):
    estimate = estimate_of(*HOME, charges=HOME_CHARGES)
    save_estimate(path := tmp_path / "a.estimate", estimate, Quote(date(2025, 11, 3), rate(estimate, RATES)))
    clerk.window.files.open(path)
    choose_file(tmp_path / "window.pdf")
    clerk.click("Save PDF")
    main(["estimate", str(path), "--pdf", str(tmp_path / "command.pdf")])
    for name in ("window.pdf", "command.pdf"):
        assert "November 3, 2025" in pdf_text((tmp_path / name).read_bytes())[0]


def test_the_language_is_saved_and_todays_charges_are_mentioned(saved, qtbot, capsys, choose_file):
    clerk, path = saved
    choose_file(path)
    with qtbot.waitSignal(clerk.window.link.changed):
        store_charges({**HOME_CHARGES, "supply_small": "0.105"})
    clerk.shortcut("Ctrl+O")
    assert "the same use comes to $314.01" in clerk.says()
    clerk.click("Printout in Spanish")
    clerk.shortcut("Ctrl+S")
    clerk.shortcut("Ctrl+N")
    clerk.shortcut("Ctrl+O")
    assert clerk.find("Printout in Spanish").isChecked()
    main(["estimate", str(path)])
    assert "Su factura de noviembre" in capsys.readouterr().out
    clerk.click("Rate it for today")
    assert clerk.total == "$314.01"


def test_recent_files_reopen_and_a_change_is_not_dropped_unasked(saved, dialogs):
    clerk, path = saved
    dialogs.expect(lambda recent: recent.keys("B.estimate\n"))
    clerk.click("Recent")
    clerk.fill("Usage", "500")
    assert clerk.total == "$208.94"
    dialogs.expect("Cancel", "Save")
    clerk.click("New")
    assert clerk.total == "$208.94"
    clerk.click("New")
    assert json.loads(path.read_text())["services"][0] == {"code": "2A", "kwh": "500"}


def test_a_file_holds_plain_figures_and_may_be_unfinished(clerk, choose_file, tmp_path):
    clerk.code("2E")
    clerk.fill("Electric, Usage", "30,000")
    clerk.fill("Water, Usage", "5000 gal")
    choose_file(tmp_path / "a.estimate")
    clerk.shortcut("Ctrl+S")
    services = json.loads((tmp_path / "a.estimate").read_text())["services"]
    assert services[:2] == [{"code": "2E", "kwh": "30000"}, {"code": "4A", "ccf": "6.68"}]
    clerk.shortcut("Ctrl+O")
    assert "Type the demand." in clerk.says()


def test_a_bad_value_is_not_saved(clerk, dialogs):
    clerk.keys("1,5")
    dialogs.expect("OK")
    clerk.shortcut("Ctrl+S")
    assert "Put this right" in dialogs.seen[0]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:60], "cut short"),
        (lambda text: text.replace('"version": 1', '"version": 7'), "newer Bill Estimator"),
        (lambda text: text.replace('"kwh"', '"kwhh"'), "kwhh"),
        (lambda text: text.replace('"2A"', '"9Z"'), "9Z"),
        (lambda text: text.replace('"3/4"', f'"3/4", "year": {{"tap": {[1] * 12}}}'), "year.tap"),
        (lambda text: text.replace('"3/4"', '"3/4", "answers": {"year": 7}'), "answers.year"),
        (lambda text: "\0\1\2", "not a text file"),
    ],
)
def test_a_file_that_cannot_be_opened_loses_nothing_typed(
    clerk, dialogs, choose_file, tmp_path, damage, cause
):
    clerk.household()
    path = write_estimate(tmp_path / "bad.estimate", *HOME)
    path.write_text(damage(path.read_text()))
    choose_file(path)
    dialogs.expect("OK")
    clerk.shortcut("Ctrl+O")
    assert cause in dialogs.seen[0]
    assert clerk.total == "$302.01"


@pytest.mark.parametrize("keys", ["Ctrl+S", "Ctrl+Shift+P"])
@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        ("replace", errno.EACCES, "open in another program"),
        ("fsync", errno.ENOSPC, "no space left"),
        ("fsync", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_save_says_why_and_keeps_the_old_file(
    clerk, dialogs, choose_file, tmp_path, monkeypatch, keys, call, error, cause
):
    def fail(*_):
        raise OSError(error, os.strerror(error))

    clerk.household()
    path = tmp_path / ("a.pdf" if keys == "Ctrl+Shift+P" else "a.estimate")
    path.write_text("old")
    choose_file(path)
    monkeypatch.setattr(os, call, fail)
    dialogs.expect("OK")
    clerk.shortcut(keys)
    assert cause in dialogs.seen[0]
    assert (path.read_text(), clerk.total) == ("old", "$302.01")


def test_a_customers_name_stays_text_in_labels_and_file_names(clerk, choose_file, tmp_path):
    clerk.household()
    clerk.click("Customer name and address")
    clerk.keys("<b>Zoë/../Sons?")
    suggested = choose_file(tmp_path / "a.pdf")
    clerk.click("Save PDF")
    assert re.fullmatch(r"Estimate b Zoë \.\. Sons 2025-11-15 \d{4}-\w{3}\.pdf", Path(suggested[0]).name)
    assert "<b>Zoë/../Sons?" in pdf_text((tmp_path / "a.pdf").read_bytes())[0]


def test_the_bill_is_copied_as_text_in_either_language(clerk):
    clerk.household()
    clerk.menu("Copy as text")
    assert "would be $302.01" in " ".join(QGuiApplication.clipboard().text().split())
    clerk.click("Printout in Spanish")
    clerk.menu("Copy as text")
    assert "sería de $302.01" in " ".join(QGuiApplication.clipboard().text().split())


def test_unsaved_typing_survives_a_crash(open_window, home):
    assert python("-c", TYPE_AND_DIE).returncode == 9
    clerk = open_window()
    clerk.window.files.recover()
    assert "did not close properly" in clerk.says()
    assert len(list(home.glob("unsaved/*.json"))) == 1
    clerk.click("Gas")
    assert clerk.find("Usage").text() == "4,5"
    clerk.fill("Usage", "45")
    assert clerk.total == "$302.01"
    clerk.window.close()
    assert not list(home.glob("unsaved/*"))


def test_two_copies_keep_their_typing_apart(open_window, qtbot, home):
    first = open_window()
    first.keys("1200")
    qtbot.waitUntil(lambda: bool(list(home.glob("unsaved/*.json"))))
    second = open_window()
    second.window.files.recover()
    assert second.find("Usage").text() == ""
    second.window.close()
    assert len(list(home.glob("unsaved/*.json"))) == 1


def test_damaged_settings_are_mentioned_and_the_window_works(open_window, home):
    home.mkdir()
    (home / "settings.json").write_text("{ broken")
    clerk = open_window()
    clerk.household()
    assert "standard settings are in use" in clerk.says()
    assert clerk.total == "$302.01"


def test_an_unexpected_error_goes_to_the_log_and_a_dialog(clerk, dialogs, home):
    clerk.household()
    dialogs.expect("OK")
    try:
        int("Sample Customer".upper())
    except ValueError as error:
        crash.report(ValueError, error, error.__traceback__)
    log = (home / "errors.log").read_text()
    assert "ValueError" in log
    assert "SAMPLE CUSTOMER" not in log
    assert "errors.log" in dialogs.seen[0]
    assert clerk.total == "$302.01"


def test_f1_shows_the_clerks_page(clerk):
    clerk.shortcut("F1")
    assert "At the counter" in clerk.find("Help").toPlainText()


def test_a_row_of_an_export_opens_with_its_bad_values_in_their_boxes(clerk):
    clerk.window.files.open_checked_row(estimate_of({"code": "4A", "tap": "5/8", "ccf": "abc"}))
    box = clerk.find("Water, Usage")
    assert (box.text(), box.property("role")) == ("abc", "error")
    assert "choose 3/4, 1," in clerk.says()


def test_large_print_is_for_one_customer(clerk, choose_file, tmp_path):
    def pages():
        clerk.click("Save PDF")
        return len(pdf_text((tmp_path / "a.pdf").read_bytes()))

    choose_file(tmp_path / "a.pdf")
    clerk.household()
    clerk.menu("Large print")
    assert pages() > 1
    clerk.shortcut("Ctrl+N")
    clerk.household()
    assert pages() == 1
