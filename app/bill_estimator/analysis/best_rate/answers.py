"""What the clerk has told Best rate about a service, beyond the inputs of its own schedule."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from bill_estimator.figures import measure
from bill_estimator.parsing.text import quoted
from bill_estimator.rating.eligibility.customer import choices_in
from bill_estimator.rating.eligibility.size import Size, known_figure
from bill_estimator.rating.estimate import ANSWERED_YEAR, given
from bill_estimator.rating.inputs.values import Values, read_each
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.schedule import Schedule

# Parts of the usage that were each rounded may miss the whole by less than this.
_ROUNDING = 1


def read_answers(answers: Mapping[str, object], own: Values, others: list[Schedule], index: int) -> Values:
    """The figures that one of `others` has a use for. None is ever guessed."""
    answers, values, problems = given(answers), Values(), dict[str, Problem]()
    for other in others:
        read, faults = read_each(other, {name: answers[name] for name in answers if name in other.inputs})
        values |= read
        problems |= {fault.field: fault for fault in faults}
        questions = {each.question for each in other.advice.requires}.intersection(answers)
        for name in questions.difference(choices_in(answers, other.catalog)):
            asked, typed = other.catalog.inputs[name], quoted(str(answers[name]))
            problems[name] = Problem(
                name, f"Answer “{asked.label}” with {' or '.join(asked.choices)}, not {typed}."
            )
    for other in others[:1]:
        problems |= {problem.field: problem for problem in _contradictions(values, own, other.catalog)}
    if problems:
        raise Unratable([replace(problem, index=index) for problem in problems.values()])
    return values


def answered_months(answers: Mapping[str, object], size: Size) -> dict[str, tuple[object, ...]]:
    """Twelve months of the answers, as from a usage file, unless the service's own months now disagree."""
    year = answers.get(ANSWERED_YEAR)
    if not isinstance(year, Mapping):
        return {}
    months = {name: tuple(each) for name, each in year.items() if name not in size.year and len(each) == 12}
    theirs = replace(size, values={}, year=months)
    for month in range(1, 13):
        own = {name: figure for name in size.year if (figure := size.own(name, month)) is not None}
        said = {name: figure for name in months if (figure := theirs.own(name, month)) is not None}
        if any(_contradictions(said, own, size.catalog)):
            return {}
    return months if size.year else {}


def _contradictions(
    answers: Mapping[str, object], own: Mapping[str, object], catalog: Catalog
) -> Iterator[Problem]:
    """Answers describe the same month as the bill, or the comparison would be unfair."""
    known = {**answers, **own}
    for name, value in known.items():
        if not isinstance(value, Decimal) or not (asked := catalog.inputs.get(name)):
            continue
        parts = known_figure(name, answers, catalog) if name in own and len(asked.made_of) > 1 else None
        if parts is not None and abs(parts - value) >= _ROUNDING:
            sums = f"{measure(parts, asked.unit)}, but the bill is for {measure(value, asked.unit)}"
            yield Problem(name, f"The parts add up to {sums}.")
        whole = known.get(asked.within)
        if isinstance(whole, Decimal) and value > whole:
            yield Problem(name, f"{asked.label} cannot be above the month's {measure(whole, asked.unit)}.")
