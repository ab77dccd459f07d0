"""An unfinished ordinance is kept whole. The frozen samples are never edited."""

import shutil
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage.ordinance_drafts import DraftFile, drafted
from bill_estimator.tariff.ordinance.draft import blank_draft
from bill_estimator.tariff.ordinance.drafting import Drafting
from tests.support import DPU, HOME_CHARGES, PRIVATE, RATES, SAMPLES, bill_of
from tests.tariff.ordinances import office, write_book

DRAFT = SAMPLES / "release-1.1" / "ordinance-draft.json"
BOOK = SAMPLES / "release-1.1" / "ordinance-book.toml"


@pytest.fixture
def file():
    found = DraftFile(DPU, None)
    found.path.parent.mkdir(parents=True)
    shutil.copy(DRAFT, found.path)
    return found


def check_rates(rates):
    charges = {**HOME_CHARGES, "rider_electric_storm_recovery_per_kwh": "0.002"}
    totals = [
        bill_of({"code": code, "kwh": 1200}, rates=rates, day="2026-09-15", charges=charges).total
        for code in ("2A", "2M")
    ]
    assert totals == [Decimal("187.63"), Decimal("177.19")]
    assert "2X" not in rates.by_code(DPU, date(2026, 9, 15))
    assert rates.schedule(DPU, "3A", date(2026, 9, 15)).edition.confirmed_through == date(2026, 8, 31)


def test_the_frozen_draft(file):
    draft = file.load()
    check_rates(Drafting(draft, RATES, draft.day).ordinance().applied_to(RATES))
    file.keep(draft)
    assert file.load() == draft


def test_the_frozen_book_of_version_2():
    write_book("sample.toml", BOOK.read_text(encoding="utf-8"))
    check_rates(office().rates)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_draft_saved_by_notepad_reads_the_same(file, encoding):
    draft = file.load()
    file.path.write_bytes(DRAFT.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert file.load() == draft


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 3', "a newer Bill Estimator saved it"),
        ('"withdrawn"', '"withdrawn', "damaged or cut short"),
        ('"withdrawn"', '"gone"', "gone is an unknown key"),
        (DPU, PRIVATE, "another ordinance's"),
    ],
)
def test_a_draft_that_cannot_be_read_is_named_and_not_overwritten(file, old, new, reason):
    text = DRAFT.read_text(encoding="utf-8").replace(old, new)
    file.path.write_text(text, encoding="utf-8")
    with pytest.raises(Refused, match=reason):
        file.load()
    file.keep(replace(blank_draft(RATES, DPU), title="Next"))
    assert text in [path.read_text(encoding="utf-8") for path in file.path.parent.iterdir()]


def test_each_ordinance_and_provider_has_a_draft_of_its_own(file):
    day = date(2025, 10, 1)
    DraftFile(DPU, day).keep(blank_draft(RATES, DPU, day))
    assert (set(drafted(DPU)), drafted(PRIVATE)) == ({None, day}, [])
    file.remove()
    assert (drafted(DPU), file.load()) == ([day], None)


def test_an_addition_that_no_longer_fits_is_named_and_can_be_taken_back(file):
    draft = file.load()
    saved = Drafting(draft, RATES, draft.day).ordinance().applied_to(RATES)
    with pytest.raises(Refused, match="There is a Code 2M already"):
        Drafting(draft, saved, draft.day).ordinance()
    assert not Drafting(Drafting(draft, saved, draft.day).taken_back("2M"), saved, draft.day).faults


def test_a_new_code_that_is_taken_back_leaves_its_figures_and_riders_too(file):
    draft = file.load()
    rest = Drafting(draft, RATES, draft.day).taken_back("2M")
    assert [key.partition("/")[0] for key in rest.figures] == ["2A", "2A"]
    assert [rider.codes for rider in rest.riders] == [("2A",), ()]
