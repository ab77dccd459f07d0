"""A made-up font and painter, so that a position can be worked out by hand and is the same on every PC."""

from PySide6.QtGui import QColor, QFont

from bill_estimator.document.drawing.style import Colors, Style

FILLS = {"electric": QColor("yellow"), "gas": QColor("blue")}
COLORS = Colors(*map(QColor, ("black", "gray", "silver", "red", "white")), FILLS)


class Typewriter:
    """A line is as high as the type's size, with 0.8 of it above the baseline. A letter is half as wide."""

    def __init__(self, font):
        self._size = font.pixelSize()

    def ascent(self):
        return self._size * 0.8

    def height(self):
        return self._size

    def horizontalAdvance(self, text):
        return len(text) * self._size / 2


def style_of(em=10, **keys):
    """At an em of 10 a letter is 5 wide, or 4 in small print, and a line is indented by 9."""
    return Style(QFont(), em, COLORS, air=0.2, small=0.8, **keys)


def tidy(*lengths):
    return tuple(round(each, 1) for each in lengths)


class Sketch:
    """Takes a painter's place. A text is noted with its left end and baseline, and a box as x, y and size."""

    def __init__(self):
        self.texts, self.boxes, self.pictures, self._brush = [], [], [], None

    def drawText(self, at, text):
        self.texts.append((text, *tidy(at.x(), at.y())))

    def drawRect(self, box):
        self.boxes.append((self._brush, *tidy(*box.getRect())))

    def drawImage(self, box, _):
        self.pictures.append(tidy(*box.getRect()))

    def drawPixmap(self, x, y, _):
        self.pictures.append((x, y))

    def setBrush(self, color):
        self._brush = color

    def _ignore(self, *_):
        pass

    save = restore = setFont = setPen = _ignore
