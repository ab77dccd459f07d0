"""Which files belong in a rates folder, and how much each stored file may hold."""

import json

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage.export_layouts import MOST_LAYOUTS, load_layouts, remember_layout
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.values import is_office_file, is_well_formed, values_of
from bill_estimator.storage.rates_folder.reading.record import FLAG, Unfinished, flag_text, parse_flag
from bill_estimator.storage.rates_folder.writing.backups import read_backup
from bill_estimator.storage.rates_folder.writing.changes import Change, Edit, check, commit
from bill_estimator.tariff.book import MAX_BOOK_BYTES
from tests.support import DPU

CHARGES = "current-charges.toml"


def padded(size):
    return "version = 1\n#".ljust(size)


@pytest.mark.parametrize(
    "name", ["a.toml", "log/a.toml", "books/a.txt", "books/~a.toml", "books/.a.toml", "books/a\t.toml"]
)
def test_what_is_no_file_of_the_folder(name):
    assert (is_office_file(name), is_office_file("books/a b.toml")) == (False, True)


@pytest.mark.parametrize(
    "edit", [Edit(FLAG, new=""), Edit(CHARGES, new=""), Edit("books/a.toml", key="a", new="")], ids=range(3)
)
def test_a_change_is_to_a_whole_book_or_to_one_value_of_a_table(folder, edit):
    with pytest.raises(Refused, match="not a file of the rates folder"):
        commit(folder, Change("Odd", (edit,), ()))


@pytest.mark.parametrize(("before", "after"), [("books/a.toml", "books/b.toml"), ("../a.toml", "../a.toml")])
def test_a_damaged_note_of_a_save_is_not_acted_on(before, after):
    sound = Unfinished("entry", {CHARGES: None}, {CHARGES: ""})
    damaged = Unfinished("entry", {CHARGES: "", before: ""}, {CHARGES: "", after: ""})
    assert [parse_flag(flag_text(each)) for each in (sound, damaged)] == [sound, None]


@pytest.mark.parametrize(
    ("text", "is_sound", "values"),
    [("a = 1\nb = ' '", True, ["1"]), ("a = 1\nb = [2]", False, ["1"]), ("a = ", False, [])],
)
def test_a_table_holds_single_values(text, is_sound, values):
    text = f"version = 1\n[section]\n{text}"
    assert (is_well_formed(CHARGES, text), list(values_of({CHARGES: text}).values())) == (is_sound, values)


def test_the_limit_on_fees():
    def faults(count):
        lines = "".join(f'{at} = "1 monthly"\n' for at in range(count))
        return load_office({"fees.toml": f"version = 1\n[{DPU}]\n{lines}"}).faults

    assert not faults(200)
    assert "limit of 200" in faults(201)["fees.toml"][0]


def test_no_file_is_saved_too_large_to_be_read():
    check({CHARGES: padded(MAX_BOOK_BYTES)})
    with pytest.raises(Refused, match="would pass the limit of 1 MB"):
        check({CHARGES: padded(MAX_BOOK_BYTES + 1)})


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({CHARGES: padded(MAX_BOOK_BYTES + 1)}, "larger than the limit of 1 MB"),
        ({CHARGES: padded(MAX_BOOK_BYTES), FLAG: ""}, "_unsettled.toml” is not a file"),
        (dict.fromkeys(map(str, range(501)), ""), "limit of 500 files"),
        (dict.fromkeys(map(str, range(500)), ""), "“0” is not a file"),
    ],
    ids=range(4),
)
def test_the_limits_of_a_backup(tmp_path, files, cause):
    (path := tmp_path / "a").write_text(json.dumps({"version": 1, "made_on": "2027-01-01", "files": files}))
    with pytest.raises(Refused, match=cause):
        read_backup(path)


def test_the_layout_that_was_used_longest_ago_is_forgotten_with_its_own_answers(home):
    remember_layout("oldest", {0: "code"}, DPU, {("code", "RES"): "2A", ("unit", "gas"): "ccf"})
    data = json.loads((path := home / "export-layouts.json").read_text())
    data["layouts"] |= {str(at): {} for at in range(MOST_LAYOUTS - 1)}
    path.write_text(json.dumps(data))
    assert len(load_layouts()[0].answers_for(DPU, "oldest")) == 2
    remember_layout("newest", {})
    known, _ = load_layouts()
    assert (len(known.layouts), known.answers_for(DPU, "oldest")) == (MOST_LAYOUTS, {("code", "RES"): "2A"})
