import pytest
from PySide6.QtWidgets import QApplication

from bill_estimator.bundled import RESOURCES
from bill_estimator.document.printouts.bill import total_warnings
from bill_estimator.gui import theme
from bill_estimator.gui.results.total_bar import TotalBar
from tests.support import ALL_CHARGES, write_estimate


@pytest.fixture
def narrow_bar(clerk, qtbot):
    def shown():
        qtbot.addWidget(bar := TotalBar(clerk.window.session))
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


def test_a_narrow_bar_cuts_no_figure_from_its_hint(clerk, narrow_bar):
    clerk.household(charges=False)
    assert narrow_bar().hint.text().endswith("Priced so far: $151.11.")


def test_the_bar_takes_no_more_of_a_tall_window(clerk):
    clerk.household()
    clerk.window.resize(1366, 1000)
    QApplication.processEvents()
    assert clerk.window.results.total_bar.height() < 80


def test_a_described_homes_range_stands_by_its_total(clerk, narrow_bar):
    clerk.window.files.open(RESOURCES / "homes-example.estimate", as_file=False)
    known = clerk.window.session.bill.range
    assert f"Most homes like this pay ${known.low:.0f} to ${known.high:.0f}." in narrow_bar().hint.text()


def test_a_customer_outside_the_schedules_range_is_warned_of_by_the_total(clerk, narrow_bar, tmp_path):
    small = {"code": "2E", "kwh": 900, "kw": 5, "power_factor": 95}
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", small, charges=ALL_CHARGES))
    bar, [warning] = narrow_bar(), total_warnings(clerk.window.session.bill)
    assert bar.hint.text() == f"{warning} Sales tax is not included."
    assert bar.hint.property("role") == "alert"
    clerk.window.files.open(write_estimate(tmp_path / "b.estimate", small))
    assert "is not set" in bar.hint.text()
    assert bar.hint.text().endswith(str(total_warnings(clerk.window.session.bill)[0]))


def test_the_largest_text_leaves_room_for_the_bill(clerk, narrow_bar):
    clerk.household()
    theme.apply_theme("light", 200)
    assert narrow_bar().height() <= 75


def test_bulk_water_has_a_total_for_the_job_and_no_monthly_bill(clerk, tmp_path):
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", {"code": "4Z", "ccf": "5"}))
    assert clerk.window.results.total_bar.total.accessibleName() == "Total for the job: $200.00"
