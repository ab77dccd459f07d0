"""Keystrokes on the bill and on a described home's Year, in this release and the earlier one by turns."""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

from tests.benchmarks import releases
from tests.benchmarks.result import Result

TURNS, KEYS_A_TURN = 15, 20

_PROBE = Path(__file__).with_name("keys_probe.py")


def measure(folder: Path) -> Iterator[Result]:
    for typing, estimate, what, most in (
        ("bill", "example.estimate", "keystroke on a household's bill", 1),
        ("year", "homes-example.estimate", "an answer about the home to repainted Year", 0.5),
    ):
        ours, theirs = _times(folder, typing, releases.earlier(folder) / "resources" / estimate)
        slow, their_slow = (quantiles(each, n=20)[-1] for each in (ours, theirs))
        yield Result(
            f"{what}, beside {releases.EARLIER}",
            f"95% within {slow:.1f} ms against {their_slow:.1f}, {slow / their_slow:.2f} × "
            f"(medians {median(ours):.1f} and {median(theirs):.1f})",
            f"{most} ×",
            slow <= their_slow * most,
        )


def _times(folder: Path, typing: str, estimate: Path) -> tuple[list[float], list[float]]:
    times: tuple[list[float], list[float]] = [], []
    with ExitStack() as stack:
        probes = [
            stack.enter_context(_start(root, folder / f"{typing} {root.name}", typing, estimate))
            for root in (releases.THIS, releases.earlier(folder))
        ]
        for probe in probes:
            _press(probe, 0)  # both windows are open before either is timed
        for _ in range(TURNS):
            for probe, own in zip(probes, times, strict=True):
                own += _press(probe, KEYS_A_TURN)
    return times


def _start(root: Path, home: Path, typing: str, estimate: Path) -> "subprocess.Popen[str]":
    command = [sys.executable, "-P", str(_PROBE), typing, str(estimate)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen(command, env=releases.environment(root, home), text=True, **pipes)


def _press(probe: "subprocess.Popen[str]", keys: int) -> list[float]:
    print(keys, file=probe.stdin, flush=True)
    if not (line := probe.stdout.readline()):
        raise RuntimeError("the window did not take the keys")
    answer = json.loads(line)
    if answer["totals"] < keys / 2:
        raise RuntimeError("the keys did not reach the result")
    return answer["times"]
