"""The grid of current charges. Every value here is made up."""

from datetime import date

import pytest

from bill_estimator.parsing.dates import MONTHS, add_months
from bill_estimator.phrases import month_and_year
from tests.gui.rates.supervisor import GRID, Supervisor
from tests.support import HOME_CHARGES, store_charges
from tests.tariff.ordinances import enter, office

THIS_MONTH = date.today().replace(day=1)
LAST_MONTH = add_months(THIS_MONTH, -1)
SUPPLY = "Small general supply"
YEAR = [[f"{name[:3]}-25", f"0.{80 + at}", f"0.0{20 + at}"] for at, name in enumerate(MONTHS, 1)]


@pytest.fixture
def supervisor(clerk, qtbot):
    return Supervisor(clerk, qtbot)


def stored(month=THIS_MONTH):
    return {name: str(value) for name, value in office().rates.stored.get(month, {}).items()}


def copied(rows):
    return "".join("\t".join(row) + "\r\n" for row in rows)


@pytest.mark.parametrize(
    ("typed", "question", "answer", "saved"),
    [
        ("0.95", "Did you mean $0.095", "Use $0.095 per kWh", "0.095"),
        ("0.95", "Did you mean $0.095", "$0.95 per kWh is right", "0.95"),
        ("0", "unusually low", "$0.00 per kWh is right", "0"),
        ("0.15", "jump from $0.095", "Save as typed", "0.15"),
    ],
)
def test_a_likely_slip_is_questioned(open_window, qtbot, dialogs, typed, question, answer, saved):
    store_charges(HOME_CHARGES, LAST_MONTH)
    supervisor = Supervisor(open_window(), qtbot)
    assert supervisor.charge(SUPPLY, THIS_MONTH) == ("", f"0.095, carried from {month_and_year(LAST_MONTH)}")
    supervisor.keys(f"{typed}\n")
    dialogs.expect("Go back", answer)
    supervisor.click("Save")
    assert question in dialogs.seen[0]
    assert not stored()
    supervisor.click("Save")
    supervisor.wait_for("Saved.")
    assert stored() == {"supply_small": saved}
    assert not supervisor.has("Check the unusual values…")


@pytest.mark.parametrize(
    ("answer", "supply"), [("Use the suggested figures", "0.095"), ("All 2 are right as they stand", "0.95")]
)
def test_a_stored_slip_warns_on_the_bill_until_a_supervisor_settles_it(
    open_window, qtbot, dialogs, answer, supply
):
    store_charges({"supply_small": "0.95", "gas_supply": "80"})
    clerk = open_window()
    clerk.keys("1000")
    assert "The total may be wrong. Small general supply of $0.95 per kWh" in clerk.says()
    dialogs.expect("Go back", answer)
    clerk.menu("Copy as text")
    clerk.click("Check the charges…")
    supervisor = Supervisor(clerk, qtbot)
    assert supervisor.charge(SUPPLY, THIS_MONTH) == ("0.95", "Unusual: 0.95")
    supervisor.click("Check the unusual values…")
    supervisor.wait_for("Saved.")
    assert stored()["supply_small"] == supply
    assert "unusually" not in clerk.says()


@pytest.mark.parametrize("text", ["0.8\r\n0.02\r\n", "Charge\tValue\ndimp\t0.02\nGas Supply\t$0.80"])
def test_one_month_is_pasted(supervisor, text):
    supervisor.paste(GRID, 2, 0, text)
    supervisor.click("Save")
    supervisor.wait_for("Saved.")
    assert stored() == {"gas_supply": "0.8", "dimp": "0.02"}


@pytest.mark.parametrize("turned", [False, True])
def test_a_whole_year_is_pasted_and_saved_at_once(supervisor, turned):
    rows = [["Month", "Gas supply", "DIMP"], *YEAR]
    supervisor.paste(GRID, 0, 3, copied(zip(*rows, strict=True) if turned else rows))
    assert "Pasted 24 values for January 2025 to December 2025" in supervisor.says()
    assert "Dec 2025" in supervisor.headings()
    supervisor.click("Save")
    supervisor.wait_for("Saved.")
    assert len(office().rates.stored) == 12
    assert stored(date(2025, 2, 1)) == {"gas_supply": "0.82", "dimp": "0.022"}
    assert stored(date(2025, 11, 1)) == {"gas_supply": "0.91", "dimp": "0.031"}


def test_a_pasted_year_is_checked_within_itself_and_its_year_is_asked_for(supervisor, dialogs):
    year = str(THIS_MONTH.year - 1)
    dialogs.expect(year, "Go back")
    supervisor.paste(GRID, 0, 3, "\tDec\tJan\tAverage\nGas supply\t0.80\t1.80\t1.30")
    assert "Left out, as neither a month nor a charge: “Average”" in supervisor.says()
    supervisor.click("Save")
    assert dialogs.seen[1] == (
        f"January {THIS_MONTH.year}: Gas supply would jump from $0.80 per therm to $1.80 per therm."
    )


def test_a_block_of_bare_figures_is_refused(supervisor):
    supervisor.paste(GRID, 0, 2, "0.09\t0.08\n0.07\t0.06")
    assert "Nothing was pasted. Copy the headings too" in supervisor.says()


def test_typing_is_kept_while_paging_and_a_bad_value_is_brought_into_view(supervisor, dialogs):
    long_ago = add_months(THIS_MONTH, -20)
    supervisor.type_charge("Medium general supply", long_ago, "1,5")
    supervisor.type_charge(SUPPLY, THIS_MONTH, "9.5¢")
    assert supervisor.charge(SUPPLY, THIS_MONTH) == ("0.095", "0.095, once saved")
    supervisor.click("Save")
    assert f"{month_and_year(long_ago)}: Medium general supply has a misplaced comma" in supervisor.says()
    dialogs.expect("Cancel")
    supervisor.window.close()
    assert not stored()
    supervisor.find(GRID).setFocus()
    supervisor.keys("0.09\n")
    supervisor.click("Save")
    supervisor.wait_for("Saved.")
    assert (stored(), stored(long_ago)) == ({"supply_small": "0.095"}, {"supply_medium": "0.09"})


def test_an_open_cell_keeps_its_month_when_the_window_is_widened(supervisor):
    supervisor.keys("0.095")
    supervisor.window.resize(1500, 600)
    assert len(supervisor.headings()) > 10
    supervisor.click("Save")
    supervisor.wait_for("Saved.")
    assert {month: list(values) for month, values in office().rates.stored.items()} == {
        THIS_MONTH: ["supply_small"]
    }


def test_the_grid_reopens_on_this_month(clerk, supervisor, qtbot):
    headings = supervisor.headings()
    supervisor.click("Earlier months")
    supervisor.window.close()
    assert Supervisor(clerk, qtbot).headings() == headings


def test_it_says_what_bills_really_use(open_window, qtbot):
    store_charges(
        {"water_commodity": "0.75", "wastewater_commodity": "2.5", "dimp": "0.02"}, date(2025, 11, 1)
    )
    enter(unchanged=["water"])
    supervisor = Supervisor(open_window(), qtbot)
    expected = {
        ("Water commodity", date(2025, 10, 1)): "The sheet's rate",
        ("Water commodity", date(2026, 9, 1)): "0.75, carried from November 2025",
        ("Water commodity", date(2026, 10, 1)): "The sheet's rate: Ordinance 2026-9 ended 0.75",
        ("Wastewater commodity", date(2027, 1, 1)): "2.5, carried from November 2025",
        ("Pipeline integrity (DIMP)", date(2026, 12, 1)): "Not set: no total",
        ("Weather normalization", date(2026, 12, 1)): "Normal weather",
        ("Weather normalization", date(2026, 7, 1)): "Not billed in this month",
        ("2E supply demand", date(2026, 7, 1)): "No such line",
    }
    assert {place: supervisor.charge(*place)[1] for place in expected} == expected
