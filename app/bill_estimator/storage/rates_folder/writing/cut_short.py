"""Telling a supervisor, at the next start, of a save that the program did not live to finish."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bill_estimator.storage.rates_folder.reading.folder import Fetched
from bill_estimator.storage.recovery import SAVE, Recovery


@contextmanager
def noted(folder: Path, summary: str) -> Iterator[str]:
    """Keeps a note on this PC while the save lasts. Gives the mark that its log entry must end in."""
    recovery, mark = Recovery(SAVE), os.urandom(6).hex()
    recovery.keep({"folder": str(folder), "summary": summary, "mark": mark})
    try:
        yield mark
        recovery.discard()
    except Exception:  # the supervisor is told of a refusal there and then
        recovery.discard()
        raise
    finally:
        recovery.release()


def save_cut_short(folder: Path, fetched: Fetched) -> str:
    """The summary of a save that did not happen, given once. It waits until the folder can be read."""
    recovery = Recovery(SAVE)
    if not fetched.snapshot or not (note := recovery.adopt()):
        return ""
    recovery.discard()
    with suppress(LookupError, TypeError):
        is_logged = any(name.endswith(f"-{note['mark']}.json") for name in fetched.audit.ledger.log)
        if note["folder"] == str(folder) and not is_logged:
            return str(note["summary"])
    return ""
