import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QWidget

from bill_estimator.gui.checking.window import CheckWindow
from bill_estimator.gui.state import office_link
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.storage.places import local_rates_folder
from tests.gui.checking.supervisor import Supervisor
from tests.support import DPU


@pytest.fixture
def supervisor(qtbot, dialogs, choose_file, monkeypatch):
    monkeypatch.setattr(office_link, "POLL_SECONDS", 0.05)
    owner, link = QWidget(), OfficeLink(local_rates_folder())
    hands = Supervisor(CheckWindow(owner, link))
    hands.qtbot, hands.choose_file, hands.link, hands.opened = qtbot, choose_file, link, []
    hands.window.opened.connect(hands.opened.append)
    hands.window.start(DPU)
    yield hands
    link.stop()
    hands.window.reject()
    owner.deleteLater()
    for _ in range(2):
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
