"""The six questions for a customer who doesn't know their usage."""

from functools import partial

from bill_estimator.figures import number
from bill_estimator.gui.state.boxes.box import FormBox
from bill_estimator.gui.state.draft import HomeDraft
from bill_estimator.gui.state.outcome import Outcome
from bill_estimator.homes.description import CHOICES, unusual_answers
from bill_estimator.rating.estimate import Home

_UNKNOWN = "Don't know"
_LIST = 118  # so that three fit in a line
_QUESTIONS = {
    "type": "Kind of home",
    "size": "Size",
    "people": "People",
    "heating": "Heating",
    "water_heater": "Hot water",
    "pool": "Pool",
}
_CHOICES = {**CHOICES, "pool": {"no": "No", "yes": "Yes"}}


def home_boxes(draft: HomeDraft, home: Home, outcome: Outcome) -> list[FormBox]:
    problems = {each.field.removeprefix("home."): each for each in outcome.home_problems}
    boxes = {}
    for name, label in _QUESTIONS.items():
        box = FormBox(label, getattr(draft, name), partial(setattr, draft, name), is_stop=True)
        box.problem, box.placeholder = problems.get(name), _UNKNOWN
        if name in _CHOICES:
            box.choices, box.width = {"": _UNKNOWN, **_CHOICES[name]}, _LIST
        boxes[name] = box
    boxes["size"].hint = "Square feet of living area, or rooms without bathrooms."
    if home.square_feet:
        boxes["size"].note = f"Read as {number(home.square_feet)} square feet."
    elif home.rooms:
        boxes["size"].note = f"Read as {number(home.rooms)} rooms."
    for name, answer in unusual_answers(home).items():
        box = boxes["people" if name == "people" else "size"]
        box.doubt, box.note = f"Few surveyed homes have {answer}, so the figures are less certain.", ""
    return list(boxes.values())
