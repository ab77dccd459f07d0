import pytest
from PySide6.QtWidgets import QApplication, QLabel

from bill_estimator.bundled import RESOURCES
from bill_estimator.document.answers import total_warnings
from bill_estimator.figures import dollars
from bill_estimator.gui import theme
from bill_estimator.gui.results.total_bar import TotalBar
from tests.support import ALL_CHARGES, write_estimate


@pytest.fixture
def narrow_bar(clerk, qtbot):
    def shown():
        qtbot.addWidget(bar := TotalBar(clerk.window.session))
        bar.show_bill()
        bar.resize(400, 100)
        bar.show()
        QApplication.processEvents()
        bar.resize(400, bar.heightForWidth(400))
        QApplication.processEvents()
        assert bar.width() == 400
        assert bar.total.width() >= bar.total.sizeHint().width()
        assert bar.rect().contains(bar.total.geometry())
        assert bar.hint.isHidden() or bar.hint.height() >= bar.hint.heightForWidth(bar.hint.width())
        return bar

    return shown


def test_a_narrow_bar_is_low_and_shows_a_large_total_whole(clerk, narrow_bar):
    clerk.household()
    clerk.click("Electric")
    clerk.fill("Usage", "1300")
    assert narrow_bar().height() <= 50
    clerk.fill("Usage", "99999999")
    assert narrow_bar().total.text().startswith("$13,295,")


def test_the_bar_names_the_month_of_its_total(clerk):
    clerk.household()
    assert clerk.window.results.total_bar.total.accessibleName() == "November's bill: $302.01"


def test_with_a_charge_not_set_the_bar_says_what_is_missing_and_has_no_sum(clerk, narrow_bar):
    clerk.household(charges=False)
    bar = narrow_bar()
    assert bar.total.text() == "No total yet"
    assert all(name in bar.hint.text() for name in ("supply", "DIMP"))
    assert not any("$" in each.text() for each in bar.findChildren(QLabel))


def test_the_bar_takes_no_more_of_a_tall_window(clerk):
    clerk.household()
    clerk.window.resize(1366, 1000)
    QApplication.processEvents()
    assert clerk.window.results.total_bar.height() < 80


def test_a_described_home_has_its_average_with_the_seasons_and_the_month_beside_it(clerk, narrow_bar):
    clerk.window.files.open(RESOURCES / "homes-example.estimate", as_file=False)
    bill, bar = clerk.window.session.bill, narrow_bar()
    assert bar.total.accessibleName() == f"An average month: {dollars(bill.seasons.average)}"
    beside = (*map(dollars, (bill.seasons.lowest, bill.seasons.highest, bill.total)), f"{bill.bill_date:%B}")
    assert all(each in bar.hint.text() for each in beside)


def test_a_customer_outside_the_schedules_range_is_warned_of_by_the_total(clerk, narrow_bar, tmp_path):
    small = {"code": "2E", "kwh": 900, "kw": 5, "power_factor": 95}
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", small, charges=ALL_CHARGES))
    bar, [warning] = narrow_bar(), total_warnings(clerk.window.session.bill)
    assert bar.hint.text().startswith(f"{warning} Sales tax is not included.")
    assert bar.hint.property("role") == "alert"
    clerk.window.files.open(write_estimate(tmp_path / "b.estimate", small))
    bar = clerk.window.results.total_bar
    assert "not set" in bar.hint.text().lower()
    assert bar.hint.text().endswith(str(total_warnings(clerk.window.session.bill)[0]))


def test_the_largest_text_leaves_room_for_the_bill(clerk, narrow_bar):
    clerk.household()
    theme.apply_theme("light", 200)
    assert narrow_bar().height() <= 75


def test_bulk_water_has_a_total_for_the_job_and_no_monthly_bill(clerk, tmp_path):
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", {"code": "4Z", "ccf": "5"}))
    assert clerk.window.results.total_bar.total.accessibleName() == "The job: $200.00"
