"""Nine customers, each typed from a blank form by someone who knows no rate code.

The totals are model-computed under Ordinance 2025-12, and the current charges are made up.
"""

import json
from datetime import date

import pytest
from PySide6.QtWidgets import QScrollArea

from tests.support import store_charges

CHARGES = {
    "supply_small": "0.09",
    "supply_medium": "0.088",
    "supply_2e": "0.08",
    "gas_supply": "0.80",
    "dimp": "0.02",
    "sales_tax_percent": "7",
}
MOTEL = ["25,000", "900", "200", "40"]
SKIP = ""  # Enter alone, which is no action
GREASE = "Grease, oil and sand are monitored"
# The clicks before, the figures in the order that Enter asks for them, and the clicks after.
WALK_INS = {
    "house": (["Outside city"], ["1,310", "52", "7"], [], "2A 3A 4D 5D", "$377.81", 4),
    "septic tank": (["Outside city"], ["1,310", "52", "7"], ["Septic tank"], "2A 3A 4D", "$309.68", 5),
    "restaurant": (["Business"], ["9,000", "600", "60", "1.5"], [GREASE], "2C 3B 4A 5B", "$2,422.31", 6),
    "church": (["Business"], ["3,000", "150", "20", "3/4"], [], "2C 3B 4A 5B", "$796.12", 5),
    "motel": (["Motel", "Outside city"], [*MOTEL, '1 1/2"'], [], "2C 3B 4I 5I", "$7,752.16", 7),
    "motel, 2″ tap": (["Motel", "Outside city"], [*MOTEL, "2"], [], "2C 3B 4D 5I", "$7,079.25", 7),
    "apartments": (["Apartments"], [SKIP, SKIP, "70", "12", "1½"], [], "4H 5H", "$728.10", 4),
    "factory": (["Industry"], ["42,000", "180", "82", SKIP, "90", "2"], [], "2E 4A 5C", "$5,762.59", 6),
    "small plant": (["Industry"], ["6,000", "30"], [], "2C", "$804.19", 3),
}  # fmt: skip


@pytest.fixture
def clerk(open_window):
    store_charges(CHARGES, date(2026, 1, 1))
    clerk = open_window()
    clerk.fill("Bill date", "1/15/2026\n")
    return clerk


def serve(clerk, before, figures, after):
    for name in before:
        clerk.click(name)
    clerk.keys("\n".join(figures))
    for name in after:
        clerk.click(name)


@pytest.mark.parametrize("who", WALK_INS)
def test_a_walk_in_gets_the_right_total_on_one_page(clerk, who):
    before, figures, after, codes, total, most_actions = WALK_INS[who]
    serve(clerk, before, figures, after)
    assert (clerk.codes, clerk.total) == (codes, total)
    assert len([*before, *filter(None, figures), *after]) <= most_actions
    area = next(each for each in clerk.visible(QScrollArea) if each.isAncestorOf(clerk.window.form))
    assert (area.verticalScrollBar().maximum(), area.horizontalScrollBar().maximum()) == (0, 0)
    assert not [
        each.text for each in clerk.window.session.bill.notices if each.kind in ("eligibility", "likely_slip")
    ]


@pytest.mark.parametrize("who", WALK_INS)
def test_a_walk_in_is_saved_with_the_kind_and_opens_the_same(clerk, choose_file, tmp_path, who):
    before, figures, after, codes, total, _ = WALK_INS[who]
    serve(clerk, before, figures, after)
    kind = clerk.window.session.outcome.customer.kind
    choose_file(path := tmp_path / "a.estimate")
    for keys in ("Ctrl+S", "Ctrl+N", "Ctrl+O"):
        clerk.shortcut(keys)
    clerk.window.session.refill()
    assert json.loads(path.read_text())["customer"]["kind"] == kind
    assert (clerk.codes, clerk.total, clerk.find(kind.capitalize()).isChecked()) == (codes, total, True)
    assert not [service.type for service in clerk.window.session.draft.services if service.type]


def test_the_kind_and_the_place_may_be_said_last(clerk):
    clerk.keys("25000\n900\n200")
    clerk.click("Motel")
    clerk.keys("40")
    clerk.click("Outside city")
    clerk.keys("1.5")
    assert clerk.total == "$7,752.16"


def test_the_keyboard_alone_says_who_and_where(clerk):
    clerk.shortcut("Alt+M")
    clerk.shortcut("Alt+O")
    clerk.keys("25000\n900\n200\n40\n1.5\n")
    assert (clerk.total, clerk.cursor) == ("$7,752.16", "Print")
