"""What users stored with version 1 of each format. The samples are never edited."""

import shutil
from datetime import date
from decimal import Decimal

from bill_estimator.document.bill_printout import bill_document
from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.gui.state.draft import Draft
from bill_estimator.parsing.records import validate
from bill_estimator.rating.engine import rate
from bill_estimator.storage import rates_folder
from bill_estimator.storage.changes import commit, read_log, undoing
from bill_estimator.storage.estimates import open_estimate
from bill_estimator.storage.rates_folder import read_office
from bill_estimator.storage.recovery import Recovery
from bill_estimator.storage.settings import Settings, load_settings
from tests.support import DPU, HOME, SAMPLES, bill_of

FROZEN = SAMPLES / "version-1"


def check_office(office):
    assert bill_of(*HOME, rates=office.rates).total == Decimal("302.01")
    assert bill_of({"code": "2A", "kwh": 0}, rates=office.rates, day="2027-01-01").total == Decimal("20.00")
    assert office.rates.confirmations == {DPU: {"Ordinance 2025-12": date(2026, 12, 31)}}
    assert office.letterhead(DPU).address == "1 Sample Street\nSample City"
    assert office.letterhead(DPU).logo.startswith(b"iVBOR")
    assert office.starting_points[DPU]["Sample shop"].services[0].code == "2C"


def test_an_estimate_with_its_quote():
    saved = open_estimate(FROZEN / "quoted.estimate")
    assert (saved.quote.quoted_on, saved.quote.bill.total) == (date(2026, 12, 20), Decimal("6382.97"))
    assert saved.quote.agrees_with(rate(saved.estimate, read_office(FROZEN / "rates").office.rates))
    assert saved.estimate.services[0].year["kwh"][0] == "60000"
    assert "197.56, rounded to 198 kW" in as_text(bill_document(saved.quote.bill))
    assert "197.56, redondeado a 198 kW" in as_text(bill_document(saved.quote.bill), translation("es"))


def test_a_rates_folder_whose_whole_log_can_still_be_undone(tmp_path):
    folder = shutil.copytree(FROZEN / "rates", tmp_path / "rates")
    check_office(read_office(folder).office)
    changes = read_log(folder)
    assert [change.account for change in changes] == ["supervisor"] * 5
    for change in changes:
        commit(folder, undoing(change))
    assert not bill_of(*HOME, rates=read_office(folder).office.rates).complete


def test_a_last_good_copy(tmp_path, monkeypatch):
    monkeypatch.setattr(rates_folder, "_copy_path", lambda _: FROZEN / "last-good.json")
    check_office(read_office(tmp_path / "missing").office)


def test_settings(home):
    home.mkdir()
    shutil.copy(FROZEN / "settings.json", home)
    assert load_settings() == (
        Settings(DPU, "dark", r"\\server\share\rates", (r"C:\Estimates\Sample.estimate",)),
        "",
    )


def test_unsaved_typing(home):
    (home / "unsaved").mkdir(parents=True)
    shutil.copy(FROZEN / "unsaved.json", home / "unsaved")
    recovery = Recovery()
    draft = validate(Draft, recovery.adopt())
    recovery.discard()
    assert (draft.is_whole, draft.name, draft.of("gas")[0].values["therms"]) == (
        True,
        "Sample Customer",
        "4,5",
    )
