import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo, QPrintPreviewWidget

from bill_estimator.document.drawing import paper
from bill_estimator.document.drawing.paper_area import INCH
from bill_estimator.gui import theme
from bill_estimator.gui.actions import printing
from tests.support import HOME, HOME_CHARGES, python, write_estimate

PRINT_FROM_THE_WINDOW = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from bill_estimator.commands.window import open_window
from tests.gui.clerk import Clerk, Dialogs

application = QApplication([])
clerk, dialogs = Clerk(open_window(Path(sys.argv[1]))), Dialogs()
clerk.save_pdf(Path(sys.argv[2]))
dialogs.expect(lambda dialog: dialog.window.accept())
clerk.shortcut("Ctrl+P")
dialogs.finish()
assert "Sent to the printer" in clerk.says()
"""


def test_no_printer_gets_a_plain_message(clerk, dialogs, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    clerk.household()
    dialogs.expect("OK")
    clerk.shortcut("Ctrl+P")
    assert "No printer is set up" in dialogs.seen[0]
    assert clerk.total == "$302.01"


@pytest.mark.qt_log_ignore("QPainter::begin", extend=True)
def test_a_failing_printer_gets_a_plain_message(clerk, dialogs, tmp_path):
    clerk.household()
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "no such folder" / "a.pdf"))
    dialogs.expect("OK")
    assert not printing.send(clerk.window, printer, clerk.window.handouts.printout())
    assert "did not accept" in dialogs.seen[0]
    assert clerk.total == "$302.01"


def test_the_preview_shows_the_sheet(clerk, dialogs):
    def look(dialog):
        assert dialog.visible(QPrintPreviewWidget)[0].pageCount() == 1
        dialog.window.reject()

    clerk.household()
    dialogs.expect(look)
    clerk.menu("Print preview…")
    assert len(dialogs.seen) == 1


def eventually(found):
    deadline = time.monotonic() + 60
    while not (result := found()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return result


@pytest.fixture
def cups_queue():
    """A scheduler of its own on a socket file, with a PostScript queue whose paper is a file."""
    tools = [shutil.which(name) for name in ("cupsd", "lpadmin", "pdftoppm", "ps2pdf")]
    drivers = list(Path("/usr/share/ppd/cups-pdf").glob("*.ppd"))
    if not all(tools) or not drivers or os.geteuid():
        pytest.skip("needs root, and Debian's cups, printer-driver-cups-pdf and poppler-utils")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "cupsd.conf").write_text(f"Listen {folder}/socket\nBrowsing No\nDefaultAuthType None\n")
        places = dict.fromkeys(("ServerRoot", "StateDir", "CacheDir"), folder) | {
            "RequestRoot": folder / "spool"
        }
        places |= dict.fromkeys(("AccessLog", "ErrorLog", "PageLog"), folder / "log") | {
            "Printcap": folder / "printcap"
        }
        (folder / "cups-files.conf").write_text(
            "FileDevice Yes\n" + "".join(f"{key} {path}\n" for key, path in places.items())
        )
        with subprocess.Popen(
            [tools[0], "-f", "-c", folder / "cupsd.conf", "-s", folder / "cups-files.conf"]
        ) as scheduler:
            try:
                eventually((folder / "socket").exists)
                queue = [
                    "-p",
                    "counter",
                    "-E",
                    "-v",
                    f"file:{folder}/paper.ps",
                    "-P",
                    drivers[0],
                    "-o",
                    "PageSize=Letter",
                ]
                subprocess.run([tools[1], "-h", folder / "socket", *queue], check=True, capture_output=True)
                yield folder
            finally:
                scheduler.terminate()


def greys(pdf):
    """The first page, coarse enough that two renderers' edges agree."""
    subprocess.run(["pdftoppm", "-gray", "-r", "150", "-singlefile", pdf, pdf], check=True)
    page = (
        QImage(f"{pdf}.pgm")
        .scaled(170, 220, mode=Qt.TransformationMode.SmoothTransformation)
        .convertToFormat(QImage.Format.Format_Grayscale8)
    )
    return [page.pixelColor(x, y).red() for x in range(170) for y in range(220)]


def test_a_sheet_through_a_real_queue_matches_the_pdf(cups_queue, tmp_path):
    estimate, paper = (
        write_estimate(tmp_path / "a.estimate", *HOME, charges=HOME_CHARGES),
        cups_queue / "paper.ps",
    )
    run = python(
        "-c", PRINT_FROM_THE_WINDOW, estimate, tmp_path / "saved.pdf", CUPS_SERVER=str(cups_queue / "socket")
    )
    assert run.returncode == 0, run.stderr
    eventually(lambda: paper.exists() and b"%%EOF" in paper.read_bytes()[-99:])
    subprocess.run(["ps2pdf", paper, tmp_path / "printed.pdf"], check=True)
    saved, printed = greys(tmp_path / "saved.pdf"), greys(tmp_path / "printed.pdf")
    assert sum(level < 200 for level in saved) > 1000
    # They differ most at the edges of the large figure, whose strokes are wider than a dot here.
    assert max(abs(one - other) for one, other in zip(saved, printed, strict=True)) < 75


def test_a_page_that_the_printout_lacks_is_not_reported_as_printed(clerk, dialogs, tmp_path):
    clerk.household()
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "a.pdf"))
    printer.setFromTo(2, 2)
    dialogs.expect("OK")
    assert not printing.send(clerk.window, printer, clerk.window.handouts.printout())
    assert "has only 1 page" in dialogs.seen[0]
    assert not (tmp_path / "a.pdf").exists()


def test_landscape_in_the_preview_lays_the_printout_out_again(clerk, dialogs, monkeypatch):
    def turn(dialog):
        dialog.visible(QPrintPreviewWidget)[0].setLandscapeOrientation()
        dialog.window.reject()

    widths = []
    monkeypatch.setattr(paper, "paint", lambda painter, placed, top, width, *_: widths.append(width))
    clerk.household()
    dialogs.expect(turn)
    clerk.menu("Print preview…")
    assert widths[-1] > widths[0] + 2 * INCH


@pytest.fixture
def unnumbered(monkeypatch):
    monkeypatch.setenv("BILL_ESTIMATOR_KEEP_RECENT", "0")


def test_the_preview_is_black_on_white_in_a_dark_theme_too(unnumbered, clerk, dialogs):
    def look(dialog):
        picture = dialog.visible(QPrintPreviewWidget)[0].grab().toImage()
        pages.append(picture.copy(picture.width() // 2 - 20, 20, 200, 200))
        dialog.window.reject()

    pages = []
    clerk.household()
    for name in ("dark", "light"):
        theme.apply_theme(name)
        dialogs.expect(look)
        clerk.menu("Print preview…")
    assert pages[0] == pages[1]
