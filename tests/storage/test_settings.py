import shutil

import pytest

from bill_estimator.storage import places
from bill_estimator.storage.recovery import ESTIMATE, Recovery, is_waiting
from bill_estimator.storage.settings import Settings, change_settings, load_settings, remember_file
from tests.support import SAMPLES


@pytest.mark.parametrize(
    "text",
    [
        "",
        "{",
        "[]",
        '{"theme": 3}',
        '{"theme": "pink"}',
        '{"recent": "x"}',
        '{"recent": ["a", 3]}',
        r'{"rates_folder": "a\u0000"}',
        '{"version": 2}',
        '{"text_size": 5000}',
        '{"text_size": [100]}',
        "[" * 99_999,
    ],
    ids=lambda text: text[:14],
)
def test_damaged_settings_are_reported_and_set_aside_not_lost(home, text):
    home.mkdir()
    (home / "settings.json").write_text(text)
    settings, message = load_settings()
    assert settings == Settings(rates_folder=None)
    assert "settings.json" in message
    assert message.endswith("The standard settings are in use.")
    change_settings(theme="dark")
    assert (home / "settings-unreadable.json").read_text() == text
    assert load_settings() == (Settings(theme="dark", rates_folder=None), "")


def test_the_settings_of_release_1_1(home):
    home.mkdir()
    shutil.copy(SAMPLES / "release-1.1" / "settings.json", home)
    settings, message = load_settings()
    assert (settings.theme, settings.text_size, message) == ("light", 150, "")


def test_a_change_keeps_what_another_copy_changed(tmp_path):
    change_settings(theme="dark")
    assert remember_file(tmp_path / "a.estimate") == Settings(
        theme="dark", recent=(str(tmp_path / "a.estimate"),)
    )


def test_the_settings_folder_comes_before_the_machines_and_that_before_the_local(home, tmp_path, monkeypatch):
    monkeypatch.setattr(places, "_machine_setting", lambda _: f"{tmp_path / 'machine'}\n")
    assert places.rates_folder() == home / "rates"
    monkeypatch.delenv(places.HOME_VARIABLE)
    assert places.rates_folder() == tmp_path / "machine"
    assert places.rates_folder(str(tmp_path / "own")) == tmp_path / "own"


def test_a_running_copys_typing_is_not_taken_by_another():
    running = Recovery()
    running.keep({"name": "typed"})
    assert Recovery().adopt() is None
    running.discard()


def test_an_ended_copys_latest_typing_waits_until_it_is_discarded(home):
    ended = Recovery()
    for name in ("half", "whole"):
        ended.keep({"name": name})
    assert not is_waiting(ESTIMATE)
    ended.release()
    (home / ESTIMATE / "later release.json").write_text('{"version": 4, "form": {"name": "other"}}')
    assert is_waiting(ESTIMATE)
    started = Recovery()
    assert started.adopt() == {"name": "whole"}
    started.discard()
    assert [path.name for path in (home / ESTIMATE).iterdir()] == ["later release.json"]
