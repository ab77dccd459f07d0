"""Tab order for a window whose boxes are made and remade as the form changes."""

from functools import cmp_to_key

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit, QScrollArea, QWidget


def tab_stops(pane: QWidget) -> list[QWidget]:
    """The controls in `pane`, in reading order. Qt's own order is the order in which they were made."""
    stops = [pane] if _is_stop(pane) else []
    children = [each for each in pane.children() if isinstance(each, QWidget) and not each.isWindow()]
    for child in sorted((each for each in children if not each.isHidden()), key=cmp_to_key(_reading_order)):
        stops += tab_stops(child)
    return stops


def is_enter(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def always_stop_at(control: QWidget) -> None:
    """Tab and Enter treat this list as a box, because it is part of what is being asked."""
    control.setProperty("asked", True)


def set_waiting(control: QWidget, waiting: bool) -> None:
    """Whether the estimate cannot go on until this control is filled in."""
    control.setProperty("waiting", waiting)


def is_waiting(control: QWidget) -> bool:
    return bool(control.property("waiting"))


def set_passed_over(box: QWidget, passed_over: bool) -> None:
    """Tab and Enter skip a box that is seldom wanted, or the next utility's figure would land in it."""
    box.setProperty("passed over", passed_over)


def is_box(control: QWidget | None) -> bool:
    return isinstance(control, QLineEdit) or bool(
        control and (control.property("asked") or is_waiting(control))
    )


def next_box(pane: QWidget, *, forward: bool = True) -> QWidget | None:
    """The box that follows the control with the focus, or that comes before it."""
    stops, here = tab_stops(pane), pane.window().focusWidget()
    stops = stops if forward else list(reversed(stops))
    later = stops[stops.index(here) + 1 :] if here in stops else []
    return next(filter(is_on_the_way, later), None)


def boxes_of(pane: QWidget) -> list[QWidget]:
    return list(filter(is_on_the_way, tab_stops(pane)))


def is_on_the_way(control: QWidget) -> bool:
    return is_box(control) and not control.property("passed over")


def wants_a_figure(control: QWidget) -> bool:
    """Whether it is a box that Enter stops at, and that is empty."""
    if isinstance(control, QComboBox):
        return is_on_the_way(control) and not control.currentData()
    return isinstance(control, QLineEdit) and is_on_the_way(control) and not control.text()


def focus(widget: QWidget, *, forward: bool = True) -> None:
    widget.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
    if isinstance(widget, QLineEdit):  # even if it had the focus, typing must replace and not append
        widget.selectAll()
    parent = widget.parentWidget()
    while parent:
        if isinstance(parent, QScrollArea):
            parent.ensureWidgetVisible(widget, 0, 60)
        parent = parent.parentWidget()


def _is_stop(widget: QWidget) -> bool:
    # The arrow keys move within a group of buttons, so Tab stops only at the one that is down.
    passed_over = (
        isinstance(widget, QAbstractButton) and widget.group() is not None and not widget.isChecked()
    )
    takes_tab = bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus) and not widget.focusProxy()
    return takes_tab and widget.isEnabled() and not passed_over


def _reading_order(first: QWidget, second: QWidget) -> int:
    one, other = first.geometry(), second.geometry()
    level = one.top() < other.bottom() and other.top() < one.bottom()
    side_by_side = level and (one.right() < other.left() or other.right() < one.left())
    return one.left() - other.left() if side_by_side else one.top() - other.top()
