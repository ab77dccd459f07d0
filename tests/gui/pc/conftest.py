import pytest
from PySide6.QtGui import QAccessible

from bill_estimator.gui import theme
from bill_estimator.gui.widgets import accessibility


@pytest.fixture(autouse=True)
def usual_look(qapp):
    """The look belongs to the application, which outlives a test."""
    yield
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(theme.accessibility_settings, "contrast_colors", lambda: None)
        patch.setattr(theme.accessibility_settings, "text_scale", lambda: 1.0)
        theme.apply_theme("light")


@pytest.fixture
def announced(monkeypatch):
    """What Qt is given to pass on to a screen reader."""
    messages = []
    monkeypatch.setattr(accessibility, "PAUSE_MILLISECONDS", 150)
    monkeypatch.setattr(QAccessible, "updateAccessibility", lambda event: messages.append(event.message()))
    return messages
