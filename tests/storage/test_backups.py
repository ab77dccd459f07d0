import json
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage.rates_folder.writing import repairs
from bill_estimator.storage.rates_folder.writing.backups import read_backup, write_backup
from bill_estimator.storage.rates_folder.writing.changes import read_log, undoing
from bill_estimator.storage.rates_folder.writing.moving import taking_along
from tests.storage.share import MONTH, Pc, book_name, total


@pytest.fixture
def backup(supervisor, tmp_path):
    write_backup(path := tmp_path / "a.rates-backup", supervisor.read().office)
    return path


def test_a_restored_backup_stays_restored_and_can_be_undone(folder, supervisor, counter, backup):
    supervisor.enact(gas="15")
    supervisor.enact(2028, gas="16")
    supervisor.store(supply_small="0.2", heat_factor="1.02")
    later = counter.read().office.rates
    supervisor.mend(repairs.restore, read_backup(backup))
    restoring = read_log(folder)[0]
    supervisor.store(dimp="0.03")
    loaded = counter.read()
    assert (loaded.trouble, total(loaded.office), len(loaded.office.rates.own)) == ("", Decimal("40.00"), 2)
    assert "heat_factor" not in loaded.office.rates.stored[MONTH]
    supervisor.store(dimp="0.02")
    supervisor.commit(undoing(restoring))
    assert counter.read().office.rates == later


def test_a_backup_mends_a_damaged_folder_and_fills_a_new_one(folder, supervisor, backup, tmp_path):
    (folder / book_name("gas")).write_text("[[")
    (tmp_path / "new").mkdir()
    for pc in (supervisor, Pc(tmp_path / "new", "other")):
        pc.mend(repairs.restore, read_backup(backup))
        assert (pc.read().trouble, total(pc.read().office)) == ("", Decimal("40.00"))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"version": 2}, "newer Bill Estimator"),
        ({"files": {"books/../../a.toml": ""}}, "not a file of the rates folder"),
        ({"files": {"books/..\\..\\a.toml": ""}}, "not a file of the rates folder"),
        ({"files": {"current-charges.toml": "[2027"}}, "current-charges.toml: it is not valid TOML"),
        ({"files": []}, "files must be a group"),
        ({"made_on": "soon"}, "made_on"),
    ],
)
def test_a_bad_backup_is_refused_with_the_cause(backup, changes, cause):
    backup.write_text(json.dumps(json.loads(backup.read_text()) | changes))
    with pytest.raises(Refused, match=cause):
        read_backup(backup)


def test_a_backup_that_is_cut_short_is_refused(backup):
    backup.write_bytes(backup.read_bytes()[:-40])
    with pytest.raises(Refused, match="damaged or cut short"):
        read_backup(backup)


def test_taking_rates_along_replaces_nothing_that_is_there(folder, supervisor, tmp_path):
    (tmp_path / "other").mkdir()
    there = Pc(tmp_path / "other", "other")
    there.store(supply_small="0.2")
    there.enact(electric="25")
    change, left = taking_along(supervisor.read().office, folder, there.folder)
    there.commit(change)
    rates = there.read().office.rates
    assert rates.stored[MONTH] == {"supply_small": Decimal("0.2"), "dimp": Decimal("0.02")}
    assert (list(rates.own), left) == ([book_name("electric")], 3)
