"""`bill-estimator self-test FOLDER`: proof, for IT, that an installed copy works."""

import os
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bill_estimator import __version__
from bill_estimator.commands.qt import has_display, start_qt
from bill_estimator.errors import Refused
from bill_estimator.storage.files import make_folder, save_file
from bill_estimator.storage.places import HOME_VARIABLE, rates_folder
from bill_estimator.storage.rates_folder.reading.folder import this_pcs_office
from bill_estimator.storage.settings import load_settings

FAILED = 1


def run(arguments: Namespace) -> int:
    folder = make_folder(arguments.folder)
    start_qt(*([] if has_display() else ["-platform", "offscreen"]))
    from bill_estimator.gui.self_check import SelfCheck

    results = [_outcome("rates folder", _rates_folder)]
    with _empty_home():
        check = SelfCheck(folder)
        results += [_outcome(name, step) for name, step in check.steps()]
        check.close()
    passed = all(line.startswith("ok") for line in results)
    report = "\n".join(
        [f"Bill Estimator {__version__}", *results, f"Self-test {'passed' if passed else 'FAILED'}.", ""]
    )
    save_file(folder / "self-test.txt", report.encode())
    print(report, end="")
    return 0 if passed else FAILED


def _outcome(name: str, step: Callable[[], str]) -> str:
    try:
        return f"ok      {name}: {step()}"
    except Exception as error:  # each step's failure is a finding, and the later steps still run
        return f"FAILED  {name}: {error or type(error).__name__}"


def _rates_folder() -> str:
    if trouble := this_pcs_office().trouble:
        raise Refused(trouble)
    return str(rates_folder(load_settings()[0].rates_folder))


@contextmanager
def _empty_home() -> Iterator[None]:
    """The known total must not depend on the office's rates, and the clerk's own data must stay untouched."""
    before = os.environ.get(HOME_VARIABLE, "")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ[HOME_VARIABLE] = scratch
        try:
            yield
        finally:
            os.environ[HOME_VARIABLE] = before
