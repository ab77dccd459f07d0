import json
from datetime import UTC, date, datetime, timedelta

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage import first_day, places, recent
from bill_estimator.storage.recent import Kept, forget_all, keep, new_number, recent_estimates

NOW = datetime(2026, 12, 21, 15, tzinfo=UTC)


def numbers(now=NOW):
    return [kept.number for _, kept in recent_estimates(now)]


def test_the_latest_fifty_are_kept(home):
    for at in range(51):
        keep(Kept(str(at), {}), NOW + timedelta(seconds=at))
    assert len(list((home / "recent").iterdir())) == 50
    assert numbers() == [str(at) for at in range(50, 0, -1)]


def test_one_is_kept_for_fourteen_days(home):
    keep(kept := Kept("1221-K7F", {"name": "Ames"}, "Home", "$1.00", handed_over=True), NOW)
    assert recent_estimates(NOW + timedelta(days=14)) == [(NOW, kept)]
    assert numbers(NOW + timedelta(days=14, seconds=1)) == list((home / "recent").iterdir()) == []


def test_one_replaces_only_that_of_its_own_number():
    for seconds, number in ((0, "A"), (1, "B"), (2, "A"), (2, "A")):
        keep(Kept(number, {}), NOW + timedelta(seconds=seconds))
    assert numbers() == ["A", "B"]


def test_a_number_that_is_taken_is_not_given_again(monkeypatch):
    keep(Kept("1221-222", {}), NOW)
    draws = [bytes(3), bytes([0, 1, 2])]
    monkeypatch.setattr(recent.os, "urandom", lambda _: draws.pop(0))
    assert new_number(date(2026, 12, 21)) == "1221-234"


@pytest.mark.parametrize(
    "change", [{"version": 2}, {"form": []}, {"total": 3}, {"number": "B"}, {"odd": 1}, None]
)
def test_one_that_is_damaged_or_from_a_later_release_is_passed_over(home, change):
    keep(Kept("A", {}), NOW)
    (path,) = (home / "recent").iterdir()
    path.write_text(json.dumps(json.loads(path.read_text()) | change) if change else "[")
    assert numbers() == []


def test_clearing_says_so_if_one_is_held_and_removes_the_rest(home):
    keep(Kept("A", {}), NOW)
    (home / "recent" / "20261222T000000.000000_B.json").mkdir()
    with pytest.raises(Refused, match="Could not remove"):
        forget_all()
    assert numbers() == []


def test_it_turns_it_off_for_a_pc(monkeypatch):
    monkeypatch.delenv(places.HOME_VARIABLE)
    for value, is_on in (("0\n", False), ("1", True), ("", True)):
        monkeypatch.setattr(places, "_machine_setting", {"KeepRecent": value}.get)
        assert places.keeps_recent() == is_on


def test_the_first_days_marks_add_up_and_damage_only_forgets_them(home):
    first_day.mark("folder", first_day.DISMISSED)
    first_day.mark("check", first_day.DONE)
    assert first_day.marks() == {"folder": "dismissed", "check": "done"}
    for text in ("", "[]", '{"version": 2, "items": {"a": "done"}}', '{"version": 1, "items": 3}'):
        (home / "first-day.json").write_text(text)
        assert first_day.marks() == {}
