"""What users stored with each release. The samples are never edited."""

import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.gui.state.draft import Draft
from bill_estimator.parsing.records import validate
from bill_estimator.rating.engine import rate
from bill_estimator.storage.estimates import open_estimate
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import Fee
from bill_estimator.storage.rates_folder.reading import folder as rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.backups import read_backup
from bill_estimator.storage.rates_folder.writing.changes import commit, read_log, undoing
from bill_estimator.storage.recovery import Recovery
from bill_estimator.storage.settings import Settings, load_settings
from tests.storage.share import MONTH, total
from tests.support import DPU, HOME, SAMPLES, bill_of

FROZEN, RELEASE_1_1 = SAMPLES / "version-1", SAMPLES / "release-1.1"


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


def check_office_of_1_1(office):
    assert total(office) == Decimal("40.00")
    assert office.rates.stored[MONTH]["heat_factor"] == Decimal("1.02")
    assert office.fees[DPU] == (Fee("Sample credit", -1, False), Fee("Sample deposit", 150, True))
    assert office.choices == {DPU: {"ordinance of 2027-01-01": "0123456789abcdef"}}


def test_a_1_1_folder_whose_last_save_was_cut_short():
    loaded = read_office(RELEASE_1_1 / "rates-mid-save")
    assert loaded.fetched.snapshot.record.unfinished
    assert not loaded.causes
    check_office_of_1_1(loaded.office)


def test_a_1_1_backup():
    check_office_of_1_1(load_office(read_backup(RELEASE_1_1 / "sample.rates-backup").files))


def test_a_1_1_last_good_copy_shows_what_a_folder_has_lost(tmp_path, monkeypatch):
    copy = shutil.copy(RELEASE_1_1 / "last-good.json", tmp_path)
    monkeypatch.setattr(rates_folder, "_copy_path", lambda _: Path(copy))
    (tmp_path / "rates/log").mkdir(parents=True)
    loaded = read_office(tmp_path / "rates")
    assert "An older copy of the folder" in loaded.trouble
    check_office_of_1_1(loaded.office)


def test_upgrading_a_pc_with_its_1_0_folder_and_copy_gives_no_warning(tmp_path, monkeypatch):
    copy = shutil.copy(FROZEN / "last-good.json", tmp_path)
    monkeypatch.setattr(rates_folder, "_copy_path", lambda _: Path(copy))
    loaded = read_office(FROZEN / "rates")
    assert (loaded.causes, loaded.office.rates.caution, loaded.fetched.is_untidy) == ({}, None, False)


def test_a_described_home_with_readings_answers_and_its_quote():
    saved = open_estimate(RELEASE_1_1 / "described.estimate")
    bill, (electric, gas, *_) = saved.quote.bill, saved.estimate.services
    assert (bill.total, bill.range.low, bill.range.high) == (Decimal("299.45"), 250, 370)
    assert (saved.estimate.home.people, electric.answers, gas.readings.dials) == (3, {"on_peak_kw": "4"}, "4")
    assert "90 ccf × factor térmico 1.032" in " ".join(
        as_text(bill_document(bill), translation("es")).split()
    )


def test_unsaved_typing_of_1_1(home):
    (home / "unsaved").mkdir(parents=True)
    shutil.copy(RELEASE_1_1 / "unsaved.json", home / "unsaved")
    recovery = Recovery()
    draft = validate(Draft, recovery.adopt())
    recovery.discard()
    assert (draft.is_whole, draft.home.size, draft.billed) == (True, "1800", {"gas": "130"})
    assert draft.of("gas")[0].readings.heat_factor == "1.032"


def test_a_motel_of_1_2_with_its_kind_and_its_quote():
    saved = open_estimate(SAMPLES / "release-1.2" / "motel.estimate")
    assert (saved.estimate.customer.kind, saved.quote.bill.total) == ("motel", Decimal("7079.25"))
    assert [each.code for each in saved.estimate.services] == ["2C", "3B", "4D", "5I"]
    assert "$7,079.25" in as_text(bill_document(saved.quote.bill), translation("es"))


def test_a_described_home_of_1_2_is_quoted_with_its_seasons():
    bill = open_estimate(SAMPLES / "release-1.2" / "described.estimate").quote.bill
    assert "An average month would be about $271" in " ".join(as_text(bill_document(bill)).split())
