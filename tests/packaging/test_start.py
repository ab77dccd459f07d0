"""The set-up script. Nothing here installs anything: pip and apt-get are replaced by recorders."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import debian_packages
import pytest
from project import CHECKOUT
from set_up import environments, launching, linux_needs
from steps import Failed

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks libraries or a display")


@pytest.fixture
def set_up(tmp_path, monkeypatch):
    """Sets up a project in tmp_path, and gives what pip was asked to install."""
    (tmp_path / "pyproject.toml").write_text("first")
    python = environments.python_in(tmp_path / ".venv")
    python.parent.mkdir(parents=True)
    python.touch()
    monkeypatch.setattr(environments, "succeeds", lambda *command: True)

    def run(*extras):
        asked = []
        monkeypatch.setattr(environments, "run", lambda *command, cwd: asked.append(command[-1]))
        environments.with_project(tmp_path / ".venv", tmp_path, extras)
        return asked

    return run


def test_set_up_is_redone_only_when_more_is_needed(set_up, tmp_path):
    assert [set_up(), set_up(), set_up("test"), set_up("test"), set_up()] == [["."], [], [".[test]"], [], []]
    (tmp_path / "pyproject.toml").write_text("second")
    assert [set_up(), set_up("test")] == [["."], [".[test]"]]


def test_an_older_python_is_told_so():
    older = "import runpy, sys; sys.version_info = (3, 8, 0); runpy.run_path('packaging/start.py')"
    done = subprocess.run([sys.executable, "-c", older], cwd=CHECKOUT.root, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Bill Estimator needs Python 3.11 or later")


@pytest.fixture
def no_display(monkeypatch, tmp_path):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setattr(launching, "_set_up", lambda extras, window: Path(sys.executable))
    monkeypatch.chdir(tmp_path)


@on_linux
def test_with_no_display_the_example_is_printed_and_saved(no_display, tmp_path, capfd):
    assert launching.main([]) == 0
    printed = capfd.readouterr()
    assert "There is no display" in printed.err
    assert "$302.01" in printed.out
    assert (tmp_path / "example-estimate.pdf").read_bytes().startswith(b"%PDF")


def test_arguments_and_the_exit_status_are_passed_on(no_display, capfd):
    assert launching.main(["estimate", "absent.estimate"]) == 2
    assert "absent.estimate" in capfd.readouterr().err


@pytest.fixture
def tools(tmp_path, monkeypatch):
    """A PATH of one's own for a user who is not root, whose apt-get only writes down what it is asked."""
    folder, env = tmp_path / "bin", shutil.which("env")
    folder.mkdir()
    (folder / "env").symlink_to(env)
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setattr(os, "geteuid", lambda: 1000)

    def add(name, script):
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)

    add("apt-get", f'echo "$*" >> "{tmp_path}/asked"')
    add("true", "")
    return add


@on_linux
def test_sudo_without_a_password_installs(tools, tmp_path):
    tools("sudo", 'shift; exec "$@"')
    debian_packages.install(["libegl1", "libgl1"])
    asked = (tmp_path / "asked").read_text().splitlines()
    assert asked == ["update", "install -y --no-install-recommends libegl1 libgl1"]


@on_linux
def test_without_root_the_line_to_run_is_given(tools, tmp_path, monkeypatch):
    tools("sudo", "exit 1")
    monkeypatch.setattr(linux_needs, "QT", {"libc.so.6": "libc6", "libabsent.so.1": "libabsent1"})
    with pytest.raises(Failed, match="sudo apt-get install -y --no-install-recommends libabsent1"):
        linux_needs.provide(window=False)
    assert not (tmp_path / "asked").exists()


@on_linux
def test_without_root_a_missing_print_library_does_not_stop_the_program(tools, monkeypatch, capsys):
    monkeypatch.setattr(linux_needs, "PRINTING", {"libabsent.so.1": "libabsent1"})
    linux_needs.provide(window=False)
    assert "libabsent1" in capsys.readouterr().err
