"""A save is all or nothing, for this release's readers and for those that go by the files alone."""

import json
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import count

import pytest

from bill_estimator.errors import Refused
from bill_estimator.rating.estimate import Estimate, Home, Readings, Service
from bill_estimator.storage.rates_folder.reading import folder as reading
from bill_estimator.storage.rates_folder.reading import snapshot
from bill_estimator.storage.rates_folder.reading.folder import NO_ANSWER, fetch, whom_to_ask
from bill_estimator.storage.rates_folder.writing import changes
from bill_estimator.storage.rates_folder.writing.changes import Change, Conflict, Detail, read_log, undoing
from bill_estimator.storage.rates_folder.writing.cut_short import save_cut_short
from bill_estimator.storage.rates_folder.writing.office_edits import (
    set_months,
    set_starting_point,
)
from bill_estimator.storage.rates_folder.writing.saving import tidy
from tests.storage.share import (
    MONTH,
    Killed,
    book,
    book_name,
    listing_of,
    mishaps,
    ordinance,
    read_as_1_0,
    save_as_1_0,
    stale_listings,
    total,
)
from tests.support import DPU, RATES

OLD, NEW = Decimal("40.00"), Decimal("52.00")
FLAG = "books/_unsettled.toml"
KNOWN_TO_1_0 = 29  # current charges


def correct(pc):
    pc.enact(electric="21", gas="21")


def kill_with_one_book_written(pc):
    with pytest.raises(Killed), mishaps(pc.folder, kill_at=4):
        correct(pc)
    assert "rate = 21" in (pc.folder / book_name("gas")).read_text()


def sound_total(pc):
    loaded = pc.read()
    assert not loaded.trouble
    return total(loaded.office)


def test_a_kill_at_each_write_leaves_the_whole_change_and_its_entry_or_neither(folder, supervisor, new_pc):
    old_listing = listing_of(folder)
    for kill_at in count():
        with suppress(Killed), mishaps(folder, kill_at):
            correct(supervisor)
        now = NEW if len(read_log(folder)) == 3 else OLD
        assert sound_total(supervisor) == sound_total(new_pc.forget()) == now
        assert not (office := read_as_1_0(folder)) or total(office) == now
        assert not (office := read_as_1_0(folder, old_listing)) or total(office) in (OLD, NEW)
        tidy(folder)
        assert total(read_as_1_0(folder)) == now
        assert len(list(folder.glob("log/*.json"))) == len(read_log(folder))
        if now == NEW:
            break
    assert kill_at > 5
    supervisor.store(dimp="0.03")
    assert not list(folder.rglob(".saving-*"))


@pytest.mark.parametrize("held", [book_name("electric"), book_name("gas"), "record.json"])
def test_a_held_file_is_named_and_changes_nothing(folder, supervisor, counter, held):
    with mishaps(folder, held=[held]), pytest.raises(Refused, match="open in another program") as refusal:
        correct(supervisor)
    assert str(folder / held) in str(refusal.value)
    assert sound_total(counter) == total(read_as_1_0(folder)) == OLD
    assert len(read_log(folder)) == 2


def test_no_save_is_made_on_top_of_one_that_cannot_be_taken_back(folder, supervisor, counter):
    kill_with_one_book_written(supervisor)
    with mishaps(folder, held=[book_name("gas")]), pytest.raises(Refused, match="open in another program"):
        supervisor.store(supply_small="0.2")
    assert sound_total(counter) == OLD
    assert not read_as_1_0(folder)


def test_half_a_save_is_taken_back_even_if_the_record_is_then_lost(folder, supervisor, new_pc):
    kill_with_one_book_written(supervisor)
    (folder / "record.json").unlink()
    assert sound_total(new_pc) == OLD
    new_pc.store(dimp="0.03")
    assert total(read_as_1_0(folder)) == OLD


def test_what_1_0_saves_after_a_kill_is_kept(folder, supervisor, new_pc):
    values = {"supply_small": Decimal("0.2"), "dimp": Decimal("0.03")}
    with pytest.raises(Killed), mishaps(folder, kill_at=3):
        supervisor.store(**values)
    change = set_months(
        supervisor.read().office, {MONTH: {"dimp": Decimal("0.03"), "gas_supply": Decimal(1)}}
    )
    save_as_1_0(folder, change)
    tidy(folder)
    kept = {"supply_small": Decimal("0.1"), "dimp": Decimal("0.03"), "gas_supply": Decimal(1)}
    assert new_pc.read().office.rates.stored[MONTH] == read_as_1_0(folder).rates.stored[MONTH] == kept


def test_a_save_between_the_reading_of_two_books_is_read_again(folder, supervisor, counter, monkeypatch):
    real, saves = snapshot.read_text, [correct]

    def read_text(path, limit):
        if path == folder / book_name("gas") and saves:
            saves.pop()(supervisor)
        return real(path, limit)

    monkeypatch.setattr(snapshot, "read_text", read_text)
    assert sound_total(counter) == NEW


def test_an_old_listing_hides_no_book_and_shows_no_false_loss(folder, supervisor, counter):
    with stale_listings(folder):
        office = supervisor.read().office
        removing, adding = ordinance(office, gas=None), ordinance(office, 2026, gas="22")
        supervisor.commit(Change("Moved", removing.edits + adding.edits, ()))
        assert sound_total(counter) == NEW
        counter.store(dimp="0.03")
    assert sound_total(supervisor) == NEW


def test_a_clash_shows_both_values_and_who_saved_the_other(folder, supervisor, counter):
    seen = counter.read().office
    supervisor.store(supply_small="0.11")
    with pytest.raises(Conflict) as raised:
        counter.commit(set_months(seen, {MONTH: {"supply_small": Decimal("0.12"), "dimp": Decimal("0.03")}}))
    conflict = raised.value
    clash = Detail("Small general supply, January 2027", "$0.11 per kWh", "$0.12 per kWh")
    assert (conflict.clashes, conflict.theirs) == ((clash,), read_log(folder)[0])
    counter.commit(conflict.insisting)
    assert clash in read_log(folder)[0].details
    counter.commit(undoing(read_log(folder)[0]))
    assert counter.read().office.rates.stored[MONTH] == {
        "supply_small": Decimal("0.11"),
        "dimp": Decimal("0.02"),
    }


def test_a_clash_in_a_book_is_shown_by_figure_and_cannot_be_insisted_on(supervisor, counter):
    seen = counter.read().office
    supervisor.enact(gas="11")
    with pytest.raises(Conflict) as raised:
        counter.commit(ordinance(seen, gas="12"))
    assert raised.value.clashes == (
        Detail("Made-up ordinance of 2027, gas: 3A Service charge rate", "11", "12"),
    )
    assert raised.value.insisting is None


def test_the_same_value_from_two_supervisors_is_logged_once(folder, supervisor, counter):
    change = set_months(counter.read().office, {MONTH: {"dimp": Decimal("0.03")}})
    supervisor.commit(change)
    counter.commit(change)
    assert len(read_log(folder)) == 3


def test_several_months_are_one_change(folder, supervisor):
    months = {MONTH.replace(month=number): {"dimp": Decimal(number) / 100} for number in (3, 2)}
    supervisor.commit(set_months(supervisor.read().office, months))
    change = read_log(folder)[0]
    assert change.summary == "Current charges for February 2027 to March 2027"
    assert [each.what.split(", ")[-1] for each in change.details] == ["February 2027", "March 2027"]


def test_a_charge_that_1_0_does_not_know_stays_out_of_its_file(folder, supervisor):
    supervisor.store(**dict.fromkeys(RATES.catalog.charges, "1"))
    assert supervisor.read().office.rates.stored[MONTH].keys() == RATES.catalog.charges.keys()
    assert RATES.catalog.charges.keys() - read_as_1_0(folder).rates.stored[MONTH].keys() == {"heat_factor"}
    assert len(read_as_1_0(folder).rates.stored[MONTH]) == KNOWN_TO_1_0


def test_a_loss_raises_the_flag_for_1_0_until_it_is_mended(folder, supervisor):
    text = (path := folder / book_name("gas")).read_text()
    path.unlink()
    assert supervisor.read().fetched.is_untidy
    tidy(folder)
    assert not read_as_1_0(folder)
    assert not supervisor.read().fetched.is_untidy
    path.write_text(text)
    tidy(folder)
    assert not (folder / FLAG).exists()


def test_a_starting_point_keeps_the_usage_and_nothing_that_1_0_cannot_read(supervisor):
    service = Service("2A", {"kwh": "600"}, readings=Readings("52300", "52900"), answers={"kw": "9"})
    estimate = Estimate(MONTH, (service,), home=Home(people=Decimal(2)))
    supervisor.commit(set_starting_point(supervisor.read().office, DPU, "Home", estimate))
    saved = json.loads(read_log(supervisor.folder)[0].edits[0].new)
    assert (saved["version"], saved["services"]) == (1, [{"code": "2A", "kwh": "600"}])


def test_a_save_cut_short_is_told_of_only_in_its_own_folder_and_once_that_answers(
    folder, supervisor, tmp_path
):
    (other := tmp_path / "other").mkdir()
    for looked_at, told in ((other, ""), (folder, "Current charges for January 2027")):
        with pytest.raises(Killed), mishaps(folder, kill_at=2):
            supervisor.store(dimp="0.03")
        with supervisor.at():
            assert save_cut_short(folder, NO_ANSWER) == ""
            assert [save_cut_short(looked_at, fetch(looked_at)) for _ in range(2)] == [told, ""]


def test_only_ones_own_later_change_to_a_book_is_given_as_what_blocks_an_undo(
    folder, supervisor, monkeypatch
):
    def check(change):
        return changes.refuse_if_corrected_since(change, changes.read_log(folder), supervisor.read().office)

    charges, ordinance = changes.read_log(folder)
    (folder / "books" / "2027-gas.toml").write_text(book("gas", "12"))
    supervisor.store(dimp="0.03")
    assert check(charges) is check(ordinance) is None
    supervisor.enact(gas="11")
    with pytest.raises(Refused, match="You have changed that ordinance since, in “Ordinance of 2027”"):
        check(ordinance)
    monkeypatch.setattr(changes.getpass, "getuser", lambda: "another")
    assert check(ordinance) is None


def test_a_clash_names_its_one_value_and_nobody_for_a_hand_edit(folder, supervisor):
    seen, path = supervisor.read().office, folder / "current-charges.toml"
    path.write_text(path.read_text().replace('"0.1"', '"0.11"').replace('"0.02"', '"0.03"'))
    for names, what in (
        (["supply_small"], "Small general supply"),
        (["supply_small", "dimp"], "More than one"),
    ):
        with pytest.raises(Conflict, match=what) as raised:
            supervisor.commit(set_months(seen, {MONTH: dict.fromkeys(names)}))
        assert raised.value.theirs is None


def test_a_change_is_undone_while_any_of_its_values_stands_and_all_of_its_books(folder, supervisor):
    charges, books = read_log(folder)
    supervisor.store(dimp=None)
    supervisor.enact(gas=None)
    assert changes.undoing_in(supervisor.read().office, charges) == undoing(charges)
    supervisor.store(supply_small=None)
    for change in (charges, books):
        with pytest.raises(Refused, match="Nothing was undone"):
            changes.undoing_in(supervisor.read().office, change)


def test_a_clerk_who_may_not_save_is_told_who_last_did(folder, new_pc, monkeypatch):
    empty = fetch(folder)
    monkeypatch.setattr(changes.getpass, "getuser", lambda: "ames")
    new_pc.store(dimp="0.02")
    assert whom_to_ask(folder, fetch(folder)) == ""
    monkeypatch.setattr(reading, "why_read_only", lambda _: "No permission")
    assert [whom_to_ask(folder, each) for each in (fetch(folder), empty, NO_ANSWER)] == [
        "your supervisor (the last change was made by ames)",
        "your supervisor",
        "",
    ]


def test_a_save_of_charges_alone_leaves_no_folder_of_books(folder, new_pc):
    new_pc.store(dimp="0.02")
    assert sorted(path.name for path in folder.glob("[!.]*")) == [
        "current-charges.toml",
        "log",
        "record.json",
    ]


def test_a_clash_in_a_book_and_a_value_cannot_be_insisted_on_and_names_the_other_save(folder, supervisor):
    def both(price):
        edits = ordinance(seen, gas=price).edits + set_months(seen, {MONTH: {"dimp": Decimal(price)}}).edits
        return Change(price, edits, ())

    seen = supervisor.read().office
    supervisor.commit(replace(first := both("1"), edits=first.edits + ordinance(seen, electric="21").edits))
    with pytest.raises(Conflict) as raised:
        supervisor.commit(both("2"))
    assert (raised.value.insisting, raised.value.theirs.summary) == (None, "1")


def test_a_later_change_blocks_an_undo_only_while_its_book_stands(folder, supervisor):
    def check():
        changes.refuse_if_corrected_since(first, read_log(folder), supervisor.read().office)

    first = read_log(folder)[-1]
    correct(supervisor)
    with pytest.raises(Refused, match="Undo that change first"):
        check()
    supervisor.commit(undoing(read_log(folder)[0]))
    check()


def test_a_first_table_that_is_taken_back_is_left_empty_for_1_0(folder, new_pc):
    with pytest.raises(Killed), mishaps(folder, kill_at=3):
        new_pc.store(dimp="0.02")
    tidy(folder)
    assert (folder / "current-charges.toml").read_text() == "version = 1\n"


def test_a_table_that_is_damaged_after_a_kill_is_reported_as_damaged(folder, supervisor):
    with pytest.raises(Killed), mishaps(folder, kill_at=3):
        supervisor.store(dimp=None)
    (folder / "current-charges.toml").write_text("[[")
    assert "not valid TOML" in supervisor.read().trouble


def test_with_the_record_lost_a_save_counts_once_its_entry_is_written(folder, supervisor, new_pc):
    with pytest.raises(Killed), mishaps(folder, kill_at=4):
        supervisor.store(supply_small="0.22")
    (folder / "record.json").unlink()
    assert sound_total(new_pc) == NEW


def test_a_folder_of_books_that_an_old_listing_lacks_is_asked_for_by_name(folder, new_pc):
    with stale_listings(folder):
        (folder / "books").mkdir()
        (folder / book_name("gas")).write_text(book("gas", "10"))
        assert list(new_pc.read().office.files) == [book_name("gas")]
