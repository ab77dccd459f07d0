"""The offer to take the present rates along, when another rates folder is chosen."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.side_by_side import SideBySide
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.dialogs import ask, tell
from bill_estimator.storage.rates_folder.reading.folder import PATIENCE_SECONDS, why_read_only
from bill_estimator.storage.rates_folder.writing.changes import Change, commit
from bill_estimator.storage.rates_folder.writing.moving import taking_along

T = TypeVar("T")

TAKE, LEAVE, ANYWAY = "Take them along", "Leave them behind", "Use it anyway"
_SAVE_SECONDS = 30.0


def offer_to_take_rates(parent: QWidget, link: OfficeLink, folder: Path) -> bool:
    """Whether to go on and use `folder`. It asks only if there is something to lose."""
    office, source = link.office, link.folder
    if folder == source or not office.files:
        return True

    def look() -> tuple[Change, int, str]:
        return *taking_along(office, source, folder), why_read_only(folder)

    try:
        change, left, read_only = _waiting(look, folder, PATIENCE_SECONDS)
    except Refused as refusal:
        return bool(ask(parent, f"{refusal} The present rates cannot be taken along.", ANYWAY))
    if not change.edits:
        return True
    if read_only:
        return bool(ask(parent, f"The present rates cannot be taken along. {read_only}", ANYWAY))
    text = f"{folder} does not have these, which this PC uses now. Copy them there, for every counter on it?"
    if left:
        text += " Where it has books or values of its own, those stay as they are."
    answer = SideBySide(parent, "Rates folder", text, ("There", "Here"), change.details).ask(TAKE, LEAVE)
    if answer == TAKE:
        try:
            _waiting(partial(commit, folder, change), folder, _SAVE_SECONDS)
        except Refused as refusal:
            tell(parent, str(refusal))
            return False
    return answer is not None


def _waiting(work: Callable[[], T], folder: Path, seconds: float) -> T:
    """The result of work on a share that may hang. The window is drawn meanwhile, but takes no input."""
    loop, owner = QEventLoop(), QObject()
    results: list[T] = []
    refusals = [Refused(f"{folder} is not answering.")]

    def done(result: T) -> None:
        results.append(result)
        loop.quit()

    def refused(refusal: Refused) -> None:
        refusals.append(refusal)
        loop.quit()

    in_background(owner, work, done, refused)
    QTimer.singleShot(round(seconds * 1000), owner, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    owner.deleteLater()
    if not results:
        raise refusals[-1]
    return results[0]
