"""Typing that each release left unsaved comes back in the form. The current charges are made up."""

import json

import pytest

from tests.gui.form.test_walk_ins import CHARGES
from tests.support import SAMPLES, store_charges


@pytest.fixture
def recovered(open_window, home):
    def opened(stored):
        store_charges(CHARGES)
        (home / "unsaved").mkdir()
        (home / "unsaved" / "a.json").write_text(json.dumps(stored), encoding="utf-8")
        clerk = open_window()
        clerk.window.files.recover()
        return clerk

    return opened


def sample(release, name="unsaved.json"):
    return json.loads((SAMPLES / release / name).read_text(encoding="utf-8"))


def test_a_motel_of_1_2_with_the_units_that_were_set_aside(recovered):
    stored = sample("release-1.2")
    stored["form"]["charges"] = CHARGES  # so that they hold in any year
    clerk = recovered(stored)
    assert (clerk.codes, clerk.total) == ("2C 3B 4D 5I", "$7,079.25")
    clerk.click("Apartments")
    assert clerk.find("Water, Units").text() == "12"


def test_a_what_if_of_1_2_with_the_customer_s_own_figures(recovered):
    clerk = recovered(sample("release-1.2", "unsaved-what-if.json"))
    assert clerk.find("Water, Usage").text() == "6"
    clerk.click("Put theirs back")
    assert clerk.find("Water, Usage").text() == "30"


def test_a_bad_figure_of_1_0(recovered):
    clerk = recovered(sample("version-1"))
    assert (clerk.find("Gas, Usage").text(), clerk.find("Name").text()) == ("4,5", "Sample Customer")


def test_a_business_of_1_1_keeps_its_codes_its_usual_tap_and_no_tax(recovered):
    stored = sample("release-1.1")
    electric, gas, water, _ = stored["form"]["services"]
    electric |= {"type": "Business, 50 to 200 kW", "code": "2E", "included": True}
    electric["values"], water["values"], water["included"] = {"kwh": "42000", "kw": "180"}, {"ccf": "9"}, True
    gas["included"], stored["form"]["home"] = False, None
    clerk = recovered(stored)
    assert (clerk.codes, clerk.find("Tap size").text()) == ("2E 4A 5B", "¾″")
    assert not clerk.find("Sales tax").isChecked()
