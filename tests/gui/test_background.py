import gc
import threading
import weakref

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication
from shiboken6 import delete

from bill_estimator.gui.widgets.background import in_background


class Result:
    pass


def test_a_result_comes_on_the_windows_thread_and_leaves_nothing_behind(qtbot):
    owner, threads = QObject(), []
    held = weakref.ref(result := Result())
    in_background(owner, lambda kept=result: kept, lambda _: threads.append(threading.current_thread()))
    qtbot.waitUntil(lambda: bool(threads))
    del result
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert (threads, owner.children(), held()) == ([threading.main_thread()], [], None)


def test_nothing_comes_to_an_owner_that_has_gone(qtbot):
    owner, go_on, results = QObject(), threading.Event(), []
    in_background(owner, go_on.wait, results.append)
    delete(owner)
    go_on.set()
    qtbot.wait(50)
    assert results == []
