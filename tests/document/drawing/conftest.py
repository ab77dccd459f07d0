import pytest

from bill_estimator.document.drawing import paper, style
from tests.document.drawing.typewriter import Typewriter


@pytest.fixture(autouse=True)
def typewriter(qapp, monkeypatch):
    monkeypatch.setattr(style, "QFontMetricsF", Typewriter)
    monkeypatch.setattr(paper, "_style", paper._style.__wrapped__)  # the cache is for real fonts alone
