"""No customer is lost to the phone, to New or to a second visit. Every current charge is made up."""

import re
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from bill_estimator.storage.places import KEEP_RECENT_VARIABLE
from tests.support import HOME_CHARGES, pdf_text, store_charges

NOVEMBER = date(2025, 11, 1)


@pytest.fixture
def counter(open_window):
    store_charges(HOME_CHARGES, NOVEMBER)
    return open_window()


def name_the_customer(clerk, name):
    clerk.window.session.draft.name = name
    clerk.window.session.refill()


def listed(clerk, dialogs):
    rows = []
    dialogs.expect(lambda recent: (rows.extend(recent.table("Recent estimates")), recent.click("Cancel")))
    clerk.click("Recent")
    return [row[1:] for row in rows]


def bring_back(clerk, dialogs, typed=""):
    dialogs.expect(lambda recent: recent.keys(f"{typed}\n"))
    clerk.click("Recent")


def copy_number(clerk):
    clerk.menu("Copy as text")
    return re.search(r"No\. (\d{4}-\w{3})", QGuiApplication.clipboard().text())[1]


def test_an_estimate_that_new_interrupted_comes_back(counter, dialogs):
    counter.household(charges=False)
    name_the_customer(counter, "Ada <b>Byrd</b>")
    counter.click("New")
    assert "Byrd" not in counter.says()
    assert listed(counter, dialogs) == [["Ada <b>Byrd</b>", "$302.01", "not printed"]]
    bring_back(counter, dialogs, "byrd")
    assert (counter.total, counter.window.session.quote) == ("$302.01", None)
    name_the_customer(counter, "Ada Byrd")
    number = copy_number(counter)
    counter.click("New")
    assert listed(counter, dialogs) == [["Ada Byrd", "$302.01", f"No. {number}"]]


def test_a_printouts_number_finds_it_as_it_was_quoted(counter, dialogs, choose_file, tmp_path, open_window):
    counter.household(charges=False)
    counter.tick("Large print")
    choose_file(pdf := tmp_path / "first.pdf")
    counter.click("Save PDF")
    number = re.search(r"No\. (\d{4}-\w{3})", pdf_text(pdf.read_bytes())[0])[1]
    assert number.startswith(f"{date.today():%m%d}-")
    counter.click("New")
    counter.household(day="11/16/2025", charges=False)
    assert counter.window.close()
    store_charges({"supply_small": "0.1"}, NOVEMBER)

    later = open_window()
    bring_back(later, dialogs, number.lower().replace("-", ""))
    assert later.total == "$302.01"
    assert "as quoted on" in later.says()
    assert later.find("Large print").isChecked()
    choose_file(again := tmp_path / "again.pdf")
    later.click("Save PDF")
    assert pdf_text(again.read_bytes()) == pdf_text(pdf.read_bytes())
    later.click("Rate it again")
    assert copy_number(later) != number
    assert [row[1] for row in listed(later, dialogs)] == ["$308.01", "$302.01", "$302.01"]


def test_each_different_paper_has_its_own_number_and_figure(counter, dialogs):
    counter.household(charges=False)
    bill = copy_number(counter)
    counter.view("Year")
    year, figure = copy_number(counter), counter.total.split()[-1]
    counter.view("Bill")
    assert copy_number(counter) == bill != year
    counter.tick("Printout in Spanish")
    counter.click("New")
    who = "Home, Inside city, 1,200 kWh"
    assert listed(counter, dialogs) == [
        [who, "$302.01", f"No. {bill}"],
        [who, f"{figure} a year", f"No. {year}"],
    ]
    bring_back(counter, dialogs, figure)
    assert counter.window.results.page is not counter.window.results.bill


def year(clerk):
    clerk.view("Year")


def a_change(clerk):
    clerk.view("Questions")
    clerk.click("What if I used less, or changed something?")
    clerk.fill("Electric, Usage", "900")


def test_a_what_if_comes_back_with_the_customer_s_own_figures(counter, dialogs):
    counter.household(charges=False)
    name_the_customer(counter, "María Peña")
    a_change(counter)
    counter.click("New")
    assert "what-if" not in counter.says()
    bring_back(counter, dialogs, "maria pena")
    assert counter.find("Electric, Usage").text() == "900"
    counter.click("Put theirs back")
    assert (counter.total, counter.window.session.draft.name) == ("$302.01", "María Peña")


@pytest.mark.parametrize("ask", [year, a_change])
def test_a_year_or_an_answer_prints_again_as_it_was_handed_over(counter, dialogs, open_window, ask):
    counter.household(charges=False)
    ask(counter)
    number, paper = copy_number(counter), QGuiApplication.clipboard().text()
    assert counter.window.close()
    store_charges({"supply_small": "0.1"}, NOVEMBER)

    later = open_window()
    bring_back(later, dialogs, number)
    assert f"Print gives No. {number} again" in later.says()
    assert (copy_number(later), QGuiApplication.clipboard().text()) == (number, paper)
    later.view("Year")
    assert "Print gives" not in later.says()
    assert copy_number(later) != number


@pytest.mark.parametrize("is_printed", [True, False])
def test_a_described_home_is_listed_by_the_figure_that_it_was_shown(counter, dialogs, is_printed):
    counter.fill("Bill date", "11/15/2025")
    counter.click("I don't know my usage")
    shown = counter.total.split()[-1]
    if is_printed:
        copy_number(counter)
    counter.click("New")
    assert listed(counter, dialogs)[0][1] == shown


def test_what_was_never_typed_or_never_went_out_is_not_kept_as_printed(
    counter, dialogs, choose_file, tmp_path
):
    counter.click("New")
    counter.click("Show an example")
    counter.click("New")
    assert listed(counter, dialogs) == []
    counter.household(charges=False)
    choose_file(tmp_path / "no such folder" / "a.pdf")
    dialogs.expect("OK")
    counter.click("Save PDF")
    assert listed(counter, dialogs) == []


def test_the_arrows_choose_and_a_search_that_finds_nothing_opens_nothing(counter, dialogs):
    for name in ("Ames", "Boyd"):
        name_the_customer(counter, name)
        counter.click("New")

    def choose(recent):
        recent.keys("zz\n")
        assert "Nothing matches" in recent.says()
        recent.keys("\b\b")
        QTest.keyClick(recent.window.focusWidget(), Qt.Key.Key_Down)
        recent.keys("\n")

    dialogs.expect(choose)
    counter.shortcut("Ctrl+H")
    assert counter.window.session.draft.name == "Ames"


def test_saved_files_are_listed_and_clearing_forgets_everything(
    counter, dialogs, choose_file, tmp_path, home
):
    counter.household(charges=False)
    choose_file(file := tmp_path / "Mill Road.estimate")
    counter.menu("Save")
    counter.click("New")
    bring_back(counter, dialogs, "mill")
    assert counter.window.files.path == file
    copy_number(counter)
    counter.click("New")
    dialogs.expect(lambda recent: (recent.click("Clear the list…"), recent.click("Cancel")), "Forget them")
    counter.click("Recent")
    assert (listed(counter, dialogs), list((home / "recent").iterdir()), file.exists()) == ([], [], True)
    assert not any("Mill" in path.read_text() for path in home.glob("*.json"))


def test_it_can_turn_recent_off(counter, open_window, monkeypatch, home):
    counter.household(charges=False)
    counter.click("New")
    monkeypatch.setenv(KEEP_RECENT_VARIABLE, "0")
    clerk = open_window()
    assert not clerk.has("Recent")
    clerk.household(charges=False)
    clerk.menu("Copy as text")
    assert "No. " not in QGuiApplication.clipboard().text()
    clerk.click("New")
    assert list((home / "recent").iterdir()) == []


def test_a_pdf_never_replaces_the_estimate_that_it_is_of(counter, dialogs, choose_file, tmp_path):
    counter.household(charges=False)
    choose_file(saved := tmp_path / "a.estimate")
    counter.menu("Save")
    counter.window.files.open(source := saved.rename(tmp_path / "a.pdf"))
    choose_file(source)
    dialogs.expect("OK")
    counter.click("Save PDF")
    assert "the file that was read" in dialogs.seen[-1]
    assert source.read_text().startswith("{")
