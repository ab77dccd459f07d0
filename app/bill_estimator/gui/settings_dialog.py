"""The letterhead, which the whole office shares, and this PC's own settings."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QImage, QImageReader, QImageWriter, QPainter, QPixmap
from PySide6.QtWidgets import QDialog, QFileDialog, QPlainTextEdit, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui import theme
from bill_estimator.gui.rates.moving import offer_to_take_rates
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import (
    Part,
    button,
    column,
    label,
    message_label,
    named,
    row,
    scrolling,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.dialogs import file_to_open
from bill_estimator.gui.widgets.labelled import indented, labelled
from bill_estimator.gui.widgets.sizing import fix_height, open_at, px
from bill_estimator.parsing.fields import parse_text
from bill_estimator.storage.places import rates_folder
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from bill_estimator.storage.rates_folder.writing.office_edits import set_letterhead
from bill_estimator.storage.settings import TEXT_SIZES, USUAL_SIZE, Settings, change_settings

_THEMES = {"system": "As Windows is set", "light": "Light", "dark": "Dark"}
_TEXT_SIZES = {str(size): "As Windows is set" if size == USUAL_SIZE else f"{size}%" for size in TEXT_SIZES}
_FOLDER_UNKNOWN = (
    "Type the rates folder that the other counters use: their Settings show it. "
    "Saving with it blank says that this PC's usual folder is the right one."
)
_LOGO_PIXELS = QSize(480, 210)  # 300 to the inch on the printout


class SettingsDialog(QDialog):
    applied = Signal(Settings)

    def __init__(
        self, parent: QWidget, settings: Settings, link: OfficeLink, provider: str, *, at_folder: bool = False
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Settings")
        self._link = link
        self._opened_on = (link.folder, link.office)
        self._message = message_label()
        self._save = button("Save", self._save_all, "primary")
        self._save.setDefault(True)
        parts = (*self._letterhead_rows(), *self._own_rows(settings))
        self._show_letterhead(provider)
        buttons = row(None, button("Cancel", self.reject), self._save)
        boxes = scrolling(column(*parts, None, margins=(18, 14, 18, 4)))
        self.setLayout(column(boxes, column(self._message, buttons, margins=(18, 0, 18, 12))))
        open_at(self, 660, 510)
        if at_folder or settings.rates_folder is None:
            self._folder.setFocus()
        if settings.rates_folder is None:
            show_message(self._message, _FOLDER_UNKNOWN, "alert")

    def _letterhead_rows(self) -> tuple[Part, ...]:
        self._name, self._phone = text_box("Office name"), text_box("Phone")
        self._address = named(QPlainTextEdit(tabChangesFocus=True), "Office address")
        fix_height(self._address, 68)
        self._picture = label(role="muted")
        self._no_logo = button("Remove", partial(self._show_logo, b""), "link", "Remove the logo")
        logo = labelled(
            "Logo",
            self._picture,
            None,
            self._no_logo,
            button("Choose…", self._choose_logo, name="Choose a logo"),
        )
        self._whose = label(role="strong")
        return (
            self._whose,
            labelled("Office name", self._name),
            labelled("Address", self._address),
            labelled("Phone", self._phone),
            logo,
        )

    def _show_letterhead(self, provider: str, typed: Letterhead | None = None) -> None:
        office = self._opened_on[1]
        self._provider, self._before = provider, office.letterhead(provider)
        shown = typed or self._before
        self._whose.setText(
            f"Letterhead for every counter: {office.rates.catalog.providers[provider].short_name}"
        )
        self._name.setText(shown.name)
        self._address.setPlainText(shown.address)
        self._phone.setText(shown.phone)
        self._show_logo(shown.logo)

    def _follow_provider(self, provider: str) -> None:
        """A first letterhead goes with the provider chosen after it. A change stays with its own."""
        with suppress(Refused):
            if (typed := self._letterhead()) == self._before:
                self._show_letterhead(provider)
            elif self._before == self._opened_on[1].letterhead(provider) == Letterhead():
                self._show_letterhead(provider, typed)

    def _own_rows(self, settings: Settings) -> tuple[Part, ...]:
        self._providers, self._themes = Choice("Usual provider", self._follow_provider), Choice("Theme")
        providers = self._link.office.rates.catalog.providers
        self._providers.offer({key: each.name for key, each in providers.items()}, settings.provider)
        self._themes.offer(_THEMES, settings.theme)
        self._sizes = Choice("Text size")
        self._sizes.offer(_TEXT_SIZES, str(theme.look.text_size))
        self._folder = text_box("Rates folder")
        self._folder.setMaxLength(1000)
        self._folder.setText(settings.rates_folder or "")
        self._folder.setPlaceholderText(str(rates_folder()))
        hint = (
            "Counters that name one network folder share its rates. Leave it blank for this PC's usual one."
        )
        return (
            row(label("On this PC", "strong"), margins=(0, 10, 0, 0)),
            labelled("Usual provider", self._providers),
            labelled("Theme", self._themes),
            labelled("Text size", self._sizes),
            labelled("Rates folder", self._folder, button("Browse…", self._browse)),
            indented(label(hint, "hint", wrap=True)),
        )

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Rates folder"):
            self._folder.setText(str(Path(folder)))

    def _choose_logo(self) -> None:
        if path := file_to_open(self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg *.bmp)"):
            try:
                self._show_logo(_read_logo(path))
            except Refused as refusal:
                show_message(self._message, str(refusal), "error")

    def _show_logo(self, logo: bytes) -> None:
        self._logo, image = logo, QImage.fromData(QByteArray.fromBase64(logo))
        self._no_logo.setEnabled(bool(logo))
        if image.isNull():
            self._picture.setText("None")
        else:
            self._picture.setPixmap(
                QPixmap.fromImage(
                    image.scaled(
                        QSize(px(160), px(36)),
                        Qt.AspectRatioMode.KeepAspectRatio,
                        Qt.TransformationMode.SmoothTransformation,
                    )
                )
            )

    def _save_all(self) -> None:
        """This PC's settings go first, so that a letterhead typed with a new rates folder is saved in it."""
        try:
            letterhead, folder = self._letterhead(), self._typed_folder()
            is_moving = not self._link.loaded.is_folder_unknown  # a guessed folder's old rates stay behind
            if is_moving and not offer_to_take_rates(self, self._link, rates_folder(folder)):
                return
            self.applied.emit(self._save_own(folder))
        except Refused as refusal:
            self._failed(str(refusal))
            return
        if letterhead in (self._before, self._link.office.letterhead(self._provider)):
            self.accept()
            return
        self._save.setEnabled(False)
        show_message(self._message, "Saving…")
        # Starting from what was shown lets the save notice another supervisor's change since.
        first_folder, shown = self._opened_on
        office = shown if self._link.folder == first_folder else self._link.office
        change = partial(set_letterhead, office, self._provider, letterhead)
        self._link.save(self, change, self.accept, self._failed)

    def _letterhead(self) -> Letterhead:
        try:
            address = parse_text(self._address.toPlainText())
        except Refused as refusal:
            raise Refused(f"The address {refusal}.") from refusal
        return Letterhead(parse_text(self._name.text()), address, parse_text(self._phone.text()), self._logo)

    def _typed_folder(self) -> str:
        folder = self._folder.text().strip().strip('"')
        if folder and not Path(folder).is_absolute():
            raise Refused(r"The rates folder must be a whole path, such as \\server\share\rates.")
        return folder

    def _save_own(self, folder: str) -> Settings:
        provider = self._providers.currentData() or self._provider
        return change_settings(
            provider=provider,
            theme=self._themes.currentData(),
            text_size=int(self._sizes.currentData()),
            rates_folder=folder,
        )

    def _failed(self, cause: str) -> None:
        self._save.setEnabled(True)
        show_message(self._message, cause, "error")


def _read_logo(path: Path) -> bytes:
    """A small PNG on white, in base 64: some printers turn transparency black."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    if (image := reader.read()).isNull():
        raise Refused(f"Could not read {path.name} as a picture. Use a PNG or a JPEG.")
    image = image.scaled(
        _LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
    )
    flat = QImage(image.size(), QImage.Format.Format_RGB32)
    flat.fill(Qt.GlobalColor.white)
    with QPainter(flat) as painter:
        painter.drawImage(flat.rect(), image)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(flat)
    return bytes(buffer.data().toBase64().data())
