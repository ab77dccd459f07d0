import pytest
from PySide6.QtWidgets import QApplication

from bill_estimator.gui.results.total_bar import TotalBar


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
        assert bar.hint.height() >= bar.hint.heightForWidth(bar.hint.width())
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
