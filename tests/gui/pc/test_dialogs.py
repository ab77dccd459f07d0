import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from bill_estimator.gui import theme
from bill_estimator.gui.widgets.dialogs import tell
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.storage.settings import load_settings


def test_a_long_message_scrolls_and_keeps_its_button_on_the_screen(clerk, dialogs):
    text = "\n".join(f"Line {number} is wrong." for number in range(200))

    def look(dialog):
        assert dialog.find("Message").toPlainText() == text
        assert 200 < dialog.window.height() < dialog.window.screen().availableSize().height()
        dialog.window.accept()

    dialogs.expect(look)
    tell(clerk.window, text)


@pytest.mark.parametrize("size", [100, 150])
def test_settings_fit_a_small_screen(clerk, dialogs, size):
    def look(dialog):
        dialog.window.resize(884, 410)
        QApplication.processEvents()
        assert dialog.window.size().toTuple() == (884, 410)
        assert all(each.accessibleName() for each in dialog.visible(QPushButton))
        assert dialog.find("Save").visibleRegion().boundingRect() == dialog.find("Save").rect()
        dialog.click("Cancel")

    theme.apply_theme("light", size)
    dialogs.expect(look)
    clerk.menu("Settings…")


def test_settings_show_the_size_that_the_keys_chose_and_can_change_it(open_window, dialogs):
    def choose(dialog):
        assert dialog.find("Text size").currentText() == "115%"
        dialog.choose("Text size", "150%")
        dialog.click("Save")

    clerk = open_window()
    theme.larger_text()
    dialogs.expect(choose)
    clerk.menu("Settings…")
    assert (px(14), load_settings()[0].text_size) == (21, 150)
    theme.apply_theme("light")
    open_window()
    assert px(14) == 21
