"""Reading the public files. Columns have their publishers' names."""

import csv
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical.model import Season
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.text import read_text

SURVEY_YEAR = 2015
LOCAL_ZONE = "3A"  # Orangeburg's climate zone
_MOST_BYTES = 100_000_000
_SOUTH = 3
_KINDS = {1: "mobile_home", 2: "house", 3: "townhouse", 4: "apartment", 5: "apartment"}
_GAS, _ELECTRICITY, _HEAT_PUMP = 1, 5, 4
_KBTU_PER_KWH, _KBTU_PER_THERM = 3.412, 100
_SURVEY_FIGURES = (
    *("DOEID", "NWEIGHT", "REGIONC", "HDD65", "CDD65", "TYPEHUQ", "TOTHSQFT", "TOTROOMS", "NHSLDMEM"),
    *("FUELHEAT", "EQUIPM", "ELWARM", "UGWARM", "ELWATER", "UGWATER", "SWIMPOOL", "KWH", "BTUNG"),
    *("TOTALBTUSPH", "TOTALBTUWTH", "BTUELCOL"),
)
_ZONE = "IECC_CLIMATE_PUB"

Row = dict[str, float]
ByMonth = Sequence[float]
WaterBills = dict[int, float]  # one home's ccf a month, by the month of its bill


@dataclass(frozen=True)
class Household:
    number: int
    weight: float
    zone: str
    degree_days: dict[Season, float]
    answers: dict[str, str]  # type, heating, water_heater and pool
    square_feet: float | None  # heated: the nearest that the survey has to the living area that people quote
    rooms: float
    people: float
    used: dict[Metered, float]  # a year's kWh and therms. For water it is the heat that went into hot water
    end_uses: dict[Metered, dict[str, float]]  # EIA's own split of `used`, where the fuel is beyond doubt


def read_survey(path: Path) -> list[Household]:
    """The Southern homes."""
    rows = _read(path, _SURVEY_FIGURES, _ZONE)
    homes = [_household(row, zone) for row, zone in rows if row["REGIONC"] == _SOUTH]
    if len(homes) < 500:
        raise Refused(f"{path} has only {len(homes)} Southern homes: too few to fit.")
    return homes


def read_weather(path: Path) -> dict[Season, ByMonth]:
    """Each month's degree days, averaged over the file's stations."""
    rows = [row for row, _ in _read(path, ("month", "HDD65", "CDD65"))]
    months = [[row for row in rows if row["month"] == month] for month in range(1, 13)]
    if not all(months):
        raise Refused(f"{path} does not have all twelve months.")
    columns: dict[Season, str] = {"heating": "HDD65", "cooling": "CDD65"}
    return {
        season: [sum(row[column] for row in rows) / len(rows) for rows in months]
        for season, column in columns.items()
    }


def read_state(path: Path, column: str) -> list[ByMonth]:
    """The state's sales by month, for each whole year in order."""
    years: dict[float, dict[float, float]] = defaultdict(dict)
    for row, _ in _read(path, ("Year", "Month", column)):
        years[row["Year"]][row["Month"]] = row[column]
    whole: list[ByMonth] = [
        [year[month] for month in sorted(year)] for _, year in sorted(years.items()) if len(year) == 12
    ]
    if len(whole) < 3:
        raise Refused(f"{path} must have at least three whole years.")
    return whole


def read_water_bills(path: Path) -> dict[int, WaterBills]:
    """By the home's number. The file's bills are for two months each."""
    homes: dict[int, WaterBills] = defaultdict(dict)
    for row, _ in _read(path, ("home", "bill_month", "ccf_two_months")):
        homes[int(row["home"])][int(row["bill_month"])] = row["ccf_two_months"] / 2
    if len(homes) < 100:
        raise Refused(f"{path} has the bills of only {len(homes)} homes: too few to fit.")
    return homes


def _read(path: Path, figures: Sequence[str], label: str = "") -> list[tuple[Row, str]]:
    try:
        reader = csv.DictReader(read_text(path, _MOST_BYTES).splitlines(), restval="")
        if missing := [name for name in (*figures, label) if name and name not in (reader.fieldnames or ())]:
            raise Refused(f"it lacks the columns {', '.join(missing)} (in its first line, between commas)")
        return [
            ({name: _figure(row, name, reader.line_num) for name in figures}, row.get(label, "").strip())
            for row in reader
            if any(row[name].strip() for name in figures)
        ]
    except (Refused, csv.Error) as error:
        raise Refused(f"{path}: {error}") from error


def _figure(row: dict[str, str], name: str, line: int) -> float:
    try:
        return float(parse_number(row[name]))
    except Refused as error:
        raise Refused(f"line {line}: {name} {error}") from error


def _household(row: Row, zone: str) -> Household:
    heating = "gas" if row["FUELHEAT"] == _GAS else "other"
    if row["FUELHEAT"] == _ELECTRICITY:
        heating = "heat_pump" if row["EQUIPM"] == _HEAT_PUMP else "electric"
    answers = {
        "type": _KINDS[int(row["TYPEHUQ"])],
        "heating": heating,
        "water_heater": "gas" if row["UGWATER"] == 1 else "electric" if row["ELWATER"] == 1 else "other",
        "pool": "yes" if row["SWIMPOOL"] == 1 else "no",
    }
    electric = _end_uses(row, _ELECTRICITY, "ELWARM", "ELWATER", _KBTU_PER_KWH)
    return Household(
        int(row["DOEID"]),
        row["NWEIGHT"],
        zone,
        {"heating": row["HDD65"], "cooling": row["CDD65"]},
        answers,
        row["TOTHSQFT"] or None,
        row["TOTROOMS"],
        row["NHSLDMEM"],
        {"electric": row["KWH"], "gas": row["BTUNG"] / _KBTU_PER_THERM, "water": row["TOTALBTUWTH"]},
        {
            "electric": {**electric, "cooling": row["BTUELCOL"] / _KBTU_PER_KWH},
            "gas": _end_uses(row, _GAS, "UGWARM", "UGWATER", _KBTU_PER_THERM),
        },
    )


def _end_uses(row: Row, fuel: int, any_heat: str, hot_water: str, kbtu: float) -> dict[str, float]:
    """EIA's figures are for all fuels together, so the part of a second heating fuel is not known."""
    uses = {"hot water": row["TOTALBTUWTH"] / kbtu if row[hot_water] == 1 else 0.0}
    if row["FUELHEAT"] == fuel:
        uses["heating"] = row["TOTALBTUSPH"] / kbtu
    elif row[any_heat] != 1:
        uses["heating"] = 0.0
    return uses
