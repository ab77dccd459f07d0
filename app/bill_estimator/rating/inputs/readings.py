"""Usage as the meter shows it (dial readings, or gas by volume) to usage as it is billed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import TypeVar

from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number, plain
from bill_estimator.parsing.fields import parse_amount, parse_whole
from bill_estimator.parsing.meters import usage_between
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.parsing.units import unit_called
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.charges.current import read_charge, stored_charge
from bill_estimator.rating.estimate import Estimate, Readings, Service, is_blank
from bill_estimator.rating.problems import Unratable, refusal
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

T = TypeVar("T")

HEAT_FACTOR = "heat_factor"
LABELS = {
    "previous": "Previous reading",
    "present": "Present reading",
    "unit": "The dials count",
    "multiplier": "Multiplier",
    "dials": "Number of dials",
    HEAT_FACTOR: "Heat factor",
    "volume": "Usage",
}
# None begins with C, which could be pressed for either ccf or cubic feet.
UNIT_NAMES = {
    "kWh": "kWh",
    "cf": "Single cubic feet",
    "ccf": "Hundreds of cubic feet (ccf)",
    "mcf": "Mcf (1,000 cubic feet)",
    "gal": "Gallons",
    "kgal": "Thousands of gallons",
    "therms": "Therms",
    "Dth": "Dekatherms (Dth)",
}
# What the dials may count, by the unit that is billed.
_GAS = ("ccf", "cf", "mcf", "therms", "Dth")
_WATER = ("cf", "ccf", "gal", "kgal")
_DIAL_UNITS = {"ccf": _WATER, "kgal": _WATER, "therms": _GAS, "Dth": _GAS}
_VOLUMES = ("ccf", "cf", "mcf")
_MOST_DIALS = 12


def metered_input(schedule: Schedule) -> str:
    return next((name for name, asked in schedule.inputs.items() if asked.metered), "")


def dial_units(billed: str) -> tuple[str, ...]:
    return _DIAL_UNITS.get(billed, (billed,))


def is_gas_volume(typed: object, billed: str) -> bool:
    """Whether this is gas in cubic feet, such as `45 ccf`, where its heat is what is billed."""
    if dial_units(billed) != _GAS or not isinstance(typed, str):
        return False
    given = unit_called(typed.lstrip("0123456789.,+- "))
    return bool(given and given.measure == "volume")


def looks_swapped(readings: Readings) -> bool:
    """A meter that has rolled over has passed a small part of its range."""
    try:
        previous, present = parse_amount(readings.previous), parse_amount(readings.present)
        dials = min(parse_whole(readings.dials), _MOST_DIALS)
    except Refused:
        return False
    return present < previous and (previous - present) * 2 < Decimal(10) ** dials


def usual_heat_factor(charges: Mapping[str, object], rates: Rates, day: date) -> str:
    """The one among the estimate's charges, or else the office's. Blank if there is neither."""
    if not is_blank(charges.get(HEAT_FACTOR)):
        return str(charges[HEAT_FACTOR])
    stored = stored_charge(rates, HEAT_FACTOR, day).value
    return "" if stored is None else plain(stored)


def with_usage_read_off(estimate: Estimate, rates: Rates) -> Estimate:
    """For an estimate from a file. A service that has no schedule is left for rating to report."""
    factor, services = usual_heat_factor(estimate.charges, rates, estimate.bill_date), []
    for index, service in enumerate(estimate.services):
        try:
            schedule = rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date)
            services.append(read_off(service, schedule, factor))
        except Unratable as error:
            raise Unratable([replace(each, index=index) for each in error.problems]) from error
        except (Refused, LookupError):
            services.append(service)
    return replace(estimate, services=tuple(services))


def read_off(
    service: Service, schedule: Schedule, usual_factor: str, *, dials_in_use: bool = False
) -> Service:
    """The service with its usage in the billed unit, and with the working as its basis.

    With `dials_in_use`, blank readings are asked for.
    """
    if not (name := metered_input(schedule)):
        if service.readings:
            raise refusal("readings", f"Code {schedule.code} has no usage that is read off one meter.")
        return service
    billed, typed, readings = schedule.inputs[name].unit, service.inputs.get(name), service.readings
    meter = _Meter(schedule, billed, (readings and readings.heat_factor) or usual_factor)
    if name in service.year:
        months = tuple(meter.month(each) for each in service.year[name])
        service = replace(service, year={**service.year, name: months})
    if is_gas_volume(typed, billed):
        readings, typed = Readings(volume=plain(_ccf(name, str(typed))), unit="ccf"), None
    if not readings or not (dials_in_use or readings.previous or readings.present or readings.volume):
        return replace(service, readings=None)
    usage, working, readings = meter.read(readings)
    if not is_blank(typed) and _parsed(name, typed, lambda text: parse_amount(text, billed)) != usage:
        raise refusal(name, f"The readings come to {measure(usage, billed)}, which is not the usage given.")
    return replace(service, inputs={**service.inputs, name: plain(usage)}, readings=readings, basis=working)


@dataclass(frozen=True)
class _Meter:
    schedule: Schedule
    billed: str  # the unit
    typed_factor: str

    def read(self, readings: Readings) -> tuple[Decimal, Phrase, Readings]:
        """The usage, its working, and the readings with the unit and the factor that were used."""
        turned, working = _turned(readings)
        unit = self._unit(readings.unit)
        counted = _counted(turned, unit)
        if self._needs_factor(unit):
            factor, ccf = self._factor(), _ccf("present", f"{plain(turned)} {unit}")
            usage = self._heat(ccf)
            counted = say(
                "{volume} × heat factor {factor}", volume=measure(ccf, "ccf"), factor=number(factor)
            )
            readings = replace(readings, unit=unit, heat_factor=plain(factor))
        else:
            text = f"{plain(turned)} {unit}"
            usage = _parsed("present", text, lambda each: parse_amount(each, self.billed))
            readings = replace(readings, unit=unit, heat_factor="")
        if working is None:
            return usage, say("from {volume}", volume=counted), readings
        return usage, say("{text}: {volume}", text=working, volume=counted), readings

    def month(self, typed: object) -> object:
        return plain(self._heat(_ccf("year", str(typed)))) if is_gas_volume(typed, self.billed) else typed

    def _unit(self, typed: str) -> str:
        """Never assumed where there is a choice: a hundredfold error looks like a leak, not like a slip."""
        units = dial_units(self.billed)
        if not typed and len(units) > 1:
            raise refusal("unit", "Choose what the dials count. It is printed on the meter.", blank=True)
        for unit in units:
            if typed.lower() in ("", unit.lower()):
                return unit
        raise refusal("unit", f"The dials must count one of {', '.join(units)}.")

    def _needs_factor(self, unit: str) -> bool:
        return dial_units(self.billed) == _GAS and unit in _VOLUMES

    def _factor(self) -> Decimal:
        if is_blank(self.typed_factor):
            message = "Type the heat factor. The office has stored none."
            raise refusal(HEAT_FACTOR, message, blank=True)
        try:
            factor = read_charge(self.schedule.catalog.charges[HEAT_FACTOR], self.typed_factor)
        except Refused as error:
            raise refusal(HEAT_FACTOR, str(error)) from error
        if not factor:
            raise refusal(HEAT_FACTOR, "The heat factor must be above zero.")
        return factor

    def _heat(self, ccf: Decimal) -> Decimal:
        therms = f"{plain(EXACT.multiply(ccf, self._factor()))} therms"
        return _parsed(HEAT_FACTOR, therms, lambda text: parse_amount(text, self.billed))


def _turned(readings: Readings) -> tuple[Decimal, Phrase | None]:
    """What passed the meter, in the dials' own unit."""
    if readings.volume:
        return _figure(readings, "volume", parse_amount), None
    previous, present = (_figure(readings, name, parse_amount) for name in ("previous", "present"))
    multiplier = _figure(readings, "multiplier", parse_amount) if readings.multiplier else Decimal(1)
    dials = _figure(readings, "dials", parse_whole) if readings.dials else None
    if not multiplier:
        raise refusal("multiplier", "The multiplier must be above zero.")
    if dials is not None and not 1 <= dials <= _MOST_DIALS:
        raise refusal("dials", f"A meter has 1 to {_MOST_DIALS} dials.")
    try:
        turned = usage_between(previous, present, multiplier, dials)
    except Refused as error:
        raise refusal("present", str(error)) from error
    text = say("from the readings {previous} and {present}", previous=plain(previous), present=plain(present))
    if dials and present < previous:
        text = say("{text}, rolling over at {limit}", text=text, limit=number(Decimal(10) ** dials))
    if multiplier != 1:
        text = say("{text}, with a multiplier of {times}", text=text, times=number(multiplier))
    return turned, text


def _counted(turned: Decimal, unit: str) -> Phrase:
    if unit == "kgal":
        return say("{figure} gallons", figure=number(turned * 1000))
    if unit == "cf":
        return say("{figure} cubic feet", figure=number(turned))
    return say("{figure} gallons", figure=number(turned)) if unit == "gal" else measure(turned, unit)


def _ccf(field: str, text: str) -> Decimal:
    return _parsed(field, text, lambda each: parse_amount(each, "ccf"))


def _figure(readings: Readings, name: str, parse: Callable[[object], T]) -> T:
    if not (text := getattr(readings, name)):
        raise refusal(name, f"Type the {LABELS[name].lower()}.", blank=True)
    return _parsed(name, text, parse)


def _parsed(field: str, typed: object, parse: Callable[[object], T]) -> T:
    try:
        return parse(typed)
    except Refused as error:
        raise refusal(field, f"{LABELS.get(field, 'Usage')} {error}.") from error
