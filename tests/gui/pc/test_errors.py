"""What a clerk is told of a failed read, and what IT finds in the log."""

import errno
import ntpath
import os
import sys
from types import SimpleNamespace

import pytest

from bill_estimator import errors
from bill_estimator.errors import describe
from tests.support import python

UNREACHABLE = "the server or its shared folder cannot be reached"
START = "import ctypes, faulthandler; from bill_estimator import crash; crash.install()\n"
HANDLED = """
try:
    ctypes.windll.kernel32.RaiseException(0x8001010D, 0, 0, None)  # as COM does inside a file chooser
except OSError:
    print("handled")
"""


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        (53, UNREACHABLE),
        (67, UNREACHABLE),
        (64, UNREACHABLE),
        (1326, "the server does not accept your Windows name or password"),
        (2, "there is no such file or folder"),
    ],
)
def test_windows_own_number_decides(number, cause):
    error = FileNotFoundError(errno.ENOENT, "Not found")
    error.winerror = number
    assert describe(error) == cause


def test_a_mounted_share_that_is_down():
    assert describe(OSError(errno.EHOSTDOWN, "Host is down")) == UNREACHABLE


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (r"\\gone\share\rates\fees.toml", UNREACHABLE),
        (r"R:\rates\fees.toml", "drive R: is not connected"),
        (r"\\there\share\rates\fees.toml", "there is no such file or folder"),
    ],
)
def test_with_no_number_the_share_itself_is_looked_for(monkeypatch, name, cause):
    paths = SimpleNamespace(splitdrive=ntpath.splitdrive, exists=lambda path: path == "\\\\there\\share\\")
    monkeypatch.setattr(errors, "os", SimpleNamespace(path=paths, sep="\\"))
    assert describe(FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)) == cause


def test_a_hard_crash_is_logged_with_its_place(home):
    """Under Wine, this crash is the "Unhandled page fault" among the tests' output."""
    assert python("-c", f"{START}faulthandler._read_null()").returncode
    log = (home / "errors.log").read_text(encoding="utf-8")
    assert "fatal" in log.lower()
    assert 'File "<string>", line 2' in log


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has such exceptions")
def test_an_exception_that_was_handled_is_not_logged(home):
    assert python("-c", START + HANDLED).stdout == "handled\n"
    assert (home / "errors.log").read_text(encoding="utf-8") == ""
