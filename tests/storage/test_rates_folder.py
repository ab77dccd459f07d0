import errno
import getpass
import os
import shutil
import tempfile
import threading
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage.rates_folder.reading import folder as rates_folder
from bill_estimator.storage.rates_folder.reading.folder import (
    fetch,
    fetch_patiently,
    read_office,
    settle,
    why_read_only,
)
from bill_estimator.storage.rates_folder.writing.changes import Change, Edit, commit, read_log, undoing
from bill_estimator.storage.rates_folder.writing.cut_short import save_cut_short
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from tests.support import HOME, bill_of, notices, python

NOVEMBER = date(2025, 11, 1)

SAVER = """
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path
from bill_estimator.storage.rates_folder.writing.changes import commit
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from bill_estimator.storage.rates_folder.reading.folder import read_office

folder, name = Path(sys.argv[1]), sys.argv[2]
office = read_office(folder).office
print("ready", flush=True)
sys.stdin.readline()
{before}
for month in {months}:
    commit(folder, set_months(office, {{date(2025, month, 1): {{name: Decimal("0.5")}}}}))
"""

DIE_AT = """
import os
os.fsync = lambda _: None
def dying(real, calls=[]):
    def call(*arguments):
        target = Path(arguments[-1])
        if folder in target.parents and not target.name.startswith("."):
            calls.append(target)
        if len(calls) == {step}:
            os._exit(9)
        return real(*arguments)
    return call
os.replace, os.unlink = dying(os.replace), dying(os.unlink)
"""


@pytest.fixture
def share(tmp_path):
    folder = tmp_path / "share"
    folder.mkdir()
    store(folder, supply_small="0.095")
    read_office(folder)
    return folder


def store(folder, office=None, **values):
    office = office or read_office(folder).office
    commit(folder, set_months(office, {NOVEMBER: {name: Decimal(value) for name, value in values.items()}}))


def stored(folder):
    return {name: str(value) for name, value in read_office(folder).office.rates.stored[NOVEMBER].items()}


def test_a_change_is_logged_with_the_account_the_time_and_both_values(share):
    store(share, supply_small="0.1")
    change = read_log(share)[0]
    assert (change.account, change.summary) == (getpass.getuser(), "Current charges for November 2025")
    assert change.time.astimezone().date() == date.today()
    assert (change.details[0].old, change.details[0].new) == ("$0.095 per kWh", "$0.10 per kWh")


def test_undo_restores_only_its_own_values(share):
    store(share, supply_small="0.1")
    store(share, dimp="0.02")
    commit(share, undoing(read_log(share)[1]))
    assert stored(share) == {"supply_small": "0.095", "dimp": "0.02"}
    assert read_log(share)[0].summary.startswith("Undo:")


def test_a_value_changed_meanwhile_is_never_overwritten_unseen(share):
    seen = read_office(share).office
    store(share, supply_small="0.1")
    with pytest.raises(Refused, match="changed since"):
        store(share, seen, supply_small="0.2")
    with pytest.raises(Refused, match="changed since"):
        commit(share, undoing(read_log(share)[1]))
    assert stored(share) == {"supply_small": "0.1"}


def test_an_edited_log_cannot_reach_outside_the_folder(share):
    with pytest.raises(Refused, match="not a file of the rates folder"):
        commit(share, Change("x", (Edit("books/../../elsewhere.toml", new="x"),), ()))


def test_the_offices_own_comments_are_kept(share):
    path = share / "current-charges.toml"
    path.write_text(f"# From the November memo\n{path.read_text()}")
    store(share, dimp="0.02")
    assert "# From the November memo" in path.read_text()


def test_two_processes_saving_at_once_lose_nothing(share):
    script = SAVER.format(before="", months=range(1, 11))
    with (
        python("-c", script, share, "dimp", wait=False) as one,
        python("-c", script, share, "gas_supply", wait=False) as two,
    ):
        assert [each.stdout.readline() for each in (one, two)] == ["ready\n"] * 2
        for each in (one, two):
            each.stdin.close()
    assert (one.returncode, two.returncode) == (0, 0)
    months = read_office(share).office.rates.stored
    assert all(months[date(2025, month, 1)].keys() == {"dimp", "gas_supply"} for month in range(1, 11))
    assert len(read_log(share)) == 21


@pytest.mark.parametrize(("step", "left"), [(1, "0.095"), (4, "0.095"), (5, "0.095"), (6, "0.5")])
def test_a_process_killed_while_saving_has_saved_all_or_nothing(share, step, left):
    script = SAVER.format(before=DIE_AT.format(step=step), months=[11])
    with python("-c", script, share, "supply_small", wait=False) as process:
        process.communicate("go\n")
    assert process.returncode == 9
    assert not read_office(share).trouble
    assert stored(share) == {"supply_small": left}
    assert len(read_log(share)) == (1 if left == "0.095" else 2)
    assert save_cut_short(share, fetch(share)) == (
        "" if left == "0.5" else "Current charges for November 2025"
    )
    store(share, dimp="0.02")  # and its lock has died with it


@pytest.mark.skipif(os.name != "posix", reason="sets POSIX permissions")
def test_the_folders_permissions_decide_who_may_edit(share):
    change = set_months(read_office(share).office, {NOVEMBER: {"dimp": Decimal(1)}})
    assert not why_read_only(share)
    with tempfile.TemporaryDirectory() as name:
        folder, account = shutil.copytree(share, Path(name), dirs_exist_ok=True), os.geteuid()
        folder.chmod(0o555)
        os.seteuid(account or 65534)  # permissions do not bind root
        try:
            assert fetch_patiently(folder).files
            assert "no permission" in why_read_only(folder)
            with pytest.raises(Refused, match="do not have permission"):
                commit(folder, change)
        finally:
            os.seteuid(account)
            folder.chmod(0o755)


def test_a_full_disk_changes_nothing(share, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = sorted(share.rglob("*"))
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Refused, match="no space left"):
        store(share, supply_small="0.1")
    assert stored(share) == {"supply_small": "0.095"}
    assert sorted(share.rglob("*")) == before


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (shutil.rmtree, "no such file or folder"),
        (lambda share: (shutil.rmtree(share), share.mkdir()), "it is empty"),
        (
            lambda share: (share / "current-charges.toml").write_text("version = 1\n[2025-11\n"),
            "not valid TOML",
        ),
        (lambda share: (share / "current-charges.toml").write_text(""), "version is missing"),
        (lambda share: (share / "current-charges.toml").write_text("version = 2"), "newer Bill Estimator"),
        (lambda share: (share / "current-charges.toml").write_bytes(b"\x81\x00\x01" * 99), "not a text file"),
        (
            lambda share: (share / "current-charges.toml").write_text('version = 1\n[2025-11]\ndimp = "x"'),
            "dimp",
        ),
    ],
)
def test_the_last_good_copy_stands_in_and_the_bill_says_so(share, damage, cause):
    damage(share)
    reading = read_office(share)
    bill = bill_of(HOME[0], rates=reading.office.rates)
    assert cause in reading.trouble
    assert bill.total == Decimal("182.79")
    assert "last good copy" in notices(bill, "rates_unavailable")[0]


def test_a_share_that_hangs_is_not_waited_for(share, monkeypatch):
    answer = threading.Event()
    monkeypatch.setattr(rates_folder, "fetch", lambda _: answer.wait())
    reading = settle(share, fetch_patiently(share, 0.01))
    answer.set()
    assert "not answering" in reading.trouble
    assert reading.office.rates.stored[NOVEMBER] == {"supply_small": Decimal("0.095")}


def test_one_broken_book_does_not_hold_back_the_months_charges(share):
    (share / "books").mkdir()
    (share / "books/next.toml").write_text("version = 1\nnonsense")
    store(share, dimp="0.02")
    assert "next.toml" in read_office(share).trouble
    assert stored(share) == {"supply_small": "0.095", "dimp": "0.02"}


def test_a_broken_file_is_never_saved_over(share):
    seen = read_office(share).office
    (share / "current-charges.toml").write_text("half a file")
    with pytest.raises(Refused, match="must be mended first"):
        store(share, seen, dimp="0.02")
    assert (share / "current-charges.toml").read_text() == "half a file"


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"18.50", b"19.50")]
)
def test_a_damaged_cache_is_made_again(share, home, damage):
    cache = home / "checked-rates.cache"
    cache.write_bytes(damage(cache.read_bytes()))
    assert bill_of(HOME[0], rates=read_office(share).office.rates).total == Decimal("182.79")
