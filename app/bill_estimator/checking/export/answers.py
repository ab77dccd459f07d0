"""What the supervisor has said about an export that its own cells do not tell."""

from collections.abc import Iterable, Mapping
from datetime import date

from bill_estimator.checking.export.roles import TAP
from bill_estimator.errors import Refused
from bill_estimator.parsing.meters import tap_size
from bill_estimator.parsing.text import quoted
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.rates import Rates

Topic = tuple[str, str]  # one of the kinds below, and what is asked about: ("code", "E-RES")
Answers = Mapping[Topic, str]

OWN_CODE, OWN_SIZE, USAGE_UNIT = "code", "size", "unit"
DATE_ORDER: Topic = ("date_order", "")
NO_RATE = ""  # the answer for a code that the rate books have nothing for, such as garbage collection
AS_BILLED = ""  # the answer for a usage that is in each rate sheet's own unit
UNITS = {
    "gas": {"therms": "Therms", "Dth": "Dekatherms (Dth)", "ccf": "Hundreds of cubic feet (ccf)",
            "mcf": "Thousands of cubic feet (Mcf)", "cf": "Single cubic feet"},
    "water": {"ccf": "Hundreds of cubic feet (ccf)", "cf": "Single cubic feet", "gal": "Gallons",
              "cgal": "Hundreds of gallons", "kgal": "Thousands of gallons"},
}  # fmt: skip


def code_topic(cell: str) -> Topic:
    return OWN_CODE, cell.upper()


def size_topic(cell: str) -> Topic:
    return OWN_SIZE, tap_size(cell).upper()


def unit_topic(utility: Utility) -> Topic:
    """Wastewater is billed on the water that was metered."""
    return USAGE_UNIT, "water" if utility == "wastewater" else utility


def tap_sizes(rates: Rates, provider: str) -> dict[str, str]:
    """Every size that one of the provider's sheets lists, with its label."""
    sizes: dict[str, str] = {}
    for code in rates.codes(provider):
        schedule = rates.nearest_schedule(provider, code, date.max)
        sizes |= schedule.choices(TAP) if TAP in schedule.inputs else {}
    return sizes


def answers_given(maps: Iterable[str], units: Iterable[str], rates: Rates, provider: str) -> dict[Topic, str]:
    """From flags such as `--map E-RES=2A`, `--map 5/8=3/4` and `--unit gas=ccf`."""
    codes = {code.upper(): code for code in rates.codes(provider)}
    answers = {}
    for text in maps:
        theirs, _, ours = (part.strip() for part in text.rpartition("="))
        if theirs and ours.upper() in codes:
            answers[code_topic(theirs)] = codes[ours.upper()]
        elif theirs and tap_size(ours) in tap_sizes(rates, provider):
            answers[size_topic(theirs)] = tap_size(ours)
        else:
            raise Refused(
                f"--map {quoted(text)} must give the export's own code or size, then a rate code or a tap "
                "size of the rate books, as in E-RES=2A or 5/8=3/4."
            )
    for text in units:
        utility, _, unit = (part.strip() for part in text.lower().partition("="))
        known = {name.lower(): name for name in UNITS.get(utility, ())}
        if unit not in known:
            choices = " or ".join(f"{utility}={'|'.join(names)}" for utility, names in UNITS.items())
            raise Refused(f"--unit {quoted(text)} must be {choices}.")
        answers[USAGE_UNIT, utility] = known[unit]
    return answers
