"""What a comparison asks for beyond the form."""

from contextlib import suppress
from datetime import date

from bill_estimator.analysis.best_rate.advice import BestRates, inputs_wanted
from bill_estimator.figures import number
from bill_estimator.gui.state.draft_to_estimate import FormService
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.boxes import Box
from bill_estimator.rating.charges.current import stored_charge
from bill_estimator.rating.estimate import Service, given
from bill_estimator.rating.inputs.readings import is_gas_volume, metered_input, read_off
from bill_estimator.rating.problems import Unratable


def then_usage_boxes(session: Session) -> list[Box]:
    """A blank box means the same usage as now."""
    boxes, usage = [], then_usage(session)
    for index, entry in enumerate(session.outcome.rated):
        for name, value in session.outcome.estimate.services[index].inputs.items():
            if (asked := entry.schedule.inputs[name]).monthly:
                shown = str(usage[index].get(name, value))
                boxes.append(
                    Box(_label(session, entry, asked.label), asked.unit, entry.draft.then, name, shown)
                )
    return boxes


def then_charge_boxes(session: Session, day: date, *, only_unset: bool) -> list[Box]:
    """A blank box means the charge typed on the estimate, or else the office's for that date."""
    draft, boxes = session.draft, []
    for charge in session.outcome.attempt.charges:
        stored = stored_charge(session.rates, charge.name, day).value
        usual = draft.charges.get(charge.name, "").strip() or ("" if stored is None else number(stored))
        if not (usual and only_unset):
            boxes.append(
                Box(f"{charge.label} then", charge.unit, draft.then_charges, charge.name, usual or "not set")
            )
    return boxes


def then_usage(session: Session) -> dict[int, dict[str, object]]:
    """Wastewater follows water on the other date too."""
    usage = {}
    for index, entry in enumerate(session.outcome.rated):
        water = given(entry.water.draft.then) if entry.water else {}
        typed = {name: water[name] for name in entry.followed if name in water} | given(entry.draft.then)
        rated = session.outcome.estimate.services[index].inputs
        usage[index] = {name: value for name, value in typed.items() if name in rated}
        name = metered_input(entry.schedule)
        if entry.readings and is_gas_volume(typed.get(name), entry.schedule.inputs[name].unit):
            with suppress(Unratable):  # rating then marks the box
                volume = Service(entry.schedule.code, {name: typed[name]})
                usage[index][name] = read_off(volume, entry.schedule, entry.readings.heat_factor).inputs[name]
    return usage


def answer_boxes(session: Session) -> list[Box]:
    """The answers are kept with the service, so they are there if the clerk moves it to that schedule."""
    boxes = []
    for index, entry in enumerate(session.outcome.rated):
        for name in inputs_wanted(session.outcome.estimate, session.rates, index):
            asked = session.rates.catalog.inputs[name]
            text = _label(session, entry, asked.label)
            boxes.append(
                Box(text, asked.unit, entry.draft.values, name, choices=asked.choices, hint=asked.hint)
            )
    return boxes


def billed_boxes(session: Session) -> list[Box]:
    utilities = dict.fromkeys(entry.draft.utility for entry in session.outcome.rated)
    return [Box(f"Billed for {utility}", "$", session.draft.billed, utility) for utility in utilities]


def charge_boxes(session: Session, best: BestRates) -> list[Box]:
    """Other schedules' current charges that are not set, or that have been typed here."""
    options = [
        option for ranking in best.rankings for option in ranking.options if option is not ranking.present
    ]
    missing = {charge.name for option in options for charge in option.missing}
    used = (
        name
        for option in options
        if option.bill
        for line in option.bill.lines
        for name in line.current_charges
    )
    charges, typed = session.rates.catalog.charges, session.draft.charges
    names = [name for name in dict.fromkeys(used) if name in missing or name in typed]
    return [
        Box(charges[name].label, charges[name].unit, typed, name, "not set")
        for name in sorted(names, key=list(charges).index)
    ]


def _label(session: Session, entry: FormService, text: str) -> str:
    """Says which service a box is for, wherever that could be in doubt."""
    same = [each for each in session.outcome.rated if each.draft.utility == entry.draft.utility]
    which = f" {[each.draft for each in same].index(entry.draft) + 1}" if len(same) > 1 else ""
    return f"{entry.draft.utility.capitalize()}{which} {text[0].lower()}{text[1:]}"
