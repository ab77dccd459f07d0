"""Undo and Redo for the whole estimate."""

from __future__ import annotations

import pickle
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from bill_estimator.gui.form.pane import FormPane
from bill_estimator.gui.state.history import History
from bill_estimator.gui.state.session import Session, Visit
from bill_estimator.gui.widgets.controls import finish_typing
from bill_estimator.gui.widgets.tab_order import focus, tab_stops

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Quote

UNDO_KEYS, REDO_KEYS = ("Ctrl+Z", "Alt+Backspace"), ("Ctrl+Y", "Ctrl+Shift+Z")


@dataclass(frozen=True)
class _State:
    as_text: str  # for telling whether anything has changed
    quote: Quote | None
    draft: bytes = field(compare=False)  # pickled, which copies it ten times as quickly as deepcopy


class Undo(QObject):
    def __init__(self, window: QWidget, session: Session, form: FormPane) -> None:
        super().__init__(window)
        self._window, self._session, self._form = window, session, form
        self._keys = [QKeySequence(each) for each in (*UNDO_KEYS, *REDO_KEYS)]
        self._start_afresh()
        session.changed.connect(self._record)
        session.cleared.connect(self._begin)
        session.overnight.connect(self._start_afresh)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._focus_moved)

    def undo(self) -> None:
        finish_typing(self._window)
        if self.history.can_undo:
            self._restore(self.history.undo())

    def redo(self) -> None:
        finish_typing(self._window)
        if self.history.can_redo:
            self._restore(self.history.redo())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A box must not take these keys for an undo of its own, which knows only its own text."""
        return isinstance(event, QKeyEvent) and QKeySequence(event.keyCombination()) in self._keys

    def _state(self) -> _State:
        return _State(repr(self._session.draft), self._session.quote, pickle.dumps(self._session.draft))

    def _start_afresh(self) -> None:
        self.history: History[_State, Visit, str] = History(self._state(), self._session.visit)
        self._is_blank = True

    def _begin(self) -> None:
        session = self._session
        if session.visit is not self.history.now.customer:
            self.history.begin(self._state(), session.visit, worth_keeping=not self._is_blank)
        self._is_blank = session.outcome.is_empty and not session.draft.name
        self._forget_in_boxes()

    def _record(self, typed: str | None) -> None:
        if (state := self._state()) != self.history.now.state:
            control = self._window.focusWidget()
            self.history.record(
                state, control.accessibleName() if control and typed is not None else "", typed
            )
            self._is_blank = False

    def _restore(self, box: str | None) -> None:
        """The cursor goes to the box that was typed in, so that the clerk sees it taken back."""
        step = self.history.now
        self._session.restore(pickle.loads(step.state.draft), step.state.quote, step.customer)
        if named := [each for each in tab_stops(self._window) if box and each.accessibleName() == box]:
            focus(named[0])
        else:
            self._form.go_to_next_figure()

    def _focus_moved(self, old: QWidget | None, new: QWidget | None) -> None:
        self.history.end_typing()
        if old:
            old.removeEventFilter(self)
        if isinstance(new, QLineEdit) and new.window() is self._window:
            new.installEventFilter(self)

    def _forget_in_boxes(self) -> None:
        """Each box remembers what was erased from it, and offers that on its right-click menu."""
        for box in self._window.findChildren(QLineEdit):
            if box.window() is self._window:
                box.setText(box.text())
