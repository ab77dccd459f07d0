from itertools import count
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage import files
from bill_estimator.storage.files import locked, patiently, refuse_to_replace, save_files


def test_an_output_may_not_replace_its_source_by_any_name(tmp_path):
    (source := tmp_path / "a.estimate").write_text("kept")
    (tmp_path / "below").mkdir()
    (link := tmp_path / "link.pdf").hardlink_to(source)
    for output in (source, tmp_path / "below" / ".." / "a.estimate", link):
        with pytest.raises(Refused, match="the file that was read"):
            refuse_to_replace(output, None, tmp_path / "gone", source)


def test_any_other_file_may_be_replaced(tmp_path):
    (source := tmp_path / "a.estimate").write_text("kept")
    (other := tmp_path / "a.pdf").write_text("kept")
    for output in (other, tmp_path / "new.pdf", None):
        assert refuse_to_replace(output, source) is None


def test_no_file_is_replaced_if_another_cannot_be(tmp_path):
    (kept := tmp_path / "kept").write_text("old")
    (tmp_path / "folder").mkdir()
    with pytest.raises(Refused, match="Could not save"):
        save_files({kept: b"new", tmp_path / "folder": b"new"})
    assert (kept.read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)


def test_a_read_only_file_is_left_alone_but_serves_as_a_lock(tmp_path, monkeypatch):
    (path := tmp_path / ".lock").write_text("old")
    with files.try_lock(path) as lock:
        assert lock.writable()  # which a lock on a Linux share needs
    monkeypatch.setattr(files.os, "access", lambda *_: False)
    with pytest.raises(Refused, match="Could not save"):
        save_files({path: b"new"})
    with files.try_lock(path) as lock:
        assert not lock.writable()


def test_another_counters_lock_is_waited_for_but_not_for_ever(tmp_path, monkeypatch):
    held = files.try_lock(tmp_path / ".lock")
    clock = SimpleNamespace(sleep=lambda _: held.close(), monotonic=count(step=4).__next__)
    monkeypatch.setattr(files, "time", clock)
    with pytest.raises(Refused, match="Another counter is saving"), locked(tmp_path, wait=False):
        pass
    with locked(tmp_path):
        assert held.closed
        with pytest.raises(Refused, match="Another counter is saving"), locked(tmp_path):
            pass


def test_only_windows_is_asked_again_for_a_file_that_is_held(monkeypatch):
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32"))
    assert patiently(Mock(side_effect=[PermissionError, "done"])) == "done"
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="linux"))
    with pytest.raises(PermissionError):
        patiently(Mock(side_effect=[PermissionError, "done"]))
