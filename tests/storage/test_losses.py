"""What goes missing is warned of until a supervisor puts it back or accepts it. Hand edits are left alone."""

import json
import shutil
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.phrases import long_date
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import NO_ANSWER, read_office, why_read_only
from bill_estimator.storage.rates_folder.writing import repairs
from bill_estimator.storage.rates_folder.writing.changes import read_log, undoing
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from tests.storage.share import (
    MONTH,
    SERVICES,
    Pc,
    book,
    book_name,
    ordinance,
    read_as_1_0,
    save_as_1_0,
    total,
)
from tests.support import SAMPLES, bill_of, notices, python, store_charges, write_estimate

CHARGES, ELECTRIC, GAS = "current-charges.toml", book_name("electric"), book_name("gas")
SAVED = Decimal("40.00")


def cut(path, lines):
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-lines]))


def rewrite(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def warning(pc):
    """The strip's text, which the bill must back with a notice of its own."""
    loaded = pc.read()
    bill = bill_of(*SERVICES, rates=loaded.office.rates, day=MONTH.isoformat())
    assert bool(notices(bill, "rates_unavailable")) == bool(loaded.trouble)
    return loaded.trouble


LOSSES = {
    "a book": (lambda folder: (folder / GAS).unlink(), "2027-gas.toml: it is missing"),
    "all books": (lambda folder: shutil.rmtree(folder / "books"), "(and 1 more): it is missing"),
    "the charges": (lambda folder: (folder / CHARGES).unlink(), f"{CHARGES}: it is missing"),
    "a line": (lambda folder: cut(folder / CHARGES, 1), "values are missing"),
    "all but the version": (
        lambda folder: (folder / CHARGES).write_text("version = 1"),
        "values are missing",
    ),
    "a blanked value": (lambda folder: rewrite(folder / CHARGES, '"0.1"', '""'), "values are missing"),
    "a book's last charge": (lambda folder: cut(folder / ELECTRIC, 5), "it is cut short"),
    "a sheet": (lambda folder: rewrite(folder / GAS, '"3A"', '"3B"'), "lost the sheet for 3A"),
}
DAMAGE = {
    "emptied": (lambda folder: (folder / CHARGES).write_text(""), "version is missing"),
    "garbled": (lambda folder: (folder / GAS).write_bytes(b"\x81\x00\x01" * 99), "not a text file"),
    "nested": (lambda folder: (folder / CHARGES).write_text(f"version = 1\n[{'a.' * 500}b]"), "nested"),
    "mistyped": (
        lambda folder: rewrite(folder / GAS, "rate = 10", "rat = 11"),
        "2027-gas.toml: line 14, code 3A",
    ),
}


@pytest.mark.parametrize("name", {**LOSSES, **DAMAGE})
def test_a_loss_is_told_on_every_pc_until_it_is_put_back(folder, supervisor, counter, new_pc, name):
    lose, cause = {**LOSSES, **DAMAGE}[name]
    saved = counter.read().office.rates
    lose(folder)
    for pc in (counter, counter, new_pc):
        assert cause in warning(pc)
        assert total(pc.read().office) == SAVED
    new_pc.forget().mend(repairs.put_back)
    assert read_log(folder)[0].summary == "Put back the last good copy"
    assert not warning(counter)
    assert counter.read().office.rates == saved
    assert total(read_as_1_0(folder)) == SAVED


@pytest.mark.parametrize("name", LOSSES)
def test_accepting_a_loss_ends_the_warning_everywhere_and_can_be_undone(folder, supervisor, counter, name):
    saved = counter.read().office.rates
    LOSSES[name][0](folder)
    assert warning(counter)
    supervisor.mend(repairs.accept)
    assert not warning(counter)
    assert counter.read().office.rates == read_as_1_0(folder).rates != saved
    supervisor.commit(undoing(read_log(folder)[0]))
    assert counter.read().office.rates == saved


def test_a_save_neither_puts_a_loss_back_nor_accepts_it(folder, supervisor, new_pc):
    (folder / GAS).unlink()
    supervisor.store(dimp="0.03")
    assert not (folder / GAS).exists()
    assert "it is missing" in warning(new_pc)
    with pytest.raises(Refused, match="mended first"):
        supervisor.enact(2028, electric="30")


def test_a_repair_keeps_what_it_replaces_and_the_offices_comments(folder, supervisor):
    rewrite(folder / CHARGES, "version", "# From the memo\nversion")
    supervisor.read()
    (folder / CHARGES).write_text("half a file")
    supervisor.mend(repairs.put_back)
    assert "# From the memo" in (folder / CHARGES).read_text()
    assert [path.read_text() for path in (folder / "set-aside").iterdir()] == ["half a file"]


def test_a_damaged_table_that_never_held_a_value_is_emptied_and_not_removed(folder, supervisor):
    (folder / "letterhead.toml").write_text("half a file")
    supervisor.mend(repairs.put_back)
    assert (folder / "letterhead.toml").read_text() == "version = 1\n"


def test_a_folder_that_did_not_answer_must_be_looked_at_again(folder, supervisor):
    with supervisor.at(), pytest.raises(Refused, match="has just changed"):
        repairs.put_back(folder, NO_ANSWER)


def test_only_the_loss_that_was_shown_is_accepted(folder, supervisor):
    (folder / GAS).unlink()
    shown = supervisor.read().fetched
    (folder / ELECTRIC).unlink()
    with supervisor.at(), pytest.raises(Refused, match="has just changed"):
        repairs.accept(folder, shown)


@pytest.mark.parametrize("name", [CHARGES, "record.json"])
def test_a_newer_releases_file_is_never_repaired_away(folder, supervisor, name):
    rewrite(folder / name, *(("version = 1", "version = 9") if name == CHARGES else ('n": 1', 'n": 9')))
    assert "newer Bill Estimator" in warning(supervisor)
    with pytest.raises(Refused, match="newer Bill Estimator"):
        supervisor.mend(repairs.put_back)


def test_an_emptied_folder_takes_no_save_and_is_filled_from_this_pc(folder, supervisor, new_pc):
    shutil.rmtree(folder)
    folder.mkdir()
    assert "could not be read" in str(supervisor.read().office.rates.caution)
    with pytest.raises(Refused, match="it is empty, and was not before"):
        supervisor.store(heat_factor="1.02")
    supervisor.mend(repairs.put_back)
    assert (warning(new_pc), total(new_pc.read().office)) == ("", SAVED)


@pytest.mark.parametrize("is_whole", [True, False], ids=["in its place", "copied over it"])
@pytest.mark.parametrize(("repair", "left"), [(repairs.accept, SAVED), (repairs.put_back, Decimal("55.00"))])
def test_an_older_folder_waits_for_a_supervisor(
    folder, supervisor, counter, tmp_path, is_whole, repair, left
):
    older = shutil.copytree(folder, tmp_path / "older")
    supervisor.store(supply_small="0.2")
    supervisor.enact(gas="15")
    counter.read()
    if is_whole:
        shutil.rmtree(folder)
    shutil.copytree(older, folder, dirs_exist_ok=True)
    supervisor.store(heat_factor="1.02")
    assert "gone back" in warning(counter)
    assert (folder / GAS).read_text() == (older / GAS).read_text()
    supervisor.mend(repair)
    assert (warning(counter), total(counter.read().office)) == ("", left)


def test_an_older_folder_is_named_as_such(folder, supervisor, tmp_path):
    older = shutil.copytree(folder, tmp_path / "older")
    supervisor.enact(2028, gas="15")
    shutil.rmtree(folder)
    older.rename(folder)
    assert "An older copy of the folder may have been put back" in warning(supervisor)


@pytest.mark.parametrize(
    ("by_hand", "amount"),
    [
        (lambda folder: rewrite(folder / CHARGES, '"0.1"', "0.15"), "45.00"),
        (lambda folder: rewrite(folder / GAS, "rate = 10", "rate = 12"), "42.00"),
        (lambda folder: rewrite(folder / GAS, "Service charge", "Basic charge"), "40.00"),
        (lambda folder: rewrite(folder / GAS, "2027-01-01", "2026-12-01"), "40.00"),
        (lambda folder: (folder / GAS).rename(folder / "books/Gas rates.TOML"), "40.00"),
        (lambda folder: (folder / "books/Ours.toml").write_text(book("gas", 9, 2028)), "40.00"),
        (lambda folder: (folder / "books/Copy of gas.toml").write_text(book("gas", 9, 2028)), "40.00"),
        (lambda folder: shutil.copy(folder / CHARGES, folder / f"Copy of {CHARGES}"), "40.00"),
        (lambda folder: shutil.rmtree(folder / "log"), "40.00"),
        (lambda folder: (folder / "record.json").write_text('{"version": 1, "val'), "40.00"),
    ],
)
def test_a_hand_edit_is_used_with_no_warning(folder, supervisor, counter, new_pc, by_hand, amount):
    by_hand(folder)
    for _ in range(2):
        for pc in (counter, new_pc.forget()):
            assert (warning(pc), total(pc.read().office)) == ("", Decimal(amount))
        supervisor.store(gas_supply="0.8")


def test_a_book_added_by_hand_is_missed_too(folder, supervisor, counter, new_pc):
    (ours := folder / "books/ours.toml").write_text(book("gas", 9, 2028))
    counter.read()
    ours.unlink()
    supervisor.store(dimp="0.03")
    assert "ours.toml: it is missing" in warning(counter)
    supervisor.mend(repairs.accept)
    assert not warning(counter)
    ours.write_text(book("gas", 9, 2028))
    supervisor.store(dimp="0.04")
    ours.unlink()
    assert "ours.toml: it is missing" in warning(new_pc)


@pytest.mark.parametrize("stray", ["Copy of 2027-gas.toml", "2027-gas - Copy.toml", "0.toml"])
def test_a_stray_is_named_left_out_and_set_aside(folder, supervisor, new_pc, stray):
    (folder / "books" / stray).write_text(book("gas", 99))
    assert f"{stray}: it is a stray" in warning(new_pc)
    assert total(new_pc.read().office) == SAVED
    supervisor.mend(repairs.put_back)
    assert (warning(new_pc), read_log(folder)[0].summary) == ("", "Set a stray aside")
    assert [path.read_text() for path in (folder / "set-aside").iterdir()] == [book("gas", 99)]


def test_a_stray_does_not_pass_for_a_book_that_is_gone(folder, supervisor):
    (folder / "books/Copy of 2027-gas.toml").write_text(book("gas", 99))
    (folder / GAS).unlink()
    assert supervisor.read().causes[GAS] == ["it is missing"]
    assert total(supervisor.read().office) == SAVED


@pytest.mark.parametrize(
    ("lose", "cause", "caution"),
    [
        ("the charges", f"{CHARGES}: it is missing.", "Some of the office's rates have gone missing, so"),
        ("emptied", f"{CHARGES}: version is missing.", "The office's rates could not be read, so"),
    ],
)
def test_the_whole_wording_of_a_loss_and_of_damage(folder, counter, lose, cause, caution):
    {**LOSSES, **DAMAGE}[lose][0](folder)
    loaded, day = counter.read(), long_date(date.today())
    assert loaded.trouble == f"Could not use {folder / cause} The last good copy, from {day}, is in use."
    assert str(loaded.office.rates.caution) == f"{caution} the last good copy, from {day}, is used."
    assert not loaded.has_only_strays


def test_a_stray_beside_a_loss_or_damage_is_not_the_only_trouble(folder, counter):
    (folder / "books/Copy of 2027-gas.toml").write_text(book("gas", 99))
    assert counter.read().has_only_strays
    (folder / CHARGES).write_text("")
    assert not counter.read().has_only_strays
    (folder / CHARGES).unlink()
    assert not counter.read().has_only_strays


def test_the_copys_date_is_that_of_the_last_sound_reading_or_a_later_save(folder, supervisor, counter):
    (copy,) = (counter.home / "last-good").iterdir()
    rewrite(copy, f'"copied_on": "{date.today()}"', '"copied_on": "2020-01-02"')
    (folder / GAS).unlink()
    assert f"from {long_date(date.today())}," in warning(counter)
    shutil.rmtree(folder)
    assert "from January 2, 2020," in warning(counter)


def test_an_empty_folder_leaves_a_copy_only_if_it_is_a_share(folder, home):
    read_office(local_rates_folder())
    assert not (home / "last-good").exists()
    read_office(folder)
    folder.rmdir()
    assert "The last good copy, from" in read_office(folder).trouble


def test_trying_a_folder_makes_only_the_local_one(tmp_path):
    assert why_read_only(local_rates_folder()) == ""
    assert why_read_only(tmp_path / "gone").startswith("Could not write in")


def test_an_emptied_local_folder_is_a_loss_and_not_an_unmounted_share():
    store_charges({"dimp": "0.02"})
    shutil.rmtree(local_rates_folder())
    assert f"{CHARGES}: it is missing" in read_office(local_rates_folder()).trouble


def test_a_folder_that_has_kept_only_its_log_is_not_taken_for_unmounted(folder, counter):
    shutil.rmtree(folder / "books")
    for name in (CHARGES, "record.json"):
        (folder / name).unlink()
    assert "it is missing" in warning(counter)


def test_the_flag_makes_a_folder_of_books_unless_a_lost_one_must_go_back_there(folder, supervisor):
    shutil.rmtree(folder / "books")
    charges = (folder / CHARGES).rename(folder / "elsewhere")
    assert not supervisor.read().fetched.is_untidy
    charges.rename(folder / CHARGES)
    supervisor.mend(repairs.accept)
    shutil.rmtree(folder / "books", ignore_errors=True)
    (folder / CHARGES).unlink()
    assert supervisor.read().fetched.is_untidy


def test_names_are_the_same_in_any_case(folder, supervisor, counter, new_pc):
    for name, spelled in ((GAS, "books/2027-Gas.TOML"), (CHARGES, "Current-Charges.toml")):
        (folder / name).rename(folder / spelled)
    for name in ("books", "log"):
        (folder / name).rename(folder / name.title())
    for pc in (counter, new_pc):
        assert (warning(pc), total(pc.read().office)) == ("", SAVED)
    supervisor.store(supply_small="0.2")
    supervisor.enact(gas="11")
    assert (warning(counter), total(counter.read().office)) == ("", Decimal("51.00"))
    assert sorted(path.name for path in folder.glob("[!.]*")) == ["books", CHARGES, "log", "record.json"]
    assert (len(list((folder / "books").iterdir())), len(read_log(folder))) == (2, 4)


@pytest.mark.parametrize("spelled", ["Current-Charges.toml", "books/2027-Gas.toml"])
def test_two_spellings_on_a_share_that_can_hold_both(folder, supervisor, spelled):
    if (twin := folder / spelled).exists():
        pytest.skip("names ignore case here")
    twin.write_text("version = 1")
    assert f"{twin.name}: it is a stray" in warning(supervisor)
    supervisor.mend(repairs.put_back)
    assert (warning(supervisor), total(supervisor.read().office)) == ("", SAVED)


def test_a_clock_behind_the_log_says_so_and_its_changes_still_come_last(folder, supervisor):
    change = set_months(supervisor.read().office, {MONTH: {"dimp": Decimal("0.03")}})
    save_as_1_0(folder, change, datetime.now(UTC) + timedelta(days=2))
    supervisor.enact(gas="11")
    assert read_log(folder)[0].summary == "Ordinance of 2027"
    assert "clock is behind the change log" in supervisor.read().trouble
    supervisor.mend(repairs.accept)
    assert not warning(supervisor)


def test_a_1_0_folder_has_its_losses_found_from_the_log(folder, new_pc):
    shutil.copytree(SAMPLES / "version-1/rates", folder, dirs_exist_ok=True)
    assert not Pc(folder, "other").read().causes
    next((folder / "books").iterdir()).unlink()
    assert "it is missing" in warning(new_pc)
    assert (
        bill_of({"code": "2A", "kwh": 0}, rates=new_pc.read().office.rates, day="2027-01-01").priced_so_far
        == 20
    )


def test_what_1_0_undoes_is_no_loss_even_if_its_clock_is_behind(folder, supervisor, counter, new_pc):
    adding = ordinance(supervisor.read().office, 2028, gas="11")
    save_as_1_0(folder, adding)
    save_as_1_0(folder, undoing(adding), datetime.now(UTC) - timedelta(days=1))
    save_as_1_0(folder, undoing(read_log(folder)[1]))
    assert (warning(counter), warning(new_pc)) == ("", "")
    assert not new_pc.read().office.rates.stored[MONTH]


def test_half_a_save_that_1_0_left_is_told_and_can_be_finished(folder, supervisor):
    entry = save_as_1_0(folder, ordinance(supervisor.read().office, 2028, electric="30", gas="11"))
    entry.rename(entry.with_name(".saving-0123456789ab"))
    (folder / book_name("gas", 2028)).unlink()
    assert "2028-gas.toml: it is missing" in warning(supervisor)
    supervisor.mend(repairs.put_back)
    assert total(read_as_1_0(folder), date(2028, 1, 1)) == Decimal("51.00")


def test_the_command_line_tells_of_a_loss_on_a_pc_with_no_copy(folder, supervisor, home, tmp_path):
    home.mkdir()
    (home / "settings.json").write_text(json.dumps({"version": 1, "rates_folder": str(folder)}))
    (folder / GAS).unlink()
    path = write_estimate(tmp_path / "a.estimate", *SERVICES, day="2027-01-15")
    estimate = python("-m", "bill_estimator", "estimate", path)
    assert "2027-gas.toml: it is missing" in estimate.stderr
    assert "have gone missing" in estimate.stdout
    check = python("-m", "bill_estimator", "rates", "check")
    assert (check.returncode, "2027-gas.toml: it is missing" in check.stderr) == (2, True)


def test_a_book_that_was_renamed_for_a_corrected_year_is_no_loss(folder, supervisor, new_pc):
    rewrite(folder / GAS, "2027-01-01", "2026-01-01")
    (folder / GAS).rename(folder / book_name("gas", 2026))
    assert (warning(supervisor), warning(new_pc)) == ("", "")


def test_a_book_with_no_sheets_is_missed_too(folder, supervisor):
    (path := folder / "books/bare.toml").write_text(book("gas", 1, 2028).partition("\n[[")[0] + "sheets = []")
    assert not warning(supervisor)
    path.unlink()
    assert "bare.toml: it is missing" in warning(supervisor)


def test_what_changes_no_bill_is_only_mentioned(folder, supervisor):
    shutil.copy(folder / CHARGES, folder / f"Copy of {CHARGES}")
    shutil.rmtree(folder / "log")
    assert supervisor.read().harmless == (
        f"Strays, which no counter reads: Copy of {CHARGES}. Entries that the change log no longer has: 2."
    )
