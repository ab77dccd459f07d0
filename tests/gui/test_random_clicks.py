"""Seeded clicks at random. Nothing crashes, and each total is that of the file that Save would write."""

import random
from datetime import date

import pytest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit

from bill_estimator.document.answers import bill_answer
from bill_estimator.errors import Refused
from bill_estimator.homes.bills import rate_home
from bill_estimator.rating.inputs.readings import with_usage_read_off
from bill_estimator.rating.inputs.standard_form import in_standard_form
from bill_estimator.storage.estimates import estimate_text, parse_estimate
from tests.gui.clerk import Hands
from tests.support import ALL_CHARGES, CASES, DPU, RATES, store_charges, write_estimate

GOOD = ["0", "1", "2", "6", "45", "85", "180", "1,200", ".5", "4000"]
ODD = ["", "1,5", "-3", "abc", "1e999999", "NaN", "5000 gal", "9.5¢", "85%", "999999999999", "<b>"]
DATES = ["11/15/2025", "12/20/2026", "1/1/2024", "3/1/2010", "2/30/2025", "1/1/1990", "12/31/2199"]
OPENS_A_DIALOG = (
    "Store",
    "Export",
    "From a usage",
    "Set the charges",
    "Fill the year",
    "First day",
    "Set ",
    "Open ",
)
OPENABLE = [case["estimate"] for case in CASES if not case["expected"].get("refused")]


def shown_for(bill):
    """Bulk water shows the whole job, and a described home its average month."""
    return None if bill.total is None else str(bill_answer(bill).figure)


class Walk:
    def __init__(self, clerk, seed, folder):
        self.clerk, self.window, self.random, self.folder = clerk, clerk.window, random.Random(seed), folder

    def step(self):
        steps = {
            self.type: 40,
            self.press: 22,
            self.choose: 10,
            self.code: 8,
            self.view: 8,
            self.cell: 4,
            self.open: 6,
            self.new: 2,
            self.key: 10,
        }
        self.random.choices(list(steps), list(steps.values()))[0]()

    def any(self, kind):
        panes = (Hands(self.window.form), Hands(self.window.results))
        found = [
            each
            for pane in panes
            for each in pane.visible(kind)
            if each.isEnabled() and each.accessibleName()
        ]
        return self.random.choice(
            [each for each in found if not each.accessibleName().startswith(OPENS_A_DIALOG)]
        )

    def text(self):
        return self.random.choice(GOOD if self.random.random() < 0.85 else ODD)

    def type(self):
        box = self.any(QLineEdit)
        box.setFocus()
        box.selectAll()
        is_date = "date" in box.accessibleName().lower()
        self.clerk.keys(
            self.random.choices(DATES, [9, 9, 2, 1, 1, 1, 1])[0] if is_date else self.text() or "\b"
        )

    def press(self):
        self.any(QAbstractButton).click()

    def choose(self):
        choice = self.any(QComboBox)
        if choice.accessibleName() == "Start from":
            self.new()  # over typed usage it would ask a question
        if choice.count() and self.clerk.has(choice.accessibleName()):
            self.clerk.choose(choice.accessibleName(), choice.itemText(self.random.randrange(choice.count())))

    def code(self):
        self.clerk.code(self.random.choice(RATES.codes(DPU)))

    def move(self):
        self.clerk.click(self.random.choice(["Home", "Motel", "Industry", "Outside city", "Rural"]))

    def key(self):
        self.clerk.shortcut(
            self.random.choice(["Tab", "Shift+Tab", "Down", "7", "Ctrl+Z", "Ctrl+Z", "Ctrl+Y"])
        )

    def view(self):
        self.clerk.view(self.random.choice(["Bill", "Bill", "Questions", "Year"]))

    def cell(self):
        if (
            self.clerk.has("Usage by month")
            and (columns := self.clerk.find("Usage by month").columnCount()) > 3
        ):
            self.clerk.cell(
                "Usage by month",
                self.random.randrange(12),
                self.random.randrange(1, columns - 2),
                self.text(),
            )

    def open(self):
        estimate = self.random.choice(OPENABLE)
        path = write_estimate(self.folder / "a.estimate", **estimate)
        self.window.files.open(path, as_file=False)

    def new(self):
        self.clerk.click("New")

    def engines_total(self):
        session = self.window.session
        outcome = session.outcome
        if (
            outcome.date_problem
            or outcome.home_problems
            or outcome.part_month_problems
            or len(outcome.rated) < len(outcome.included)
        ):
            return None
        try:
            rate_home(outcome.typed, session.rates)
        except Refused:
            return None
        try:
            text = estimate_text(in_standard_form(outcome.typed, session.rates))
        except Refused:  # a month of the year is unreadable, which stops Save and not the bill
            return shown_for(outcome.bill)
        saved = with_usage_read_off(parse_estimate(text).estimate, session.rates)
        return shown_for(rate_home(saved, session.rates))


@pytest.mark.parametrize("seed", [0, 1, 42])
def test_the_window_never_crashes_or_shows_another_total(open_window, tmp_path, seed):
    store_charges(ALL_CHARGES, date(2026, 1, 1))
    walk, totals = Walk(open_window(), seed, tmp_path), set()
    for _ in range(250):
        walk.step()
        total = walk.engines_total()
        if walk.window.results.page is walk.window.results.bill:
            assert walk.clerk.total == (total or "No total yet")
        totals.add(total)
    assert len(totals) > 10


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_any_what_if_can_be_put_back(open_window, tmp_path, seed):
    store_charges(ALL_CHARGES, date(2026, 1, 1))
    clerk = open_window()
    walk, session = Walk(clerk, seed, tmp_path), clerk.window.session
    for _ in range(4):
        walk.new()
        clerk.household("1/15/2026", charges=False)
        own = session.bill.services
        clerk.view("Questions")
        clerk.click("What if I used less, or changed something?")
        for _ in range(12):
            walk.random.choice([walk.type, walk.type, walk.code, walk.move])()
        clerk.click("Put theirs back")
        assert (session.bill.services, session.before) == (own, None)
