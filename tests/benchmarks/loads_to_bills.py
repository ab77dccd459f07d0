"""Interval data: a year in memory beside PySAM, and long files from disk."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from tests.benchmarks.loads import hourly_year, write_green_button
from tests.benchmarks.loads_csv import LAYOUTS, write_csv
from tests.benchmarks.outside import our_bills, our_rates, pysam_bills, pysam_model
from tests.benchmarks.result import Result, milliseconds

ROUNDS = 30

_READ = """
import sys, time, psutil
from pathlib import Path
from bill_estimator.tariff.loading import bundled_rates
from bill_estimator.usage.reader import read_usage

rates, process, start = bundled_rates(), psutil.Process(), time.perf_counter()
read_usage(Path(sys.argv[1]), rates)
seconds = time.perf_counter() - start
if sys.platform == "win32":
    peak = process.memory_info().peak_wset
else:
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
print(seconds, peak / 1e6)
"""


def measure(folder: Path) -> Iterator[Result]:
    yield _beside_pysam()
    paths = {years: folder / f"{years} years.xml" for years in (3, 6)}
    for years, path in paths.items():
        write_green_button(path, years)
    rounds = [[_read(path) for path in paths.values()] for _ in range(5)]
    (seconds, memory), (twice_seconds, twice_memory) = map(min, zip(*rounds, strict=True))
    met = seconds < 5 and memory < 200
    yield Result("three years of 15-minute XML", f"{seconds:.1f} s, {memory:.0f} MB", "5 s, 200 MB", met)
    growth = twice_seconds / seconds, twice_memory / memory
    measured = f"{growth[0]:.2f} × the time, {growth[1]:.2f} × the memory"
    yield Result("six years of it", measured, "2 ×, give or take a tenth", max(growth) <= 2.2)
    for layout in LAYOUTS:
        write_csv(path := folder / "ten years.csv", layout)
        seconds, memory = min(_read(path) for _ in range(3))
        yield Result(
            f"ten years of 15-minute CSV, {layout}", f"{seconds:.1f} s, {memory:.0f} MB", "7 s", seconds <= 7
        )


def _beside_pysam() -> Result:
    load, rates = hourly_year(2018), our_rates()
    by_pysam = partial(pysam_bills, pysam_model("2F"), [float(each) for each in load.kwh])
    by_us = partial(our_bills, "2F", load, rates)
    rounds = [
        [median(milliseconds(each) for _ in range(10)) for each in (by_us, by_pysam)] for _ in range(ROUNDS)
    ]
    ours, theirs = map(median, zip(*rounds, strict=True))
    return Result(
        "a year of hourly load to twelve 2F bills",
        f"{ours:.1f} ms",
        f"PySAM's {theirs:.1f} ms",
        ours <= theirs,
    )


def _read(path: Path) -> tuple[float, float]:
    """In a process of its own, so that the peak of memory is this file's."""
    seconds, memory = subprocess.check_output([sys.executable, "-c", _READ, path], text=True).split()
    return float(seconds), float(memory)
