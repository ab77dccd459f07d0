import os
import platform
import sys
import tempfile
from pathlib import Path

from bill_estimator.commands.qt import has_display
from tests.benchmarks import loads_to_bills, start_up, typing_speed


def main() -> int:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    display = os.environ.get("QT_QPA_PLATFORM", "the desktop")
    print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}, on {display}\n")
    print("| what | measured | target | met |\n|---|---|---|---|")
    missed = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for part in (start_up, loads_to_bills, typing_speed):
            for result in part.measure(Path(folder)):
                print(result, flush=True)
                missed += result.met is False
    return 1 if missed else 0


sys.exit(main())
