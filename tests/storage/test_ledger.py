"""What the folder should hold, by its log, and what counts as lost against that. Every figure is made up."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from bill_estimator.storage.rates_folder.contents.values import Place, values_of
from bill_estimator.storage.rates_folder.reading.last_good import LastGood, keep_copy, read_copy
from bill_estimator.storage.rates_folder.reading.ledger import Ledger, LogEntry, ledger_from, read_entries
from bill_estimator.storage.rates_folder.reading.losses import audit
from bill_estimator.storage.rates_folder.reading.record import FolderRecord
from bill_estimator.storage.rates_folder.reading.snapshot import Snapshot
from tests.storage.share import book

CHARGES, NAME = "current-charges.toml", "books/gas.toml"
DIMP, NOON = Place(CHARGES, "2027-01", "dimp"), datetime(2027, 1, 5, 12, tzinfo=UTC)
GAS, TWO_SHEETS = book("gas", 10), book("gas", 10, codes=["3A", "3B"])


def after(*steps, found=None):
    """The later an entry's name, the earlier its PC's clock says that it was made."""
    entries = {str(at): LogEntry({DIMP: step}, NOON - timedelta(at)) for at, step in enumerate(steps)}
    return Ledger().after(entries, {DIMP: found} if found else {})


@pytest.mark.parametrize(
    ("steps", "found", "end"),
    [
        ([(None, "1"), ("1", "2")], "9", "2"),
        ([("1", "2"), (None, "1")], "9", "2"),
        ([("2", "3"), ("1", "2"), (None, "1")], None, "3"),
        ([("1", None), (None, "1")], "9", None),
        ([("1", "2"), (None, "1")], "1", "1"),
    ],
)
def test_a_value_ends_where_its_changes_lead_in_whatever_order_they_are_named(steps, found, end):
    ledger = after(*steps, found=found)
    assert (ledger.values.get(DIMP), ledger.latest) == (end, NOON)


def test_a_ledger_reads_back_whole_and_takes_in_no_entry_twice():
    ledger = after((None, "1"), ("1", "2"))
    assert [ledger.has_replaced(DIMP, value) for value in "12"] == [True, False]
    assert ledger.after({"0": LogEntry({DIMP: ("2", "3")}, NOON)}, {}) == ledger
    for each in (ledger, Ledger()):
        assert ledger_from(json.loads(json.dumps(each.as_json()))) == each


@pytest.mark.parametrize(
    ("version", "edit", "is_read"),
    [
        (1, {"file": NAME}, True),
        (1, {"file": CHARGES, "key": "dimp"}, True),
        (2, {"file": NAME}, False),
        (1, {"file": CHARGES}, False),
        (1, {"file": NAME, "key": "dimp"}, False),
        (1, {"file": "notes.txt"}, False),
        (1, {"file": NAME, "new": 3}, False),
    ],
)
def test_a_damaged_or_later_entry_is_passed_over(tmp_path, version, edit, is_read):
    (tmp_path / "a.json").write_text(json.dumps({"version": version, "edits": [edit], "time": str(NOON)}))
    assert bool(read_entries(tmp_path, ["a.json"])) == is_read


@pytest.mark.parametrize("day", [NOON.date(), None])
def test_the_last_good_copy_reads_back_whole(tmp_path, day):
    keep_copy(
        path := tmp_path / "copy.json", copy := LastGood({NAME: GAS}, day, after((None, "1")), "digest")
    )
    assert read_copy(path) == copy
    keep_copy(path, LastGood())
    assert read_copy(path) == LastGood(ledger=Ledger())


@pytest.mark.parametrize(
    ("recorded", "found", "cause"),
    [
        (TWO_SHEETS, {NAME: GAS, "books/b.toml": book("gas", 10, codes=["3B"])}, None),
        (
            TWO_SHEETS,
            {NAME: GAS, "books/b.toml": book("gas", 10, 2028, ["3B"])},
            "it has lost the sheet for 3B",
        ),
        (TWO_SHEETS, {"books/renamed.toml": GAS}, "it has lost the sheet for 3B"),
        (GAS, {"books/renamed.toml": GAS.replace("Made-up", "Retitled")}, None),
        (GAS, {"books/gas (1).toml": GAS}, None),
        (GAS, {"books/later.toml": book("gas", 10, 2028)}, "it is missing"),
        (GAS, {"books/other.toml": "[["}, "it is missing"),
        (f"{GAS}# A comment", {NAME: GAS}, None),
        (
            book("gas", 10, codes=["3A", "rider_gas_storm_aid"]),
            {NAME: GAS},
            "it has lost the sheet for the rider “storm aid”",
        ),
    ],
    ids=range(9),
)
def test_a_book_may_be_split_renamed_or_retitled_by_hand_but_may_lose_no_sheet(recorded, found, cause):
    snapshot = Snapshot(Path(), files=found, record=FolderRecord(Ledger(values_of({NAME: recorded}))))
    assert [loss.cause for loss in audit(snapshot, None).lost] == ([cause] if cause else [])


def table(**values):
    return {
        CHARGES: "version = 1\n[2027-01]\n" + "".join(f'{key} = "{each}"\n' for key, each in values.items())
    }


def lost(found):
    return {loss.place.key: loss.expected for loss in found.lost}


@pytest.fixture
def logged(tmp_path):
    """Gives a reading of a folder whose entry `a` set gas supply to 1, and whose record has `recorded`."""
    edits = [{"file": CHARGES, "section": "2027-01", "key": "gas_supply", "new": "1"}]
    (tmp_path / "log").mkdir()
    (tmp_path / "log/a").write_text(json.dumps({"version": 1, "edits": edits, "time": str(NOON)}))

    def snapshot(files, recorded, log, **others):
        record = FolderRecord(Ledger(values_of(recorded), frozenset(log)))
        return Snapshot(tmp_path, files=files, record=record, log=set(log), **others)

    return snapshot


@pytest.mark.parametrize(("own_log", "expected"), [("a", "3"), ("", "2")], ids=["kept up", "was away"])
def test_a_lost_value_is_what_the_later_of_the_pc_and_the_record_saw(logged, own_log, expected):
    seen = Ledger(values_of(table(dimp=3)), frozenset(own_log))
    found = audit(logged(table(gas_supply=1), table(gas_supply=1, dimp=2), "a"), seen)
    assert (lost(found), found.read_all) == ({"dimp": expected}, True)


@pytest.mark.parametrize(("log", "expected"), [("a", {"dimp": "3"}), ("ab", {})])
def test_a_pc_that_cannot_read_all_that_it_missed_goes_by_the_record(logged, log, expected):
    found = audit(logged(table(gas_supply=1), table(gas_supply=1), log), Ledger(values_of(table(dimp=3))))
    assert (lost(found), found.read_all) == (expected, log == "a")


def test_a_folder_that_lacks_only_entries_is_not_called_older(logged):
    seen = Ledger(values_of(files := table(gas_supply=1)), frozenset("ab"))
    assert not audit(logged(files, files, "a"), seen).is_older


@pytest.mark.parametrize(("value", "log"), [(1, {"a"}), (2, set())])
def test_an_entry_that_was_never_put_in_place_counts_only_if_its_value_is_live(logged, value, log):
    assert audit(logged(table(gas_supply=value), {}, "", staged={"a"}), None).ledger.log == log
