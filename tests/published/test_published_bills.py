"""Bills that other utilities have published with their rates, priced from the ordinary books in `rates/`.

The figures were taken from stored excerpts of the pages named, and a model checked that the amounts follow
from the rates. None of these utilities endorses the program.
"""

from decimal import Decimal
from pathlib import Path

import pytest

from bill_estimator.rating.engine import rate
from bill_estimator.rating.inputs.readings import with_usage_read_off
from tests.support import estimate_of
from tests.towns import files_in, rates_of

RATES = rates_of(files_in(Path(__file__).parent / "rates"))


def bill(provider, *services, **keys):
    return rate(with_usage_read_off(estimate_of(*services, provider=provider, **keys), RATES), RATES)


def figures(bill):
    """Its lines and then its total. No source prints a line for use that is free."""
    return " ".join(str(line.amount) for line in bill.lines if line.amount), str(bill.total)


@pytest.mark.parametrize(
    ("day", "kwh", "lines", "total"),
    [
        ("2025-01-15", "1,200", "16.00 22.05 22.30 102.00 7.50 1.70", "171.55"),
        ("2025-07-15", "2,000", "16.00 22.05 26.13 33.45 170.00 7.50 2.75", "277.88"),
    ],
)
def test_seymour_in_winter_and_in_summer(day, kwh, lines, total):
    """City of Seymour: cityofseymour.org, residential electricity, bill comparison."""
    assert figures(bill("seymour", {"code": "home", "kwh": kwh}, day=day)) == (lines, total)


def test_gainesville_electric():
    """Gainesville Regional Utilities: its leaflet on calculating a bill, 2015."""
    found = bill("gainesville", {"code": "electric", "readings": {"previous": "73670", "present": "74573"}})
    assert figures(found) == ("12.75 7.75 21.00 12.85 70.43 3.20 5.76", "133.74")


def test_gainesville_gas():
    """Gainesville Regional Utilities: its leaflet on calculating a bill, 2017."""
    dials = {"previous": "3204", "present": "3221", "unit": "ccf"}
    readings = {**dials, "multiplier": "1.017", "heat_factor": "1.020"}
    found = bill("gainesville", {"code": "gas", "readings": readings})
    assert figures(found) == ("9.75 11.34 1.00 4.14 0.85 2.29", "29.37")


def test_longview_sewer():
    """City of Longview, Texas: longviewtexas.gov/3151."""
    found = bill("longview", {"code": "sewer", "winter_average_kgal": "6,900 gallons"})
    assert figures(found) == ("12.40 19.36", "31.76")


def test_wildwood():
    """City of Wildwood, Florida: wildwood-fl.gov, how a utility bill is computed."""
    services = ({"code": code, "kgal": "3,000 gallons"} for code in ("water", "sewer"))
    found = bill("wildwood", *services, other_items=[{"label": "Garbage", "amount": "19.98"}])
    assert figures(found) == ("11.08 5.76 0.84 22.49 16.20 19.98", "76.35")


def test_hi_desert():
    """Hi-Desert Water District: hdwd.com/314. The page says 6 ccf, and prices 8."""
    found = bill("hi-desert", {"code": "water", "tap": "⅝″", "ccf": "8"})
    assert figures(found) == ("20.75 14.60 24.68", "60.03")


def test_goodland():
    """City of Goodland, Kansas: goodlandks.gov, utility rates. It prints electric and water as sums."""
    services = {"code": "electric", "kwh": "1,000"}, {"code": "water", "ccf": "1,000 cubic feet"}
    waste = [{"label": "Solid waste", "amount": "16.50"}]
    found = bill("goodland", *services, {"code": "sewer"}, other_items=waste)
    electric, (base, water, *rest) = found.services[0], [line.amount for line in found.lines][2:]
    assert list(map(str, (electric.subtotal, base + water, *rest))) == [
        "142.00",
        "33.50",
        "0.24",
        "14.00",
        "16.50",
    ]
    assert found.total == Decimal("206.24")


def test_peco():
    """PECO: a real bill of May 2026, from the tests of cbetz/ratebook. One line and the total are given."""
    found = bill("peco", {"code": "home", "kwh": "1,244"}, day="2026-05-15")
    assert (found.services[0].lines[1].amount, found.total) == (Decimal("127.83"), Decimal("276.35"))


def test_otter_tail():
    """Otter Tail Power: otpco.com, how to read my bill. Only this line is given, for 29 days."""
    found = bill("otter-tail", {"code": "home", "part_month": ["2025-10-17", "2025-11-14"]})
    assert figures(found)[0] == "9.30"
