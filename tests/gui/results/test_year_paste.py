"""Pasted figures go by their headings and months. The year runs from November."""

import pytest

GRID = "Usage by month"
ELECTRIC, GAS, WATER, WASTEWATER = 1, 2, 3, 4
UNTOUCHED = {ELECTRIC: "1200", GAS: "45", WATER: "6"}


@pytest.fixture
def year(clerk):
    clerk.household()
    clerk.view("Year")
    return clerk


def changed(clerk):
    """The figures that are neither estimated nor the form's own, by month and column."""
    cells = {(row[0][:3], at): row[at].replace(",", "") for row in clerk.table(GRID) for at in UNTOUCHED}
    return {
        (month, at): text
        for (month, at), text in cells.items()
        if text[0].isdigit() and text != UNTOUCHED[at]
    }


@pytest.mark.parametrize(
    ("copied", "placed"),
    [
        (
            "Month\tkWh\tAmount\nJan\t1500\t$222.67\nFeb\t900\t$142.90",
            {("Jan", ELECTRIC): "1500", ("Feb", ELECTRIC): "900"},
        ),
        ("Month, kWh, Amount\nJan 2025, 1500, 222.67", {("Jan", ELECTRIC): "1500"}),
        ("Month\tWater (ccf)\n2025-07\t14", {("Jul", WATER): "14"}),
        ("Month\tTherms\tkWh\nMar\t60\t700", {("Mar", GAS): "60", ("Mar", ELECTRIC): "700"}),
        ("Month\tWater (gallons)\nMay\t7480", {("May", WATER): "10"}),
        ("-\n1500\n900", {("Dec", ELECTRIC): "1500", ("Jan", ELECTRIC): "900"}),
        ("n/a\n1500", {("Dec", ELECTRIC): "1500"}),
        ("1,500", {("Nov", ELECTRIC): "1500"}),
    ],
)
def test_figures_land_under_their_own_heading_and_month(year, copied, placed):
    year.paste(GRID, 0, ELECTRIC, copied)
    assert changed(year) == placed


def test_columns_with_no_heading_are_asked_about(year, dialogs):
    def leave_out_the_dollars(dialog):
        assert dialog.find("Column 2").currentText() == "Leave it out"
        dialog.choose("Column 1", "Electric")
        dialog.click("Paste")

    dialogs.expect(lambda dialog: dialog.click("Cancel"), leave_out_the_dollars)
    year.paste(GRID, 0, ELECTRIC, "Jan\t1500\t222.67")
    assert changed(year) == {}
    year.paste(GRID, 0, ELECTRIC, "Jan\t1500\t222.67")
    assert changed(year) == {("Jan", ELECTRIC): "1500"}


def test_a_utility_that_is_not_on_the_estimate_is_never_put_under_another(clerk, dialogs):
    def paste(dialog):
        assert "no column for “Therms”" in dialog.says()
        dialog.click("Paste")

    clerk.keys("1200")
    clerk.view("Year")
    dialogs.expect(paste)
    clerk.paste(GRID, 0, ELECTRIC, "Month\tTherms\nJan\t60")
    assert [row[ELECTRIC] for row in clerk.table(GRID) if "≈" not in row[ELECTRIC]] == ["1,200"]


def test_dollars_alone_are_refused(year, dialogs):
    dialogs.expect("OK")
    year.paste(GRID, 0, ELECTRIC, "Month\tAmount\nJan\t$222.67")
    assert "no column of usage" in dialogs.seen[0]


def test_gas_by_volume_asks_for_the_heat_factor(year):
    year.paste(GRID, 0, GAS, "Month\tGas (ccf)\nJan\t100")
    assert "Type the heat factor" in year.says()
    year.click("Gas")
    year.fill("Heat factor", "1.03")
    assert year.window.results.page.document() is not None
    assert year.window.session.outcome.estimate.services[1].year["therms"][0] == "103"


def test_the_years_own_export_pastes_back(year, choose_file, tmp_path):
    year.paste(GRID, 0, ELECTRIC, "Month\tkWh\tTherms\tWater (ccf)\nJan\t1500\t90\t7")
    usage = [row[1:4] for row in year.table(GRID)]
    choose_file(path := tmp_path / "year.csv")
    year.click("Export CSV…")
    year.shortcut("Ctrl+Z")
    year.paste(GRID, 4, GAS, path.read_text(encoding="utf-8-sig"))
    assert [row[1:4] for row in year.table(GRID)] == [
        [cell.lstrip("≈ ").replace(",", "") for cell in row] for row in usage
    ]


def test_usage_beside_other_figures_goes_to_the_selected_column(year, dialogs):
    dialogs.expect(lambda dialog: dialog.click("Paste"))
    year.paste(GRID, 0, ELECTRIC, "Month\tDays\tUsage\nJan\t31\t1500")
    assert changed(year) == {("Jan", ELECTRIC): "1500"}


def test_pasting_before_there_is_an_estimate_says_so(clerk, dialogs):
    clerk.view("Year")
    dialogs.expect("OK")
    clerk.paste(GRID, 0, 1, "Month\tkWh\nJan\t1500")
    assert "Nothing was pasted" in dialogs.seen[0]


def test_filling_the_year_leaves_alone_what_that_month_lacks(year):
    year.paste(GRID, 0, GAS, "Month\tTherms\nJan\t90")
    year.cell(GRID, 6, ELECTRIC, "1000")
    year.find(GRID).setCurrentCell(6, ELECTRIC)
    year.click("Fill the year from the selected month")
    assert {row[ELECTRIC].replace(",", "") for row in year.table(GRID)} == {"1000"}
    assert changed(year)["Jan", GAS] == "90"


def test_the_decimal_mark_is_asked_and_cancel_pastes_nothing(year, dialogs):
    copied = "Month;kWh\nJan 2026;1.300\nFeb 2026;1.350\nMar 2026;980\n"
    dialogs.expect("Cancel", "The comma: 1,234 is a little over one")
    year.paste(GRID, 0, ELECTRIC, copied)
    assert changed(year) == {}
    year.paste(GRID, 0, ELECTRIC, copied)
    assert changed(year) == {("Jan", ELECTRIC): "1300", ("Feb", ELECTRIC): "1350", ("Mar", ELECTRIC): "980"}


def test_a_grid_keeps_a_quoted_line_break_in_its_cell(year):
    year.find(GRID).pasted.connect((seen := []).append)
    year.paste(GRID, 0, ELECTRIC, 'Month\t"Usage\n(kWh)"\tCost\r\nJan\t1500\t $-   \r\n')
    assert seen == [[["Month", "Usage (kWh)", "Cost"], ["Jan", "1500", "$0"]]]
    assert changed(year) == {("Jan", ELECTRIC): "1500"}
