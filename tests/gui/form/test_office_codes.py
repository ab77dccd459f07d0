"""The form rates the code that was chosen, whatever an office's book calls it. The books are made up."""

import pytest

from bill_estimator.storage.places import local_rates_folder
from tests.support import HOME_CHARGES, store_charges, write_estimate

BOOK = """
version = 1
provider = "orangeburg-dpu"
utility = "electric"
title = "Made-up ordinance"
effective = 2025-10-01
confirmed_through = 2099-09-30

[[sheets]]
codes = ["{code}"]
name = "Made-up Service"
type = "Home"
required = ["kwh"]
charges = [{{ kind = "rate", label = "Service charge", rate = 17.00, unit = "meter" }}]
"""


@pytest.fixture
def with_book(open_window):
    def opened(code):
        store_charges(HOME_CHARGES)
        (folder := local_rates_folder() / "books").mkdir(exist_ok=True)
        (folder / "own.toml").write_text(BOOK.format(code=code), encoding="utf-8")
        return open_window()

    return opened


def test_a_new_code_of_an_old_type_is_typed_listed_and_opened(with_book, tmp_path):
    clerk = with_book("2M")
    clerk.keys("1200")
    assert clerk.total == "$182.79"
    clerk.code("2M")
    assert clerk.total == "$17.00"
    clerk.choose("Electric, Service type", "Home (2A)")
    assert clerk.total == "$182.79"
    clerk.choose("Electric, Service type", "Home: Made-up Service (2M)")
    assert clerk.total == "$17.00"
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", {"code": "2M", "kwh": 1200}))
    assert clerk.total == "$17.00"


def test_a_book_that_replaces_one_of_two_codes_leaves_the_other(with_book):
    clerk = with_book("2A")
    clerk.keys("1200")
    assert clerk.total == "$17.00"
    clerk.code("2B")
    assert clerk.total == "$182.79"


def test_a_code_whose_book_has_gone_is_not_rated_as_another(clerk):
    clerk.keys("1200")
    clerk.window.session.draft.of("electric")[0].choose("Home", "2M")
    clerk.window.session.refill()
    assert "Code 2M is no longer among the rates" in clerk.says()
    assert clerk.window.session.bill is None
