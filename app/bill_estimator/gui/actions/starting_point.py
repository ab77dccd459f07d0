"""Filling the form from one of the office's starting points."""

from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.state.estimate_to_draft import draft_of
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.dialogs import ask, tell

_FILL_BLANKS, _REPLACE = "Only for the blank utilities", "Replace everything"


def start_from(window: QWidget, session: Session, name: str) -> None:
    try:
        point = draft_of(session.office.starting_points[session.draft.provider][name], session.rates)
    except Refused as refusal:
        tell(window, f"“{name}” no longer fits the rates: {refusal}")
        return
    own = (each for each in session.outcome.included if each.has_figures and not each.draft.origin)
    typed = {each.draft.utility for each in own}
    question = f"Some usage is typed already. How should “{name}” be used?"
    if answer := ask(window, question, _FILL_BLANKS, _REPLACE) if typed else _REPLACE:
        session.start_from(point, name, keep=typed if answer == _FILL_BLANKS else ())
