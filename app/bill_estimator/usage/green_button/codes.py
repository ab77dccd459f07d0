"""What ESPI's numbers stand for."""

from dataclasses import replace

from bill_estimator.parsing import units
from bill_estimator.parsing.units import Utility
from bill_estimator.tables.headings import Channel

UNITS = {
    "72": units.WH,
    "38": units.WATT,
    "169": units.THERM,
    "132": replace(units.BTU, usually="gas"),
    "31": units.JOULE,
    **dict.fromkeys(("119", "120"), units.CUBIC_FOOT),  # as measured, and compensated
    **dict.fromkeys(("42", "166", "167"), units.CUBIC_METER),
    **dict.fromkeys(("134", "156", "157"), units.LITER),
    "128": units.GALLON,
    "130": units.IMPERIAL_GALLON,
}
NO_UNIT = ("", "0")
NOT_USAGE = {
    "5": "amperes", "23": "degrees", "29": "volts", "33": "hertz", "61": "VA", "63": "VAR",
    "65": "power factor", "71": "VAh", "73": "VARh", "80": "money",
}  # fmt: skip

# Energy comes in through quadrants 1 and 4, and goes out through 2 and 3.
FLOWS: dict[str, Channel] = {
    **dict.fromkeys(("", "0", "1", "8", "15", "18", "20", "21"), "usage"),
    **dict.fromkeys(("10", "16", "17", "19"), "kwh_exported"),
    "4": "net",
}
QUADRANTS = ("15", "16", "17", "18")
BOTH_WAYS = ("20", "21")  # what came in plus what went out

SERVICES: dict[str, Utility] = {"0": "electric", "1": "gas", "2": "water"}
COMMODITIES: dict[str, Utility] = {
    "1": "electric", "2": "electric", "26": "electric", "7": "gas", "9": "water", "14": "water",
}  # fmt: skip

DIALS = ("1", "2", "3", "9", "13", "14")  # bulk, cumulative, summation, latching and bounded
MOMENTARY = ("6", "12")  # what a needle shows, which of energy may be a dial

AVERAGE, MAXIMUM = "2", "8"
PLAIN = ("", "0", "12", "26")  # none, normal and sum. The rest are minimums, thresholds and runners-up
