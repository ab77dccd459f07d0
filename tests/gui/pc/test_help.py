import re
from pathlib import Path

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QDialog

import bill_estimator
from bill_estimator.bundled import HELP
from bill_estimator.gui.help import anchor
from tests.gui.clerk import Hands

PAGES = sorted(path.name for path in HELP.glob("*.md"))


def text_of(path):
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_to_a_page_and_a_heading_that_are_installed(page):
    for name, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(HELP / page)):
        target = (HELP / (name or page)).resolve()
        assert target.is_file()
        assert target.is_relative_to(HELP.resolve())
        assert not heading or heading in map(anchor, re.findall(r"^#+ (.*)", text_of(target), re.M))


def test_every_page_that_the_window_opens_is_installed():
    sources = (Path(bill_estimator.__file__).parent / "gui").rglob("*.py")
    named = {name for path in sources for name in re.findall(r'"([\w-]+\.md)"', text_of(path))}
    assert {"clerk.md", "supervisor.md"} <= named <= set(PAGES)


def test_a_link_goes_to_its_heading_and_back_returns(clerk, qtbot):
    clerk.window.show_help("clerk.md")
    reader = Hands(clerk.window.findChildren(QDialog)[-1])
    pages = reader.find("Help")
    assert not reader.find("Back").isEnabled()
    pages.setSource(QUrl("it.md#signing"))
    qtbot.waitUntil(lambda: pages.textCursor().block().text() == "Signing")
    assert 0 <= pages.cursorRect().top() < pages.height() / 2
    reader.click("Back")
    assert pages.source().fileName() == "clerk.md"
