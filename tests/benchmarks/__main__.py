import os
import platform
import sys
import tempfile
from pathlib import Path

from bill_estimator.commands.qt import has_display
from tests.benchmarks import checking, keys_beside, loads_to_bills, start_up, typing_speed

PARTS = {
    "launch": start_up,
    "usage": loads_to_bills,
    "checking": checking,
    "typing": typing_speed,
    "keys": keys_beside,
}


def main() -> int:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    display = os.environ.get("QT_QPA_PLATFORM", "the desktop")
    print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}, on {display}\n")
    print("| what | measured | target | met |\n|---|---|---|---|")
    missed, chosen = 0, [PARTS[name] for name in sys.argv[1:] or PARTS]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for part in chosen:
            for result in part.measure(Path(folder)):
                print(result, flush=True)
                missed += result.met is False
    return 1 if missed else 0


sys.exit(main())
