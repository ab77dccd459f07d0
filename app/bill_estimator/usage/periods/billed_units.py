"""From a file's unit to the one that is billed. What the file leaves open is asked."""

from dataclasses import replace
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import plain
from bill_estimator.parsing.numbers import parse_number, places_kept
from bill_estimator.parsing.text import quoted
from bill_estimator.parsing.units import BTU_IN_A_KWH, CCF, KGAL, Unit, Utility
from bill_estimator.phrases import month_and_year
from bill_estimator.tables.questions import Question
from bill_estimator.tables.units import unit_in, utility_in, words_of
from bill_estimator.usage.job import Job
from bill_estimator.usage.series import Series

# Natural gas is near 1.03. Far outside this, the figure is Btu to the cubic foot, or a slip.
HEAT_FACTORS = (Decimal("0.5"), Decimal(3))

PLACES = 6  # that a converted figure is rounded to
UNITS_OFFERED = {
    "kWh": "kWh (electric)",
    "Wh": "Wh (electric)",
    "therms": "Therms (gas)",
    "Dth": "Dekatherms (gas)",
    "ccf": "ccf, hundreds of cubic feet (gas or water)",
    "cf": "Cubic feet (gas or water)",
    "gal": "Gallons (water)",
    "kgal": "Thousands of gallons (water)",
}


def answered_unit(job: Job) -> Unit | None:
    unit = unit_in(words_of(job.answers.unit))
    if job.answers.unit and not unit:
        raise Refused(f"{quoted(job.answers.unit)} is not a unit. The units are {', '.join(UNITS_OFFERED)}.")
    return unit


def settle(series: Series, job: Job) -> tuple[Utility, Unit]:
    """The utility, and the unit sized in what that utility bills."""
    stated = series.utility
    unit = series.unit or _unit_given(series, job)
    utility = unit.utility or stated or _utility_given(unit, job)
    if stated not in (None, utility) or utility not in unit.utilities:
        raise Refused(f"The file is marked as {stated} usage, but the unit is not one for {stated}.")
    if utility == "gas" and unit.measure == "volume":
        return utility, unit.times(_heat_factor(job))
    if utility == "electric" and unit.measure == "fuel":
        job.notice("unit", f"Electricity is taken at {BTU_IN_A_KWH:,} Btu to the kWh.")
        return utility, Unit("energy", unit.size_for(utility))
    return utility, unit


def in_water_unit(unit: Unit, job: Job) -> tuple[Unit, int]:
    """Sized in what the provider bills, and with the decimal places that a clerk's box would keep."""
    billed = KGAL if job.water_unit == "kgal" else CCF
    return replace(unit, size=unit.size / billed.size), places_kept(unit, billed)


def _unit_given(series: Series, job: Job) -> Unit:
    unknown = f"No unit that is known here is named in {series.unit_text}." if series.unit_text else ""
    if unit := answered_unit(job):
        if unknown:
            job.notice("unit", f"{unknown} It is taken as {job.answers.unit}.")
        return unit
    options = {name: label for name, label in UNITS_OFFERED.items() if (series.utility or "") in label}
    cause = unknown or "The file does not say what unit its usage is in."
    raise Question("unit", f"{cause} Which is it?", options)


def _utility_given(unit: Unit, job: Job) -> Utility:
    utility = utility_in(job.answers.utility.lower()) or unit.usually
    if utility and utility in unit.utilities:
        return utility
    what = "a volume" if unit.measure == "volume" else "in Btu or joules"
    text = f"The usage is {what}, and the file does not say of which utility."
    options: dict[str, str] = {each: each.capitalize() for each in unit.utilities}
    raise Question("utility", f"{text} Is it {' or '.join(options)}?", options)


def _heat_factor(job: Job) -> Decimal:
    ask = "What is the heat factor (therms in one ccf)? It is on the gas bill, and is usually near 1.03."
    if not job.answers.heat_factor and job.office_factor:
        month, factor = job.office_factor
        text = f"the office's heat factor for {month_and_year(month)}: {plain(factor)} therms in a ccf."
        job.notice("heat_factor", f"The gas is measured by volume, and is turned into therms by {text}")
        return factor
    if not job.answers.heat_factor:
        raise Question("heat_factor", f"The gas is measured by volume, but billed in therms. {ask}")
    try:
        factor = parse_number(job.answers.heat_factor)
    except Refused as refusal:
        raise Question("heat_factor", f"The heat factor {refusal}. {ask}") from refusal
    low, high = HEAT_FACTORS
    if not low <= factor <= high:
        raise Question("heat_factor", f"The heat factor must lie between {low} and {high}. {ask}")
    return factor
