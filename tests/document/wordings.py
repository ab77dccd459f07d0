"""Every English wording that can reach a sheet: the program's, and the bundled tariffs'."""

import ast
import re
from functools import cache

from bill_estimator.figures import singular
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.rating.wording.fragments import mid_sentence
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.tariff.catalog import UTILITIES
from tests.support import DPU, RATES, ROOT


@cache
def in_the_program():
    return list(_said())


def _said():
    for path in sorted((ROOT / "app").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if (
                isinstance(node, ast.Call)
                and getattr(node.func, "id", "") == "say"
                and isinstance(node.args[0], ast.Constant)
            ):
                yield node.args[0].value
    yield from (
        *MONTHS,
        *(month[:3] for month in MONTHS),
        *UTILITIES,
        *map(str.capitalize, UTILITIES),
    )


def in_the_tariffs():
    catalog = RATES.catalog
    yield from load_office({}).starting_points[DPU]
    yield from (provider.name for provider in catalog.providers.values())
    yield from (area for provider in catalog.providers.values() for area in provider.areas.values())
    advice = [entry for entries in catalog.advice.values() for entry in entries]
    questions = {each.question for entry in advice for each in entry.requires}  # only the clerk sees these
    inputs = [asked for name, asked in catalog.inputs.items() if name not in questions]
    for each in (*inputs, *catalog.charges.values()):
        yield from (each.label, each.unit.removeprefix("$/"), singular(each.unit.removeprefix("$/")))
    yield from (choice for asked in inputs for choice in asked.choices.values())
    rules = [asked.from_year for asked in inputs if asked.from_year]
    for rule in (*rules, *(rule for entry in advice for rule in entry.from_year.values())):
        yield from (rule.note, rule.other_note, rule.column)
    for entry in advice:
        yield from (each.only_if for each in entry.requires)
        yield from (each.text for each in entry.terms)
    yield from (each.called for each in catalog.measures.values())
    yield from (word.meaning for word in catalog.words)
    for book in RATES.books:
        yield from [book.title] * (not book.title.startswith("Ordinance"))
        for sheet in book.sheets:
            yield from (
                sheet.name,
                mid_sentence(sheet.type),
                sheet.condition,
                *(limit.note for limit in sheet.limits),
                *(note.text for note in sheet.notes),
            )
            yield from (holiday.name for holiday in sheet.hours.holidays) if sheet.hours else ()
            for charge in sheet.charges:
                doubt = getattr(charge, "doubt", None)
                yield from (charge.label, getattr(charge, "unit", ""), doubt.note if doubt else "")


def with_words():
    """A wording that is only slots and signs needs no translation."""
    wordings = dict.fromkeys([*in_the_program(), *in_the_tariffs()])
    return [text for text in wordings if re.search("[A-Za-z]", re.sub(r"\{\w+\}", "", text))]
