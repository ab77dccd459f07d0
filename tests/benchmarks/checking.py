"""Checking an export of real bills, beside rating the same bills in memory.

Usage has three decimals, so hardly two rows are alike and each must be rated. Real exports repeat far more.
"""

import csv
import json
import os
import tempfile
import time
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from random import Random
from unittest.mock import patch

from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from tests.benchmarks.result import Result
from tests.checking.exports import CHARGES, storing
from tests.support import python, store_charges

ROWS = 100_000
ROUNDS = 3
_MONTH = date(2025, 11, 1)
# Each code's share of the rows, and its greatest usage.
_MIX = {
    "2A": (30, 3000), "2C": (4, 9000), "2E": (1, 60_000), "3A": (12, 150), "3B": (2, 2000),
    "4A": (15, 30), "4D": (14, 30), "5A": (14, 30), "5D": (6, 30), "5B": (2, 90),
}  # fmt: skip
_USAGE = {"2": "kwh", "3": "therms", "4": "ccf", "5": "ccf"}
_STORED = {
    "the charges stored": CHARGES,
    "no charge set": {},
    "every charge out of date": {
        name: str(Decimal(value) * Decimal("0.9")) for name, value in CHARGES.items()
    },
}

_CHECK = """
import sys, time, psutil
from pathlib import Path
from bill_estimator.cli import main
import bill_estimator.commands.check

start = time.process_time()
main(["check", sys.argv[1], "--json"])
seconds = time.process_time() - start
if sys.platform == "win32":
    peak = psutil.Process().memory_info().peak_wset
else:
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
print(seconds, peak / 1e6, file=sys.stderr)
"""


def measure(folder: Path) -> Iterator[Result]:
    """In processor time, the least of a few rounds."""
    estimates = _estimates(ROWS)
    whole, tenth = folder / "bills.csv", folder / "a tenth of the bills.csv"
    write_bills(whole, estimates)
    write_bills(tenth, estimates[: ROWS // 10])
    rounds = [
        [
            (_rating_seconds(estimates), 0.0),
            _check(tenth, CHARGES, ROWS // 10),
            *(_check(whole, stored, ROWS) for stored in _STORED.values()),
        ]
        for _ in range(ROUNDS)
    ]
    (plain, _), (few, _), *checks = map(min, zip(*rounds, strict=True))
    for name, (seconds, memory) in zip(_STORED, checks, strict=True):
        measured = f"{seconds:.1f} s, {seconds / plain:.2f} × rating them ({plain:.1f} s), {memory:.0f} MB"
        met = seconds <= 1.5 * plain and memory < 300
        yield Result(f"checking {ROWS:,} bills, {name}", measured, "1.5 ×, 300 MB", met)
    growth = checks[0][0] / few
    yield Result("ten times the bills", f"{growth:.1f} × the time", "at most 10 ×, and a tenth", growth <= 11)


def _estimates(count: int) -> list[Estimate]:
    chance, estimates = Random(1), []
    for code in chance.choices(list(_MIX), [share for share, _ in _MIX.values()], k=count):
        inputs: dict[str, object] = {_USAGE[code[0]]: f"{chance.uniform(1, _MIX[code][1]):.3f}"}
        if code[0] == "4":
            inputs["tap"] = chance.choice(["3/4", "3/4", "3/4", "1"])
        if code == "2E":
            inputs["kw"] = str(chance.randint(50, 200))
        if code in ("2C", "2E", "3B"):
            inputs["taxable"] = chance.choice(["yes", "yes", "no"])
        estimates.append(Estimate(_MONTH.replace(day=chance.randint(1, 21)), (Service(code, inputs),)))
    return estimates


def write_bills(path: Path, estimates: list[Estimate]) -> None:
    """One bill in a hundred is off by some amount."""
    chance, rates = Random(2), storing(CHARGES)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(
            ["Account", "Name", "Bill date", "Rate code", "Usage", "Demand", "Tap", "Taxable", "Amount"]
        )
        for number, estimate in enumerate(estimates):
            service, total = estimate.services[0], rate(estimate, rates).priced_so_far
            if number % 100 == 99:
                total += Decimal(chance.choice([1, 250, chance.randint(2, 5000)])).scaleb(-2)
            figures = (
                service.inputs.get(name, "") for name in (_USAGE[service.code[0]], "kw", "tap", "taxable")
            )
            who = f"{number // 4:08}", f"Customer {number // 4}"
            writer.writerow([*who, f"{estimate.bill_date:%m/%d/%Y}", service.code, *figures, f"${total:,}"])


def _rating_seconds(estimates: list[Estimate]) -> float:
    rates, start = storing(CHARGES), time.process_time()
    for estimate in estimates:
        rate(estimate, rates)
    return time.process_time() - start


def _check(path: Path, stored: dict[str, str], rows: int) -> tuple[float, float]:
    """The command, in a process of its own so that the peak of memory is this check's."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        with patch.dict(os.environ, BILL_ESTIMATOR_HOME=home):
            if stored:
                store_charges(stored, _MONTH)
            read_office(local_rates_folder())  # fills the cache, as any earlier use would have
        done = python("-c", _CHECK, path, BILL_ESTIMATOR_HOME=home)
    assert json.loads(done.stdout)["rows"] == rows
    seconds, memory = done.stderr.split()[-2:]
    return float(seconds), float(memory)
