"""“What if I lived outside the city?”"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bill_estimator.analysis.comparison import (
    Comparison,
    Side,
    difference,
    not_set,
    services_changed,
    whole_side,
)
from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.notes import WASTEWATER_LEFT_OUT
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Area
from bill_estimator.tariff.rates import NoRates, Rates


def compare_locations(estimate: Estimate, rates: Rates, locations: Sequence[Area] = ()) -> Comparison:
    """With all the provider's other locations, unless some are named."""
    bill, question = rate(estimate, rates), say("What if I lived somewhere else?")
    places = rates.catalog.providers[estimate.provider].locations
    codes = [service.code for service in estimate.services]
    first = Side(say("As estimated"), bill, range(len(codes)))
    if not places:
        elsewhere = replace(first, title=say("Any other address"))
        return Comparison(question, say("These rates are the same at every address."), (first, elsewhere))
    if unknown := [area for area in locations if area not in places]:
        raise Refused(f"The location must be one of {', '.join(places)}, not {quoted(unknown[0])}.")
    moved = {area: [_code_at(area, code, estimate, rates) for code in codes] for area in places}
    here = [area for area in places if moved[area] == codes]
    if len(here) == 1:
        first = replace(first, title=say(places[here[0]]))
    others = [
        _side(say(places[area]), moved[area], estimate, bill, rates)
        for area in locations or places
        if [area] != here
    ]
    sentences = [_sentence(first, others)]
    utilities = {service.utility for service in bill.services}
    # As for a rural home, which would gain a sewer bill.
    if "water" in utilities and "wastewater" not in utilities:
        sentences.append(
            say("Wastewater is not on this estimate, and would be extra where there is a sewer.")
        )
    return Comparison(question, joined(sentences), (first, *others), tuple(_without_a_rate(first, others)))


def compare_move(estimate: Estimate, moved: Estimate, rates: Rates, places: tuple[str, str]) -> Comparison:
    """Where the two addresses do not have the same services, as with a sewer at only one."""
    first, second = (
        whole_side(say(place), rate(each, rates))
        for place, each in zip(places, (estimate, moved), strict=True)
    )
    sentence = joined([_sentence(first, [second]), *services_changed(first.utilities, second.utilities)])
    return Comparison(say("What if I lived somewhere else?"), sentence, (first, second))


def _without_a_rate(first: Side, others: Sequence[Side]) -> Iterator[Phrase]:
    for side in others:
        for slot, service in first.services.items():
            if slot in side.no_rate:
                yield say(
                    "{area}: there is no rate for {service}, so it is left out of that total "
                    "and of the difference.",
                    area=side.title,
                    service=say("{name} ({code})", name=say(service.utility), code=service.code),
                )


def _code_at(area: Area, code: str, estimate: Estimate, rates: Rates) -> str | None:
    """A county sewer system serves addresses everywhere but in the city, which is the first location."""
    places = list(rates.catalog.providers[estimate.provider].locations)
    areas = rates.schedule(estimate.provider, code, estimate.bill_date).sheet.areas
    if areas and not set(areas) & set(places) and area != places[0]:
        return code
    there = rates.in_area(estimate.provider, code, area, estimate.bill_date)
    try:
        return there and rates.schedule(estimate.provider, there, estimate.bill_date).code
    except NoRates:
        return None


def _side(title: Phrase, codes: Sequence[str | None], estimate: Estimate, bill: Bill, rates: Rates) -> Side:
    kept = {index: replace(estimate.services[index], code=code) for index, code in enumerate(codes) if code}
    if kept or estimate.other_items:
        there = rate(replace(estimate, services=tuple(kept.values())), rates)
        # The comparison's own remarks say that wastewater is left off.
        there = replace(
            there, notices=tuple(each for each in there.notices if each.kind != WASTEWATER_LEFT_OUT)
        )
    else:
        there = replace(bill, services=(), charges=(), notices=())
    return Side(title, there, tuple(kept), frozenset(range(len(codes))).difference(kept))


def _sentence(first: Side, others: Sequence[Side]) -> Phrase:
    if not others:
        return say("The estimate is already for that location.")
    parts = []
    for side in others:
        if not (change := difference(first, side)):
            return not_set([first, side])
        text = change.in_words() if side.slots or not side.no_rate else say("no rate")
        if side.slots and side.no_rate:
            names = dict.fromkeys(
                each.utility for slot, each in first.services.items() if slot in side.no_rate
            )
            text = say("{text}, not counting {utilities}", text=text, utilities=all_of(map(say, names)))
        parts.append(say("{area}: {text}.", area=side.title, text=text))
    return joined(parts)
