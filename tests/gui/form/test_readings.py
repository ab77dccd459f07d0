"""Meter readings and gas by volume. The heat factors and current charges are made up."""

import json

import pytest

from bill_estimator.cli import main
from bill_estimator.document.plain_text import as_text
from tests.support import HOME_CHARGES, store_charges

BEST_RATE = "Am I on the best rate?"
NO_TOTAL = "No total yet"


def printout(clerk):
    return " ".join(as_text(clerk.window.handouts.printout().document).split())


@pytest.fixture
def clerk(open_window):
    store_charges(HOME_CHARGES)
    return open_window()


def read(clerk, utility, keys):
    clerk.click(utility)
    clerk.click("Meter readings")
    clerk.keys(keys)


@pytest.mark.parametrize(("key", "ccf"), [("s", "6"), ("h", "600"), ("g", "0.8"), ("t", "802.08")])
def test_water_dials_are_not_billed_until_their_unit_is_named(clerk, key, ccf):
    read(clerk, "Water", "52300\t52900\t")
    assert "Choose what the dials count" in clerk.says()
    assert clerk.total == NO_TOTAL
    clerk.keys(key)
    assert clerk.find("Usage").text() == ccf


def test_the_printout_shows_the_rollover_and_the_multiplier(clerk):
    read(clerk, "Electric", "9998\n1")
    assert "rolled over" in clerk.says()
    clerk.keys("\n4")
    clerk.fill("Multiplier", "200")
    assert (
        "from the readings 9998 and 1, rolling over at 10,000, with a multiplier of 200: 600 kWh"
        in printout(clerk)
    )


def test_gas_dials_wait_for_a_heat_factor(clerk):
    read(clerk, "Gas", "1000\n1045\nh\n")
    assert "Type the heat factor" in clerk.says()
    assert clerk.total == NO_TOTAL
    clerk.keys("1.032")
    assert clerk.find("Usage").text() == "46.44"
    assert "from the readings 1000 and 1045: 45 ccf × heat factor 1.032" in printout(clerk)


def test_gas_typed_by_volume_asks_for_the_same_factor(clerk):
    clerk.keys("\n45 ccf\n1.032")
    assert "Read as 46.44 therms." in clerk.says()
    assert ", from 45 ccf × heat factor 1.032" in printout(clerk)


def test_the_offices_heat_factor_is_used_and_shown(open_window):
    store_charges({**HOME_CHARGES, "heat_factor": "1.02"})
    clerk = open_window()
    clerk.keys("\n4500 cu ft")
    assert clerk.find("Heat factor").placeholderText() == "1.02"
    assert "45.9 therms" in printout(clerk)


def test_a_saved_estimate_keeps_its_readings(clerk, choose_file, tmp_path, capsys):
    clerk.keys("\n45 ccf\n1.032")
    read(clerk, "Water", "99900\n500\ns\n5")
    before, path = printout(clerk), tmp_path / "a.estimate"
    choose_file(path)
    for keys in ("Ctrl+S", "Ctrl+N", "Ctrl+O"):
        clerk.shortcut(keys)
    clerk.window.session.refill()
    assert printout(clerk) == before
    assert clerk.find("Gas, Usage").text() == "45 ccf"
    clerk.click("Water")
    assert (clerk.find("Previous reading").text(), clerk.find("The dials count").currentText()) == (
        "99900",
        "Single cubic feet",
    )
    assert json.loads(path.read_text())["services"][1]["ccf"] == "6"
    main(["estimate", str(path), "--rate-again"])
    assert " ".join(capsys.readouterr().out.split()) == before


def test_best_rates_answers_are_saved_and_leave_the_quote_standing(clerk, choose_file, tmp_path):
    clerk.click("Business")
    clerk.keys("1200")
    clerk.view("Questions")
    clerk.click(BEST_RATE)
    clerk.fill("Electric on-peak usage", "1,000")
    choose_file(tmp_path / "a.estimate")
    for keys in ("Ctrl+S", "Ctrl+N", "Ctrl+O"):
        clerk.shortcut(keys)
    clerk.view("Questions")
    clerk.click(BEST_RATE)
    assert clerk.find("Electric on-peak usage").text() == "1000"
    clerk.fill("Electric shoulder usage", "100")
    assert "as quoted on" in clerk.says()


def test_after_a_homes_readings_the_next_figure_is_the_next_utilitys(clerk):
    read(clerk, "Electric", "5000\n6200\n45")
    assert [str(each.facts[0]) for each in clerk.window.session.bill.services] == [
        "Usage 1,200 kWh",
        "Usage 45 therms",
    ]


def test_a_business_is_asked_for_its_multiplier(clerk):
    clerk.code("2C")
    read(clerk, "Electric", "50\n62\n40")
    assert clerk.find("Usage").text() == "480"


@pytest.mark.parametrize("keys", ["c", "45"])
def test_no_stray_key_settles_the_unit_or_the_multiplier(clerk, keys):
    read(clerk, "Water", f"523\t529\t{keys}")
    assert (clerk.total, clerk.find("Multiplier").text()) == (NO_TOTAL, "")


def test_readings_that_are_enough_for_a_larger_code_move_it(clerk):
    clerk.click("Business")
    read(clerk, "Gas", "1000\n5000\nh\n1.1")
    assert (clerk.codes, clerk.find("Gas, Usage").text()) == ("3C", "4400")
    assert clerk.window.session.outcome.typed.services[0].inputs["dth"] == "440"
