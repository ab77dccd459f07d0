"""The answer of the view that is open, always in sight: the month, the year or the difference."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMoveEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from bill_estimator.gui import theme
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.accessibility import Announcer
from bill_estimator.gui.widgets.controls import label, set_role
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.phrases import Wording, render

if TYPE_CHECKING:
    from bill_estimator.document.model import Answer, Share

_NO_TOTAL, _NO_ANSWER = "No total yet", "No answer yet"
_USUAL_HINT = "An estimate, not a bill."
_ROOMY = 560  # in a bar that is narrower or a window that is lower, the bar saves room
_CRAMPED = 340
_WIDTH_STEP = 40

_Room = Literal["plenty", "little", "least"]


class _Shown(NamedTuple):
    caption: str
    figure: str  # or the words that stand where there is none
    is_answered: bool = False
    hint: str = ""
    hint_role: str = "hint"
    shares: Sequence[Share] = ()


class _Shares(QWidget):
    """Each utility's share of the total, in its colour. The figures are in the view above."""

    def __init__(self) -> None:
        super().__init__()
        self._shares: list[Share] = []

    def show_shares(self, shares: Sequence[Share]) -> None:
        self._shares = [each for each in shares if each.utility and each.amount > 0]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        whole, left = sum(each.amount for each in self._shares), 0.0
        with QPainter(self) as painter:
            painter.setPen(Qt.PenStyle.NoPen)  # fillRect would load Qt's gradients, which slows the launch
            if not self._shares:
                painter.setBrush(QColor(theme.current().rule))
                painter.drawRect(self.rect())
            for each in self._shares:
                width = float(each.amount / whole) * (self.width() + 2)
                painter.setBrush(theme.current().color(each.utility))
                painter.drawRect(QRectF(left, 0, max(width - 2, 1), self.height()))
                left += width


class TotalBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "footer")
        self._session, self._shares = session, _Shares()
        self._caption, self.hint = label(wrap=True), label(role="hint", wrap=True)
        self.total = label()
        self.total.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for text in (self._caption, self.hint):
            text.setMinimumWidth(1)
        self._grid = QGridLayout(self)
        self._grid.setVerticalSpacing(0)
        self._grid.setColumnStretch(0, 1)
        self._grid.setRowStretch(2, 1)
        self._grid.addWidget(self._shares, 0, 0, 1, 2)
        self._room: _Room = "plenty"
        self._shown = self._waiting("Monthly bill", _NO_TOTAL)
        self._dress()
        self._announcer = Announcer(self, self._spoken())
        theme.look.changed.connect(self._fit)
        theme.look.changed.connect(self._show)

    def show_bill(self) -> None:
        """Any warnings after the first are on the bill."""
        if not (bill := self._session.bill):
            self._take(self._waiting("Monthly bill", _NO_TOTAL))
            return
        from bill_estimator.document.answers import bill_answer  # late, since the launch has no bill

        answer = bill_answer(bill)
        under = answer.under if answer.under or answer.warnings else [_USUAL_HINT]
        self._take(_answered("Monthly bill", answer, answer.warnings[:1], under))

    def show_year(self, answer: Answer | None) -> None:
        """The rest of it is over the chart."""
        self._take(
            _answered("The year", answer, (), answer.under[:2])
            if answer
            else self._waiting("The year", _NO_TOTAL)
        )

    def show_reply(self, answer: Answer | None) -> None:
        """To a question, whose page has the sentences."""
        self._take(
            _answered("The answer", answer, (), ()) if answer else self._waiting("The answer", _NO_ANSWER)
        )

    def _waiting(self, heading: str, words: str) -> _Shown:
        return _Shown(heading, words, False, *_why_no_bill(self._session))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def moveEvent(self, event: QMoveEvent) -> None:
        """Which is all that it notices of a change in the window's height."""
        self._fit()

    def _fit(self) -> None:
        is_roomy = min(self.width(), self.window().height()) >= px(_ROOMY)
        room: _Room = "plenty" if is_roomy else "little" if self.width() >= px(_CRAMPED) else "least"
        if room != self._room:
            self._room = room
            self._dress()

    def _dress(self) -> None:
        """With the least room, which takes large text on a small screen, the hint goes under the total."""
        grid, is_roomy, is_cramped = self._grid, self._room == "plenty", self._room == "least"
        grid.setContentsMargins(*((20, 9, 20, 7) if is_roomy else (14, 4, 14, 3)))
        grid.setRowMinimumHeight(1, 6 if is_roomy else 2)
        for part in (self._caption, self.hint, self.total):
            grid.removeWidget(part)
        grid.addWidget(self._caption, 2, 0)
        grid.addWidget(self.hint, 3, 0, 1, 2 if is_cramped else 1)
        grid.addWidget(self.total, 2, 1, 1 if is_cramped else 2, 1)
        self._shares.setFixedHeight(6 if is_roomy else 3)
        set_role(self._caption, "caption" if is_roomy else "hint" if is_cramped else "strong")
        self._show()

    def _take(self, shown: _Shown) -> None:
        self._shown = shown
        self._show()
        self._announcer.follow(self._spoken())

    def _show(self) -> None:
        shown = self._shown
        self._caption.setText(shown.caption)
        self._shares.show_shares(shown.shares)
        self.total.setText(shown.figure)
        self.total.setAccessibleName(f"{shown.caption}: {shown.figure}")  # a reader says this, not the text
        role = "total" if shown.is_answered else "no-total"
        set_role(self.total, role if self._room == "plenty" else f"small-{role}")
        # A size that seldom changes spares the window a new layout on every keystroke.
        steps = math.ceil(self.total.sizeHint().width() / _WIDTH_STEP)
        self.total.setFixedSize(steps * _WIDTH_STEP, px(42 if self._room == "plenty" else 28))
        set_role(self.hint, shown.hint_role)
        self.hint.setText(shown.hint)
        self.hint.setHidden(not shown.hint or (self._room == "least" and shown.hint == _USUAL_HINT))

    def _spoken(self) -> str:
        hint = self.hint.text()
        return self.total.accessibleName() + ("" if hint in ("", _USUAL_HINT) else f". {hint}")


def _answered(heading: str, answer: Answer, warnings: Sequence[Wording], under: Sequence[Wording]) -> _Shown:
    if not answer.figure:
        is_given = answer.caption not in (_NO_TOTAL, _NO_ANSWER)  # such as "Yes"
        return _Shown(heading, answer.caption, is_given, " ".join(map(render, (*under, *warnings))), "alert")
    hint = " ".join(map(render, (*warnings, *under)))
    role = "alert" if warnings else "hint" if hint == _USUAL_HINT else "range"
    return _Shown(answer.caption, render(answer.figure), True, hint, role, answer.shares)


def _why_no_bill(session: Session) -> tuple[str, str]:
    outcome = session.outcome
    if outcome.is_empty and not outcome.date_problem:
        return "Nothing is on the estimate yet.", "hint"
    if not outcome.problems:  # the view itself says what it lacks
        return "", "hint"
    problem = min(outcome.problems, key=lambda each: each.blank)
    where = next(
        (each.draft.utility.capitalize() for each in outcome.included if problem in each.problems), ""
    )
    return f"{where}: {problem.message}" if where else problem.message, "alert" if problem.blank else "error"
