"""Each kind of export is finished in the window, by someone who takes what is suggested."""

import pytest
from PySide6.QtCore import Qt

from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from tests.checking.exports import EXPECTED, FAULTS, JUNE, billed, set_up_office_for, write_export
from tests.gui.checking.supervisor import QUESTIONS
from tests.support import store_charges
from tests.towns import ORANGEBURGS, TOWN, town_bill, write_town


def wait_for_rates(supervisor):
    rates = read_office(local_rates_folder()).office.rates
    supervisor.qtbot.waitUntil(lambda: supervisor.link.office.rates == rates)


def tab_counts(supervisor):
    tabs = supervisor.find("Findings")
    names = (tabs.tabText(at).removesuffix(")").split(" (") for at in range(tabs.count()))
    return {name: int(count) for name, count in names}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_comes_out_right(supervisor, name):
    expected = EXPECTED[name]
    set_up_office_for(expected)
    wait_for_rates(supervisor)
    supervisor.check(FAULTS / expected["file"])
    assert tab_counts(supervisor) == {
        "Differences": expected.get("differ", 0),
        "Charges from the bills": 0,
        "Not rated": expected.get("not_rated", 0),
        "Listed twice": len(expected.get("repeated", [])),
        "Agree": expected.get("agree", 0),
    }
    assert all(words in str(supervisor.rows("Rows that differ")) for words in expected.get("says", []))


def test_own_codes_are_said_once_and_can_be_corrected(supervisor, tmp_path):
    set_up_office_for({})
    wait_for_rates(supervisor)
    supervisor.open(FAULTS / "own-codes.csv")
    supervisor.wait_for("Which column is which?")
    supervisor.click("Check the bills")
    supervisor.wait_for(QUESTIONS)
    assert {name: text.split()[0] for name, text in supervisor.chosen().items()} == {
        "Code “E-RES”": "2A", "Code “W-IN”": "4A", "Code “S-IN”": "5A", "Code “G-RES”": "3A",
        "Code “W-OUT”": "4D", "Tap size “5/8”": "¾″",
    }  # fmt: skip
    supervisor.choose("Code “W-OUT”", "4A")
    supervisor.go_on()
    assert supervisor.rows("Groups of differences")[0][-1] == "The location “Outside city” (Code 4D)"
    supervisor.click("Codes and units…")
    supervisor.wait_for(QUESTIONS)
    supervisor.choose("Code “W-OUT”", "4D")
    supervisor.go_on()
    assert "13 of 13 agree" in supervisor.says()

    supervisor.window.reject()
    supervisor.window.start("orangeburg-dpu")
    other = tmp_path / "another report.csv"
    other.write_text("Schedule,Size,Cons,Billed On,Billed\nW-OUT,1,8,7/16/2026,51.41\n", encoding="utf-8")
    supervisor.open(other)
    supervisor.wait_for("Which column is which?")
    supervisor.click("Check the bills")
    supervisor.wait_for("1 of 1 agrees")


def test_no_charge_is_implied_until_the_unit_and_the_order_of_dates_are_said(supervisor, tmp_path):
    store_charges({"heat_factor": "1.03", "dimp": "0.03"}, JUNE)
    wait_for_rates(supervisor)
    path = tmp_path / "gas.csv"
    path.write_text((FAULTS / "gas-in-ccf.csv").read_text("utf-8").replace("Billed CCF", "Usage"), "utf-8")
    supervisor.open(path)
    supervisor.wait_for("Which column is which?")
    supervisor.click("Check the bills")
    supervisor.wait_for("Choose the unit of the gas usage and the order of the dates.")
    supervisor.choose("Unit of the gas usage", "Hundreds of cubic feet")
    assert not supervisor.find("Check the bills").isEnabled()
    supervisor.choose("Order of the dates", "Month first")
    supervisor.go_on()
    found = [["June 2026", "Gas supply", "$0.74 per therm", "not set", "4 of 4", "none"]]
    assert supervisor.rows("Charges from the bills") == found
    supervisor.open(path)
    supervisor.wait_for("0 of 4 agree")
    assert supervisor.rows("Charges from the bills") == found


def test_a_charge_that_would_break_bills_says_how_many_and_is_asked_about(supervisor, tmp_path, dialogs):
    rows = [billed("4A", charges={"water_commodity": "0.75"}, ccf=used, tap="1") for used in range(2, 9)]
    rows += [billed("4A", charges={}, ccf=used, tap="1") for used in (5, 11)]
    supervisor.check(write_export(tmp_path / "water.csv", rows))
    assert supervisor.rows("Charges from the bills")[0][-2:] == ["7 of 9", "2 bills"]
    supervisor.press("Charges from the bills", Qt.Key.Key_Space)
    dialogs.expect("Go back")
    supervisor.click("Store the ticked charges")
    assert "would break 2 bills that now agree to the cent" in dialogs.seen[0]
    assert not supervisor.link.office.rates.stored


def test_an_office_checks_its_own_provider(supervisor, tmp_path):
    write_town()
    wait_for_rates(supervisor)
    supervisor.window.start(TOWN)
    lines = ["Account,Bill Date,Class,Size,Usage,Amount"]
    for kwh, gallons in ((412, 3100), (987, 6900), (1533, 12_400)):
        power = town_bill({"code": "1R", "kwh": kwh}).total
        water = town_bill({"code": "2N", "tap": "5/8", "kgal": f"{gallons} gal"}).total
        lines += [f"{kwh},11/15/2025,RES,,{kwh},{power}", f"{kwh},11/15/2025,2N,5/8,{gallons},{water}"]
    (tmp_path / "town.csv").write_text("\n".join(lines), encoding="utf-8")
    supervisor.check(tmp_path / "town.csv")
    assert supervisor.rows("Charges from the bills") == [
        ["November 2025", "Power cost", "$0.06 per kWh", "not set", "3 of 3", "none"]
    ]
    assert not [word for word in ORANGEBURGS if word in supervisor.says()]
    supervisor.press("Charges from the bills", Qt.Key.Key_Space)
    supervisor.click("Store the ticked charges")
    supervisor.wait_for("6 of 6 agree")
