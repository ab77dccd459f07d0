"""The two boxes for someone who moves in or out between meter readings."""

from functools import partial

from bill_estimator.gui.state.boxes.box import DATE, FormBox
from bill_estimator.gui.state.draft import Draft
from bill_estimator.gui.state.outcome import Outcome
from bill_estimator.gui.state.part_month import FIRST_DAY, LAST_DAY
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import long_date


def part_month_boxes(draft: Draft, outcome: Outcome) -> list[FormBox]:
    problems = {problem.field: problem for problem in outcome.part_month_problems}
    first, last = (
        FormBox(label, getattr(draft, name), partial(setattr, draft, name), width=DATE, is_stop=True)
        for name, label in ((FIRST_DAY, "First day"), (LAST_DAY, "Last day"))
    )
    first.problem, last.problem = problems.get(FIRST_DAY), problems.get(LAST_DAY)
    first.hint = "The day that they move in, such as 20 or 12/20. Leave it blank for a whole month."
    last.placeholder = us_date(outcome.day)
    if outcome.part_month:
        start, end = outcome.part_month
        days = (end - start).days + 1
        first.note = f"{long_date(start)} to {long_date(end)}: {days} day{'s' * (days > 1)}."
    return [first, last]
