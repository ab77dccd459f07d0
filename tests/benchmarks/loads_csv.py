"""Ten years of 15-minute readings as CSV, in the layouts that utilities use most."""

from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

from bill_estimator.usage.zone import ORANGEBURG
from tests.benchmarks.loads import QUARTER_HOUR, new_year, quarter_hours

_TO_THE_LAST_MINUTE = timedelta(minutes=14)

# Each is a header, and a row from its start, its end and its kWh.
LAYOUTS: dict[str, tuple[str, Callable[[datetime, datetime, Decimal], str]]] = {
    "one time": ("Start time,Usage (kWh)", lambda start, _, kwh: f"{start:%m/%d/%Y %H:%M},{kwh}"),
    "start and end": (
        "Meter,Start,End,kWh",
        lambda start, end, kwh: f"1001,{start:%m/%d/%Y %I:%M %p},{end:%m/%d/%Y %I:%M %p},{kwh}",
    ),
    "eight columns": (
        "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES",
        lambda start, _, kwh: (
            f"Electric usage,{start:%Y-%m-%d,%H:%M},{start + _TO_THE_LAST_MINUTE:%H:%M},"
            f"{kwh},kWh,${kwh / 9:.2f},"
        ),
    ),
}


def write_csv(path: Path, layout: str, years: int = 10) -> Decimal:
    """Writes the years up to the end of 2025, on the local clock, and returns their kWh."""
    header, row = LAYOUTS[layout]
    start = new_year(2026 - years)
    load, origin = quarter_hours(start, new_year(2026)), int(start.timestamp())
    times = [datetime.fromtimestamp(origin + at * QUARTER_HOUR, ORANGEBURG) for at in range(len(load) + 1)]
    rows = (row(times[at], times[at + 1], Decimal(value).scaleb(-3)) for at, value in enumerate(load))
    path.write_text("\n".join([header, *rows, ""]), encoding="utf-8")
    return Decimal(sum(load)).scaleb(-3)
