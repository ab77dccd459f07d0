"""For the installer's trial, run by a Windows Python: waits for the window of this title, and closes it.

It prints the texts that the window holds, which for a message box include the message.
"""

import ctypes
import sys
import time

WM_CLOSE = 0x10
PATIENCE_SECONDS = 120

if sys.platform == "win32":
    user32 = ctypes.windll.user32
    title, deadline = sys.argv[1], time.monotonic() + PATIENCE_SECONDS
    while not user32.IsWindowVisible(window := user32.FindWindowW(None, title)):
        if time.monotonic() > deadline:
            sys.exit(f"No window is titled {title!a}.")
        time.sleep(0.2)
    child, text = 0, ctypes.create_unicode_buffer(2000)
    while child := user32.FindWindowExW(window, child, None, None):
        user32.GetWindowTextW(child, text, len(text))
        print(ascii(text.value))
    user32.PostMessageW(window, WM_CLOSE, 0, 0)
    while user32.IsWindow(window):
        if time.monotonic() > deadline:
            sys.exit(f"The window titled {title!a} did not close.")
        time.sleep(0.2)
