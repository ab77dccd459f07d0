"""Questions through the window, against bills rated one at a time."""

import pytest

from bill_estimator.cli import main
from bill_estimator.figures import money, signed_money
from tests.gui.clerk import Hands
from tests.support import HOME, HOME_CHARGES, bill_of, pdf_text, write_estimate
from tests.towns import NO_AREAS_FILES, TOWN, TOWN_CHARGES, TOWN_HOME, write_town

ELSEWHERE, BEST = "What if I lived somewhere else?", "Am I on the best rate?"
CHANGE = "What if I used less, or changed something?"
SEPTIC_THERE, WHAT_IF = "Septic tank there", "The form has a what-if"


def total(*services, **keys):
    return bill_of(*services, **{"charges": HOME_CHARGES, **keys}).total


@pytest.fixture
def asked(clerk):
    clerk.household()
    clerk.view("Questions")
    return Hands(clerk.window.results)


@pytest.fixture
def shop(clerk, tmp_path):
    service, keys = {"code": "2C", "kwh": 9000}, {"charges": {"supply_medium": ".09"}}
    clerk.window.files.open(
        write_estimate(tmp_path / "a.estimate", service, customer={"kind": "business"}, **keys)
    )
    clerk.view("Questions")
    clerk.click(BEST)
    return Hands(clerk.window.results)


def test_somewhere_else_gives_the_difference_for_the_place(clerk, asked):
    asked.click(ELSEWHERE)
    outside = total(*HOME[:2], {**HOME[2], "code": "4D"}, {**HOME[3], "code": "5D"})
    assert clerk.total == "$50.22 more"
    assert asked.says().index("Outside city: $50.22 more a month") < asked.says().index("Electric (2A)")
    assert f"$302.01 {money(outside)} {signed_money(outside - total(*HOME))}" in asked.says()
    asked.click("Moving to Rural")
    assert clerk.total == "$26.12 more"
    assert "not counting wastewater" in asked.says()
    clerk.view("Bill")
    assert clerk.total == "$302.01"


def test_moving_to_town_counts_its_sewer(clerk, asked):
    asked.click(ELSEWHERE)
    asked.click("Moving to Rural")
    clerk.click("Rural")
    assert asked.find("Moving to Inside city").isChecked()
    assert "Inside city: $5.50 more a month (1.9%). It now includes wastewater." in asked.says()
    asked.tick(SEPTIC_THERE)
    assert clerk.total == "$26.12 less"


def test_a_septic_tank_at_one_address_is_not_taken_for_both(clerk, asked):
    asked.click(ELSEWHERE)
    asked.tick(SEPTIC_THERE)
    assert clerk.total == f"{money(total(*HOME) - total(*HOME[:2], {**HOME[2], 'code': '4D'}))} less"
    assert (clerk.total, "It no longer includes wastewater." in asked.says()) == ("$12.96 less", True)
    clerk.click("Outside city")
    clerk.tick("Wastewater, Septic tank")
    assert clerk.total == "$18.66 less"
    asked.tick(SEPTIC_THERE, False)
    assert clerk.total == "$12.96 more"
    clerk.shortcut("Ctrl+N")
    clerk.household()
    clerk.view("Questions")
    asked.click(ELSEWHERE)
    assert clerk.total == "$50.22 more"


@pytest.mark.parametrize(
    ("files", "answer"), [(None, "Out of town: $"), (NO_AREAS_FILES, "the same at every address")]
)
def test_a_town_offers_its_own_places_or_none(open_window, tmp_path, files, answer):
    write_town(**{"files": files} if files else {})
    clerk = open_window()
    clerk.window.files.open(
        write_estimate(tmp_path / "a.estimate", *TOWN_HOME, provider=TOWN, charges=TOWN_CHARGES)
    )
    clerk.view("Questions")
    clerk.click(ELSEWHERE)
    assert answer in clerk.says()
    assert not clerk.has("Moving to Rural")


def test_a_household_gets_a_plain_yes(clerk, asked):
    asked.click(BEST)
    assert clerk.total == "Yes"
    assert not asked.has("Electric shoulder usage")


def test_a_question_stays_while_it_is_answered_and_enter_moves_on(clerk, shop):
    assert clerk.window.focusWidget().accessibleName() == "Electric demand"
    clerk.keys("1,5\b\b\b30\n3000\n1000\n5000\n300")
    assert "On-peak demand cannot be above the month's 30 kW" in clerk.says()
    assert shop.find("Electric on-peak demand").property("role") == "error"
    clerk.keys("\b")
    assert shop.find("Electric shoulder usage").text() == "1000"
    assert clerk.find("Print").isEnabled()


def test_the_best_rate_asks_for_the_charges_that_it_lacks(clerk, shop):
    clerk.keys("30\n500\n500\n8000\n2")
    supply = {"supply_on_peak": ".12", "supply_shoulder": ".08", "supply_off_peak": ".04"}
    for name, value in zip(("On-peak", "Shoulder", "Off-peak"), supply.values(), strict=True):
        shop.fill(f"{name} supply", value)
    split = {"code": "2F", "on_peak_kwh": 500, "shoulder_kwh": 500, "off_peak_kwh": 8000, "on_peak_kw": 2}
    saving = total({"code": "2C", "kwh": 9000}, charges={"supply_medium": ".09"}) - total(
        split, charges=supply
    )
    assert clerk.total == f"{money(saving)} less"


def test_the_answers_are_saved_with_the_estimate(clerk, shop, tmp_path, capsys):
    clerk.keys("30\n500\n500\n8000\n2")
    clerk.shortcut("Ctrl+S")
    main(["compare", str(tmp_path / "a.estimate"), "--schedules", "--json"])
    assert "supply_on_peak" in capsys.readouterr().out


def test_a_change_is_set_beside_the_estimate_as_it_was(clerk, asked, choose_file, tmp_path):
    asked.click(CHANGE)
    assert "Make the change in the form" in asked.says()
    assert not clerk.find("Print").isEnabled()
    clerk.fill("Electric, Usage", "900")
    less = total({**HOME[0], "kwh": 900}, *HOME[1:])
    assert clerk.total == f"{money(total(*HOME) - less)} less"
    choose_file(tmp_path / "a.pdf")
    clerk.click("Save PDF")
    assert f"Total $302.01 {money(less)}" in pdf_text((tmp_path / "a.pdf").read_bytes())[0]
    asked.click(ELSEWHERE)
    asked.click(CHANGE)
    assert clerk.total.endswith("less")
    asked.click("Keep these")
    clerk.fill("Electric, Usage", "1200")
    assert clerk.total == f"{money(total(*HOME) - less)} more"


def test_every_view_says_that_the_form_has_a_what_if_until_it_is_put_back(clerk, asked):
    asked.click(CHANGE)
    clerk.fill("Electric, Usage", "900")
    asked.click("Why is my bill so high?")
    asked.fill("This bill", "302.01")
    assert (clerk.total, clerk.find("Print").isEnabled()) == ("No answer yet", False)
    for view in ("Bill", "Year", "Questions"):
        clerk.view(view)
        assert WHAT_IF in asked.says()
    asked.click("Put theirs back")
    assert (WHAT_IF in asked.says(), "This bill is right" in asked.says()) == (False, True)
    clerk.shortcut("Ctrl+Z")
    assert (WHAT_IF in asked.says(), clerk.find("Electric, Usage").text()) == (True, "900")
    clerk.fill("Electric, Usage", "1200")
    assert WHAT_IF not in asked.says()


@pytest.mark.parametrize("leave", [lambda clerk: clerk.view("Bill"), lambda clerk: clerk.click(BEST)])
def test_a_correction_after_the_question_is_left_is_no_what_if(clerk, asked, leave):
    asked.click(CHANGE)
    leave(clerk)
    clerk.fill("Electric, Usage", "900")
    assert WHAT_IF not in asked.says()
    clerk.view("Questions")
    asked.click(CHANGE)
    clerk.fill("Electric, Usage", "1200")
    assert clerk.total.endswith("more")


def test_keeping_a_change_can_be_undone_and_redone(clerk, asked):
    asked.click(CHANGE)
    clerk.fill("Electric, Usage", "900")
    asked.click("Keep these")
    for keys, is_what_if in (("Ctrl+Z", True), ("Ctrl+Y", False)):
        clerk.shortcut(keys)
        assert (WHAT_IF in asked.says(), clerk.total.endswith("less")) == (is_what_if, is_what_if)


def test_what_is_learnt_during_a_what_if_stays_when_it_is_put_back(clerk, asked):
    asked.click(CHANGE)
    clerk.fill("Electric, Usage", "900")
    clerk.view("Year")
    clerk.cell("Usage by month", 3, 1, "1700")
    clerk.click("Deposit or fee")
    clerk.keys("Deposit\n150")
    asked.click("Put theirs back")
    assert [row[1] for row in clerk.table("Usage by month")[:4:3]] == ["1,200", "1700"]
    assert clerk.window.session.bill.one_time_total == 150


def test_a_described_home_s_leak_is_one_month_s(clerk, asked):
    clerk.click("Describe the home")
    clerk.fill("Water, Usage", "30")
    asked.click(CHANGE)
    clerk.fill("Water, Usage", "6")
    assert "$68.64 less this month" in asked.says()


def test_a_change_that_costs_nothing_says_so(clerk, asked):
    asked.click(CHANGE)
    clerk.fill("Bill date", "11/16/2025")
    assert clerk.total == "No difference"


@pytest.mark.parametrize(("demand", "is_warned"), [("150", True), ("45", True), ("190", False)])
def test_a_lower_demand_may_not_be_billed(clerk, demand, is_warned):
    charges = {"supply_2e": "0.075", "supply_medium": "0.09"}
    service = {"code": "2E", "kwh": 22000, "kw": 180}
    clerk.enter({"bill_date": "11/15/2025", "services": [service], "charges": charges})
    clerk.view("Questions")
    clerk.click(CHANGE)
    clerk.fill("Electric, Demand", demand)
    assert ("The old demand may still be billed" in clerk.says()) == is_warned


def test_describing_the_home_is_no_change_to_it(clerk, asked):
    asked.click(CHANGE)
    clerk.click("Describe the home")
    clerk.choose("Heating", "Gas")
    assert (clerk.total, WHAT_IF in asked.says()) == ("No answer yet", False)
    assert "Describe the home as it is now" in asked.says()
    asked.click("Start from the estimate as it is now")
    clerk.choose("Heating", "Heat pump")
    assert "a typical home pays about" in asked.says()
    asked.click("Put theirs back")
    assert clerk.find("Heating").currentText() == "Gas"


def test_a_change_that_is_asked_about_before_the_estimate_starts_from_a_click(clerk):
    clerk.view("Questions")
    clerk.click(CHANGE)
    clerk.fill("Water, Usage", "16")
    assert clerk.total == "No answer yet"
    clerk.click("Start from the estimate as it is now")
    clerk.fill("Water, Usage", "6")
    assert clerk.total.endswith("less")


def test_a_change_that_drops_a_utility_says_so_in_its_headline(clerk, asked):
    asked.click(CHANGE)
    clerk.click("Rural")
    assert "$5.50 less this month (1.8%). The place changes from Inside city to Rural." in asked.says()
    assert "Rural. It no longer includes wastewater." in asked.says()


def test_the_cost_of_a_low_power_factor(clerk):
    service, charges = {"code": "2E", "kwh": 52000, "kw": 180}, {"supply_2e": "0.075"}
    clerk.enter(
        {"bill_date": "11/15/2025", "services": [{**service, "power_factor": "82%"}], "charges": charges}
    )
    cost = total({**service, "power_factor": 82}, charges=charges) - total(service, charges=charges)
    assert f"costs {money(cost)} a month" in clerk.says()
