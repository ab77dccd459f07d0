"""The made-up town at the counter, with nothing of Orangeburg's in sight."""

import pytest

from bill_estimator.storage.settings import change_settings
from tests.support import pdf_text
from tests.towns import NO_AREAS_FILES, ORANGEBURGS, TOWN, TOWN_FILES, TOWN_HOME_TOTAL, write_town


@pytest.fixture
def open_town(open_window, qtbot):
    def opened(files=TOWN_FILES):
        write_town(files=files)
        change_settings(provider=TOWN)
        clerk = open_window()
        qtbot.waitUntil(lambda: clerk.window.session.draft.provider == TOWN, timeout=20_000)
        return clerk

    return opened


def type_home(clerk):
    clerk.fill("Bill date", "11/15/2025")
    clerk.click("Electric")
    clerk.keys("1000\n6900 gal\n0.06")


def orangeburgs(text):
    return [word for word in ORANGEBURGS if word in text]


@pytest.mark.parametrize("files", [TOWN_FILES, NO_AREAS_FILES], ids=["areas", "no areas"])
def test_a_bill_is_printed_with_nothing_of_orangeburgs(files, open_town, choose_file, tmp_path):
    clerk = open_town(files)
    assert not orangeburgs(clerk.says())
    assert clerk.has("Out of town") == (files is TOWN_FILES)
    type_home(clerk)
    assert clerk.total == f"${TOWN_HOME_TOTAL}"
    choose_file(tmp_path / "bill.pdf")
    clerk.click("Save PDF")
    (page,) = pdf_text((tmp_path / "bill.pdf").read_bytes())
    expected = ("Town of Example Utilities", "Resolution 25-1", "Franchise fee", "6.9 kgal", clerk.total)
    assert [text for text in expected if text not in page] == []
    assert not orangeburgs(page)
    for view in ("Bill", "Year", "Questions"):
        clerk.view(view)
        assert not orangeburgs(clerk.says() + clerk.window.windowTitle())


def test_another_area_and_a_first_bill(open_town):
    clerk = open_town()
    type_home(clerk)
    clerk.click("Out of town")
    assert clerk.total == "$231.06"
    clerk.click("Part month…")
    clerk.fill("First day", "11/4/2025")
    clerk.fill("Last day", "11/15/2025")
    assert clerk.total == "$206.01"  # 12 days of the $12, $15 and $14, and the fee on the first
