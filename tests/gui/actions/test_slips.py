"""A likely slip is questioned on every way out, from every view."""

import json

import pytest
from PySide6.QtGui import QGuiApplication

from bill_estimator.cli import main
from bill_estimator.storage.settings import change_settings
from tests.support import write_estimate
from tests.towns import TOWN, write_town

WAYS_OUT = ["Print…", "Print preview…", "Save PDF…", "Copy as text"]


def on_the_bill(clerk):
    clerk.fill("Small general supply", "9.5")


def in_the_earlier_bill(clerk):
    clerk.view("Questions")
    clerk.keys("302.01\n210")
    clerk.click("More from the bills")
    clerk.fill("Earlier Small general supply", "9.5")


def before_a_change(clerk):
    on_the_bill(clerk)
    clerk.view("Questions")
    clerk.click("What if I used less, or changed something?")
    clerk.shortcut("Ctrl+5")
    clerk.fill("This estimate, Small general supply", "0.095")


def in_the_usage(clerk):
    clerk.fill("Electric, Usage", "13100")


def in_the_year(clerk):
    clerk.view("Year")
    clerk.cell("Usage by month", 3, 1, "99990")


@pytest.mark.parametrize("way", WAYS_OUT)
@pytest.mark.parametrize(
    ("slip", "question"),
    [
        (on_the_bill, "Did you mean $0.095"),
        (in_the_usage, "Did you mean 1,310 kWh?"),
        (in_the_earlier_bill, "Did you mean $0.095"),
        (before_a_change, "Did you mean $0.095"),
        (in_the_year, "99,990 kWh"),
    ],
)
def test_nothing_leaves_when_the_clerk_goes_back(clerk, dialogs, choose_file, tmp_path, slip, question, way):
    clerk.household()
    slip(clerk)
    choose_file(tmp_path / "a.pdf")
    QGuiApplication.clipboard().setText("before")
    dialogs.expect("Go back")
    clerk.menu(way)
    assert question in dialogs.seen[0]
    assert (QGuiApplication.clipboard().text(), (tmp_path / "a.pdf").exists()) == ("before", False)


def test_the_csv_is_written_only_once_the_slip_is_confirmed(clerk, dialogs, choose_file, tmp_path):
    clerk.household()
    in_the_year(clerk)
    choose_file(path := tmp_path / "year.csv")
    dialogs.expect("Go back", "Use it as typed")
    clerk.click("Export CSV…")
    assert not path.exists()
    clerk.click("Export CSV…")
    assert "99990" in path.read_text(encoding="utf-8-sig")


@pytest.mark.parametrize("command", [["estimate"], ["year"], ["compare", "--location", "outside"]])
def test_the_command_line_gives_a_notice_and_a_warning(tmp_path, capsys, command):
    path = write_estimate(tmp_path / "a.estimate", {"code": "4A", "tap": "3/4", "ccf": 5000})
    main([command[0], str(path), *command[1:], "--json"])
    assert '"kind": "likely_slip"' in json.dumps(json.loads(capsys.readouterr().out))
    main([command[0], str(path), *command[1:]])
    assert "5,000 ccf is more than a tap" in capsys.readouterr().err


def test_gallons_in_a_towns_kgal_box_are_asked_about(open_window, dialogs):
    write_town()
    change_settings(provider=TOWN)
    clerk = open_window()
    clerk.keys("1000\n6900\n0.06")
    dialogs.expect("Go back")
    clerk.menu("Save PDF…")
    assert "Did you mean 6.9 kgal?" in dialogs.seen[0]
