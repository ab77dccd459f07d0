"""The rows of a dialog, each a label and what it names."""

from PySide6.QtWidgets import QLayout, QWidget

from bill_estimator.gui.widgets.controls import Part, label, row
from bill_estimator.gui.widgets.sizing import fix_width


def labelled(text: str, *parts: Part) -> QLayout:
    """Labels share one width, so that the boxes line up."""
    caption = label(text, wrap=True)
    fix_width(caption, 128)
    if "&" in text and isinstance(parts[0], QWidget):
        caption.setBuddy(parts[0])
    return row(caption, *parts)


def indented(*parts: Part) -> QLayout:
    return labelled("", *parts)
