"""The kind of customer, and the code that follows the figures. The current charges are made up."""

import pytest
from PySide6.QtWidgets import QLineEdit

from bill_estimator.gui import theme
from tests.support import ALL_CHARGES, store_charges, write_estimate

NO_TOTAL = "No total yet"
TAX = "Sales tax"


@pytest.fixture
def clerk(open_window):
    store_charges(ALL_CHARGES)
    return open_window()


def taxed(clerk):
    return [each.code for each in clerk.window.session.outcome.typed.services if each.inputs.get("taxable")]


@pytest.mark.parametrize(
    ("kind", "stops"),
    [
        ("Home", "Electric, Usage; Gas, Usage; Water, Usage"),
        ("Business", "Electric, Usage; Gas, Usage; Water, Usage; Water, Tap size"),
        ("Apartments", "Electric, Usage; Gas, Usage; Water, Usage; Water, Units; Water, Tap size"),
        ("Motel", "Electric, Usage; Gas, Usage; Water, Usage; Water, Guest rooms; Water, Tap size"),
        (
            "Industry",
            "Electric, Usage; Electric, Demand; Electric, Power factor; "
            "Gas, Usage; Water, Usage; Water, Tap size",
        ),
    ],
)
def test_enter_stops_at_what_that_kind_is_asked(clerk, kind, stops):
    clerk.click(kind)
    seen = []
    while clerk.cursor != "Print" and len(seen) < 9:
        seen.append(clerk.cursor)
        clerk.keys("1\n")
    assert "; ".join(seen) == stops


@pytest.mark.parametrize("kind", ["Home", "Business", "Apartments", "Motel", "Industry"])
def test_skipping_a_utility_skips_all_its_boxes(clerk, kind):
    clerk.click(kind)
    clerk.keys("\n")
    assert clerk.cursor == "Gas, Usage"
    clerk.keys("50\n\n")
    assert (clerk.cursor, len(clerk.codes.split())) == ("Print", 1)


def test_demand_moves_the_code_up_and_down_and_leaves_the_cursor(clerk):
    clerk.click("Industry")
    clerk.keys("20000\n")
    codes = []
    for key in "1500\b\b\b":
        clerk.keys(key)
        codes.append(clerk.codes)
        assert (clerk.cursor, clerk.has("Power factor")) == ("Electric, Demand", True)
    assert codes == ["2C", "2C", "2E", "2I", "2E", "2C", "2C"]


def test_the_form_says_why_it_moved_the_code(clerk):
    clerk.click("Business")
    clerk.keys("90000")
    clerk.fill("Demand", "300")
    assert (clerk.codes, "for demand of 200 to 1,200 kW" in clerk.says()) == ("2H", True)


def test_usage_that_cannot_fit_under_50_kw_needs_a_demand(clerk):
    clerk.click("Business")
    clerk.keys("45000\n")
    assert (clerk.cursor, clerk.total) == ("Electric, Demand", NO_TOTAL)
    clerk.keys("120\n")
    assert (clerk.cursor, clerk.codes) == ("Gas, Usage", "2E")


def test_therms_stay_therms_on_a_code_that_bills_dekatherms(clerk):
    clerk.click("Business")
    clerk.keys("\n4500")
    assert (clerk.codes, clerk.find("Gas, Usage").text(), "therms" in clerk.says().split("\n")) == (
        "3C",
        "4500",
        True,
    )
    assert clerk.window.session.outcome.typed.services[0].inputs["dth"] == "450"
    followed = clerk.total
    clerk.code("3C")
    assert (clerk.find("Gas, Usage").text(), clerk.total) == ("450", followed)


def test_a_code_that_was_picked_stays_until_it_is_given_back(clerk):
    clerk.click("Business")
    clerk.code("2C")
    clerk.keys("30000")
    clerk.fill("Demand", "120")
    assert clerk.codes == "2C"
    clerk.choose("Service type", "Go by the customer")
    assert clerk.codes == "2E"


def test_an_apartment_owner_is_told_that_power_may_not_be_resold(clerk):
    clerk.click("Apartments")
    assert "may not be resold to tenants" in clerk.says()
    clerk.keys("\n")
    assert "may not be resold to tenants" not in clerk.says()


def test_only_a_home_has_a_usual_tap(clerk):
    clerk.keys("\n\n20")
    assert clerk.find("Tap size").text() == "¾″"
    clerk.click("Business")
    assert (clerk.total, clerk.cursor, clerk.find("Tap size").text()) == (NO_TOTAL, "Water, Tap size", "")


@pytest.mark.parametrize(("typed", "shown"), [("1.5", "1½″"), (".75", "¾″"), ('1 1/2"', "1½″"), ("8", "8″")])
def test_a_tap_is_typed_as_people_write_it(clerk, typed, shown):
    clerk.click("Business")
    clerk.keys(f"\n\n20\n{typed}\n")
    assert (clerk.find("Tap size").text(), clerk.cursor) == (shown, "Print")


def test_a_tap_that_no_sheet_has_is_an_error(clerk):
    clerk.click("Business")
    clerk.keys("\n\n20\n5")
    assert (clerk.total, "is not offered" in clerk.find("Tap size").accessibleDescription()) == (
        NO_TOTAL,
        True,
    )


def test_a_motels_list_has_the_taps_that_move_its_code(clerk):
    clerk.click("Motel")
    clerk.keys("\n\n200")
    clerk.choose("Tap size", "3″")
    assert (clerk.cursor, clerk.total) == ("Water, Guest rooms", NO_TOTAL)
    assert "Type the number of guest rooms." in clerk.says()
    clerk.keys("40")
    assert clerk.codes == "4A 5H"


def test_what_was_typed_survives_a_change_of_kind(clerk):
    clerk.click("Industry")
    clerk.keys("42000\n180\n82\n\n90\n2")
    total = clerk.total
    for kind in ("Home", "Motel", "Apartments", "Industry"):
        clerk.click(kind)
    assert clerk.total == total


def test_units_do_not_stay_on_a_motel_and_come_back_with_apartments(clerk):
    clerk.click("Apartments")
    clerk.keys("\n\n70\n12\n1.5")
    total = clerk.total
    clerk.click("Motel")
    assert (clerk.total, clerk.cursor, clerk.has("Units")) == (NO_TOTAL, "Water, Guest rooms", False)
    clerk.keys("40")
    clerk.click("Apartments")
    assert clerk.total == total


def test_a_kind_replaces_a_type_that_only_said_who_and_keeps_any_other(clerk):
    clerk.code("2H")
    clerk.keys("1200\n300\n\n\n\n6")
    clerk.code("4K")
    clerk.choose("Tap size", "6″")
    clerk.click("Home")
    assert clerk.codes == "2A 4K 5A"


def test_a_typed_code_suggests_the_kind_until_one_is_chosen(clerk):
    clerk.code("2C")
    clerk.keys("9000\n600\n80\n1")
    assert (clerk.codes, clerk.find("Business").isChecked()) == ("2C 3B 4A 5B", True)


@pytest.mark.parametrize(
    ("services", "kind"),
    [
        ([{"code": "2A", "kwh": 900}], "Home"),
        ([{"code": "2C", "kwh": 900}, {"code": "3A", "therms": 9}, {"code": "5B", "ccf": 9}], "Business"),
        ([{"code": "4H", "ccf": 70, "tap": "1", "units": 12}], "Apartments"),
        ([{"code": "4D", "ccf": 70, "tap": "2"}, {"code": "5I", "ccf": 70, "guest_rooms": 40}], "Motel"),
        ([{"code": "2H", "kwh": 90000, "kw": 30}, {"code": "5C", "ccf": 9}], "Industry"),
    ],
)
def test_an_older_file_shows_the_kind_that_its_codes_suggest_and_keeps_them(clerk, tmp_path, services, kind):
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", *services))
    assert clerk.find(kind).isChecked()
    assert clerk.codes == " ".join(each["code"] for each in services)
    assert (taxed(clerk), clerk.window.session.outcome.typed.customer.kind) == ([], None)


@pytest.mark.parametrize(
    ("kind", "is_taxed"),
    [("Home", False), ("Business", True), ("Apartments", False), ("Motel", True), ("Industry", False)],
)
def test_sales_tax_starts_as_is_usual_for_the_kind(clerk, kind, is_taxed):
    clerk.click(kind)
    assert clerk.find(TAX).isChecked() == is_taxed


def test_one_tick_taxes_electric_and_gas_and_a_service_can_differ(clerk):
    clerk.click("Apartments")
    clerk.keys("9000\n600\n80\n12\n1")
    clerk.click(TAX)
    assert taxed(clerk) == ["2C", "3B"]
    clerk.click("Gas, More")
    clerk.click("Gas, Sales tax applies")
    assert (taxed(clerk), clerk.find(TAX).text()) == (["2C"], "Sales tax on electric")
    clerk.click(TAX)
    assert (taxed(clerk), clerk.find(TAX).text()) == ([], "Sales tax on electric and gas")


def test_sales_tax_on_a_home_gets_a_reminder(clerk):
    clerk.keys("1200")
    clerk.click(TAX)
    assert "Homes are exempt" in clerk.says()


@pytest.mark.parametrize(
    "control", ["Outside city", "Business", TAX, "Septic tank", "Electric, More", "Bill", "Year", "Questions"]
)
def test_a_figure_typed_after_a_click_is_never_added_to_the_last(clerk, control):
    clerk.keys("1310\n52\n7")
    (clerk.view if control in ("Bill", "Year", "Questions") else clerk.click)(control)
    clerk.keys("340")
    assert [clerk.find(f"{each}, Usage").text() for each in ("Electric", "Gas", "Water")] == [
        "1310",
        "52",
        "7",
    ]


def test_choosing_a_place_leaves_the_cursor_ready_for_the_next_figure(clerk):
    clerk.keys("1310")
    clerk.click("Outside city")
    assert clerk.cursor == "Gas, Usage"
    clerk.keys("\n")
    clerk.click("Rural")
    assert clerk.cursor == "Water, Usage"


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        ("13100", "Did you mean 1,310 kWh?"),
        ("\n520", "Did you mean 52 therms?"),
        ("\n\n600", "far more than a home"),
    ],
)
def test_an_extra_zero_is_questioned_at_its_box_at_once(clerk, keys, doubt):
    clerk.keys(keys)
    assert doubt in clerk.window.focusWidget().accessibleDescription()
    clerk.keys("\b")
    assert "far more" not in clerk.says()


def test_one_enter_too_many_is_seen_and_prints_nothing(clerk):
    clerk.keys("1310\n\n52\n7\n")
    assert "52 ccf is a lot for a home" in clerk.says()
    assert "That figure was not taken" in clerk.says()
    assert not [notice for notice in clerk.window.session.bill.notices if notice.kind == "likely_slip"]
    clerk.click("Business")
    assert "a lot for a home" not in clerk.says()


def test_an_apartment_owner_is_asked_about_the_tenants_meters_until_it_is_answered(clerk):
    clerk.click("Apartments")
    clerk.keys("\n\n70\n12\n1.5\n")
    assert "Ask if each unit has an electric meter" in clerk.says()
    clerk.click("Each unit has its own electric meter")
    assert "Ask if each unit" not in clerk.says()


def test_an_estimate_that_is_opened_never_has_a_figure_under_the_cursor(clerk, tmp_path):
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", {"code": "2A", "kwh": 4400}))
    clerk.keys("5")
    assert [clerk.find(f"{each}, Usage").text() for each in ("Electric", "Gas")] == ["4400", "5"]


def test_a_home_meets_only_the_boxes_that_it_needs(clerk):
    usages = [f"{each}, Usage" for each in ("Electric", "Gas", "Water", "Wastewater")]
    names = sorted(box.accessibleName() for box in clerk.visible(QLineEdit))
    assert names == sorted(["Bill date", "Water, Tap size", *usages])


@pytest.mark.parametrize("name", ["light", "dark"])
def test_what_is_chosen_never_looks_like_what_the_mouse_is_over(clerk, qtbot, name):
    theme.apply_theme(name)
    try:
        chosen, other = clerk.find("Home"), clerk.find("Motel")
        qtbot.mouseMove(other)
        fills = [each.grab().toImage().pixelColor(6, each.height() // 2).name() for each in (chosen, other)]
        assert fills == [theme.current().accent, theme.current().paper]
    finally:
        theme.apply_theme("light")
