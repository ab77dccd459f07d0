"""Every English wording that can reach a sheet: the program's, and the bundled tariffs'."""

import ast
import re

from bill_estimator.figures import singular
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.storage.office_loading import load_office
from bill_estimator.tariff.catalog import AREAS, UTILITIES
from tests.support import DPU, RATES, ROOT


def in_the_program():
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
        *AREAS.values(),
        *UTILITIES,
        *map(str.capitalize, UTILITIES),
    )


def in_the_tariffs():
    catalog = RATES.catalog
    yield from load_office({}).starting_points[DPU]
    yield from (provider.name for provider in catalog.providers.values())
    for each in (*catalog.inputs.values(), *catalog.charges.values()):
        yield from (each.label, each.unit.removeprefix("$/"), singular(each.unit.removeprefix("$/")))
    for asked in catalog.inputs.values():
        yield from asked.choices.values()
        yield from (asked.from_year.note, asked.from_year.column) if asked.from_year else ()
    for book in RATES.books:
        yield from [book.title] * (not book.title.startswith("Ordinance"))
        for sheet in book.sheets:
            yield from (
                sheet.name,
                sheet.condition,
                *(limit.note for limit in sheet.limits),
                *(note.text for note in sheet.notes),
            )
            for charge in sheet.charges:
                doubt = getattr(charge, "doubt", None)
                yield from (charge.label, getattr(charge, "unit", ""), doubt.note if doubt else "")


def with_words():
    """A wording that is only slots and signs needs no translation."""
    wordings = dict.fromkeys([*in_the_program(), *in_the_tariffs()])
    return [text for text in wordings if re.search("[A-Za-z]", re.sub(r"\{\w+\}", "", text))]
