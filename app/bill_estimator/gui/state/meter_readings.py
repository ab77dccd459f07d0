"""A service's meter readings, as typed, to its usage."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from bill_estimator.errors import Refused
from bill_estimator.gui.state.draft import MeterReadings
from bill_estimator.parsing.fields import parse_amount, parse_whole
from bill_estimator.parsing.meters import usage_between
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.estimate import is_blank
from bill_estimator.rating.problems import refusal

T = TypeVar("T")

LABELS = {
    "previous": "Previous reading",
    "present": "Present reading",
    "multiplier": "Multiplier",
    "dials": "Number of dials",
}
_MOST_DIALS = 12


def usage_read_off(readings: MeterReadings) -> Decimal:
    previous, present = (_figure(readings, name, parse_amount) for name in ("previous", "present"))
    multiplier = (
        Decimal(1) if is_blank(readings.multiplier) else _figure(readings, "multiplier", parse_amount)
    )
    dials = None if is_blank(readings.dials) else _figure(readings, "dials", parse_whole)
    if not multiplier:
        raise refusal("multiplier", "The multiplier must be above zero.")
    if dials is not None and not 1 <= dials <= _MOST_DIALS:
        raise refusal("dials", f"A meter has 1 to {_MOST_DIALS} dials.")
    try:
        return usage_between(previous, present, multiplier, dials)
    except Refused as error:
        raise refusal("present", str(error)) from error


def readings_in_words(readings: MeterReadings) -> Phrase:
    text = say(
        "from the readings {previous} and {present}",
        previous=readings.previous.strip(),
        present=readings.present.strip(),
    )
    if is_blank(readings.multiplier):
        return text
    return say("{text}, with a multiplier of {times}", text=text, times=readings.multiplier.strip())


def _figure(readings: MeterReadings, name: str, parse: Callable[[str], T]) -> T:
    if is_blank(text := getattr(readings, name)):
        raise refusal(name, f"Type the {LABELS[name].lower()}.", blank=True)
    try:
        return parse(text)
    except Refused as error:
        raise refusal(name, f"{LABELS[name]} {error}.") from error
