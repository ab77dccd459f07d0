"""A service's typed values, checked against what its schedule asks for."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number
from bill_estimator.parsing.fields import parse_amount, parse_flag, parse_text
from bill_estimator.parsing.meters import tap_size
from bill_estimator.parsing.numbers import kind_of, parse_number
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.estimate import is_blank
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import Input
from bill_estimator.tariff.schedule import Schedule

Value = Decimal | bool | str | dict[str, Decimal]
Values = dict[str, Value]


def read_inputs(schedule: Schedule, typed: Mapping[str, object]) -> Values:
    """The values that were given, without defaults. Every problem is reported at once."""
    values, problems = read_each(schedule, typed)
    problems += _gaps(schedule, values, {problem.field.partition(".")[0] for problem in problems})
    if problems:
        raise Unratable(problems)
    return values


def read_each(schedule: Schedule, typed: Mapping[str, object]) -> tuple[Values, list[Problem]]:
    """The values that can be read, and what is wrong with the rest."""
    values: Values = {}
    problems: list[Problem] = []
    for name, value in typed.items():
        if name not in schedule.inputs:
            takes = ", ".join(schedule.inputs)
            problems.append(Problem(name[:60], f"Code {schedule.code} has no such input. It takes {takes}."))
        elif not is_blank(value):
            try:
                values[name] = _read(schedule, name, value)
            except Unratable as error:
                problems += error.problems
            except Refused as error:
                problems.append(Problem(name, f"{schedule.inputs[name].label} {error}."))
    return values, problems


def facts(schedule: Schedule, values: Values) -> tuple[Phrase, ...]:
    """What the estimate rests on, for the customer to check. Counts are plain from the lines."""
    found = []
    for name, asked in schedule.inputs.items():
        value = values.get(name)
        if value is True:
            found.append(say(asked.label))
        elif isinstance(value, str):
            found.append(say("{label} {value}", label=say(asked.label), value=say(asked.choices[value])))
        elif isinstance(value, Decimal):
            figure = number(value) if asked.kind == "count" else measure(value, asked.unit)
            found.append(say("{label} {value}", label=say(asked.label), value=figure))
    return tuple(found)


def read_number(value: object, asked: Input) -> Decimal:
    return _NUMBER_READERS[asked.kind](value, asked.unit)


def _read(schedule: Schedule, name: str, value: object) -> Value:
    asked = schedule.inputs[name]
    if asked.kind == "flag":
        return parse_flag(value)
    if asked.kind == "choice":
        return _choice(value, schedule.choices(name), schedule.code)
    if asked.kind == "counts":
        return _counts(name, value, schedule.choices(name), asked.unit)
    return read_number(value, asked)


def _count(value: object, unit: str) -> Decimal:
    count = parse_amount(value, unit)
    if count != count.to_integral_value():
        raise Refused("must be a whole number")
    return count


def _power_factor(value: object, unit: str) -> Decimal:
    """A percentage. A value up to 1 is a fraction, unless it says that it is a percentage."""
    factor = parse_number(value, unit)
    if factor <= 1 and not (isinstance(value, str) and "%" in value):
        factor *= 100
    if not 1 < factor <= 100:
        raise Refused("must be above 1% and at most 100%")
    return factor


def _choice(value: object, choices: Mapping[str, str], code: str) -> str:
    if (text := parse_text(value)) in choices:
        return text
    for spelling in (tap_size(text), text.lower().replace(" ", "_")):
        if spelling in choices:
            return spelling
    raise Refused(f"{quoted(text)} is not offered on Code {code}: choose {', '.join(choices)}")


def _counts(name: str, value: object, choices: Mapping[str, str], unit: str) -> dict[str, Decimal]:
    if not isinstance(value, Mapping):
        raise Refused(f"must be counts by kind ({', '.join(choices)}), not {kind_of(value)}")
    counts, problems = {}, []
    for key, count in value.items():
        try:
            if key not in choices:
                raise Refused(f"is no such kind: choose {', '.join(choices)}")
            if not is_blank(count):
                counts[key] = _count(count, unit)
        except Refused as error:
            problems.append(Problem(f"{name}.{key[:60]}", f"{choices.get(key, quoted(key))} {error}."))
    if problems:
        raise Unratable(problems)
    return counts


_NUMBER_READERS: dict[str, Callable[[object, str], Decimal]] = {
    "number": parse_amount,
    "count": _count,
    "power_factor": _power_factor,
}


def _gaps(schedule: Schedule, values: Values, faulty: set[str]) -> Iterator[Problem]:
    sheet, inputs = schedule.sheet, schedule.inputs
    for name in sheet.required:
        if name not in values and name not in faulty:
            verb = "Choose" if inputs[name].kind == "choice" else "Type"
            yield Problem(name, f"{verb} the {inputs[name].label.lower()}.", blank=True)
    for name in values:
        if (other := inputs[name].excludes) in values:
            yield Problem(name, f"Give {inputs[other].label} or {inputs[name].label}, not both.")
    if not sheet.one_of or faulty:
        return
    known = {**sheet.defaults, **values}
    if not any(_above_zero(known.get(name)) for name in sheet.one_of):
        labels = " or ".join(inputs[name].label.lower() for name in sheet.one_of)
        blank = all(known.get(name, {}) == {} for name in sheet.one_of)
        yield Problem(sheet.one_of[0], f"Type the number of {labels}: at least one.", blank)


def _above_zero(value: Value | None) -> bool:
    return any(value.values()) if isinstance(value, dict) else bool(value)
