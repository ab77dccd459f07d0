"""`bill-estimator check FILE`: a billing system's export against the rates."""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from bill_estimator.checking.check import check_export
from bill_estimator.checking.export.answers import AS_BILLED, DATE_ORDER, USAGE_UNIT, answers_given
from bill_estimator.checking.export.headings import Headings
from bill_estimator.checking.export.questions import ExportQuestion, questions_about
from bill_estimator.checking.export.roles import Roles, lacking
from bill_estimator.checking.export.shapes import one_row_per_service
from bill_estimator.checking.export.tables import Export, open_export
from bill_estimator.commands.output import open_office, warn
from bill_estimator.document.model import Document
from bill_estimator.document.office.export_check import check_document
from bill_estimator.document.office.export_check_results import check_csv, check_json
from bill_estimator.document.plain_text import as_text
from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import ENGLISH
from bill_estimator.storage.export_layouts import load_layouts
from bill_estimator.storage.files import refuse_to_replace, save_file
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.storage.settings import load_settings
from bill_estimator.tables.formats.rows import letter_of
from bill_estimator.tables.progress import without_collecting
from bill_estimator.tables.roles import UNUSED, column_name, roles_given
from bill_estimator.tariff.rates import DEFAULT_PROVIDER

ALL_AGREE, SOME_DIFFER, SOME_NOT_RATED = 0, 1, 3
_MOST_LISTED = 30


@without_collecting()
def run(arguments: Namespace) -> int:
    """Files are written first, so that a failure to do so prints no result."""
    for out in (arguments.csv, arguments.pdf):
        refuse_to_replace(out, arguments.file)
    office = open_office()
    catalog, usual = office.rates.catalog, load_settings()[0].provider
    provider = arguments.provider or (usual if usual in catalog.providers else DEFAULT_PROVIDER)
    if provider not in catalog.providers:
        raise Refused(f"The provider {quoted(provider)} is unknown: use {' or '.join(catalog.providers)}.")
    given = answers_given(arguments.map, arguments.unit, office.rates, provider)
    given |= {DATE_ORDER: arguments.date_order} if arguments.date_order else {}
    remembered, damage = load_layouts()
    warn(damage)
    headings = Headings(office.rates, provider)
    export = open_export(arguments.file, headings, remembered.layouts)
    roles = _roles(export, arguments.column, headings)
    rows, answers = (
        one_row_per_service(export, roles),
        remembered.answers_for(provider, export.layout) | given,
    )
    hints = tuple(_hints(questions_about(rows, answers, office.rates, provider)))
    checked = check_export(rows, answers, office.rates, provider)
    checked = replace(checked, remarks=(*checked.remarks, *hints))
    if arguments.csv:
        save_file(arguments.csv, check_csv(checked))
    if arguments.pdf:
        _write_pdf(arguments.pdf, check_document(checked, catalog), office, arguments.large_print)
    if arguments.json:
        sys.stdout.writelines(check_json(checked))
        for remark in checked.remarks:
            warn(remark)
    else:
        print(as_text(check_document(checked, catalog), is_estimate=False))
        print(
            "Columns:",
            ", ".join(f"{role}={letter_of(at)}" for at, role in sorted(roles.items()) if role != UNUSED),
        )
    return SOME_DIFFER if checked.groups else SOME_NOT_RATED if checked.not_rated else ALL_AGREE


def _hints(questions: Sequence[ExportQuestion]) -> Iterator[str]:
    """The flags that would answer what is open. The check is refused where going on would mislead."""
    maps = []
    for question in (each for each in questions if not each.is_answered):
        kind, subject = question.topic
        if question.topic == DATE_ORDER:
            choices = "; ".join(f"{order}: {text}" for order, text in question.options.items())
            raise Refused(f"The dates can be read in more than one order. Give --date-order ({choices}).")
        if kind == USAGE_UNIT:
            yield _unit_hint(question)
        elif question.answer not in (None, subject):
            pair = f"{subject}={question.answer}"
            maps.append(f'--map "{pair}"' if " " in pair else f"--map {pair}")
    if maps:
        yield f"Going by their amounts, the export's own codes and sizes mean: {' '.join(maps)}"


def _unit_hint(question: ExportQuestion) -> str:
    utility = question.topic[1]
    if question.answer:
        fitting = question.options[question.answer].lower()
        raise Refused(
            f"The {utility} usage has no unit, and the amounts fit {fitting}. "
            f"Say which it is, as in --unit {utility}={question.answer}."
        )
    others = ", ".join(unit for unit in question.options if unit != AS_BILLED)
    return (
        f"The {utility} usage has no unit, so it was taken in that of the rate sheets. If it is in another "
        f"({others}), what is worked out from it is wrong: give --unit {utility}=UNIT."
    )


def _roles(export: Export, answers: Sequence[str], headings: Headings) -> Roles:
    given = roles_given(answers, export.header, headings.labels)
    named = [role for role in given.values() if role != UNUSED]
    if twice := [role for role in named if named.count(role) > 1]:
        raise Refused(f"Only one column can be the {twice[0]}.")
    roles = {at: role for at, role in export.roles.items() if role not in named} | given
    if needed := lacking(roles):
        labels = " or the ".join(headings.labels[role].lower() for role in needed)
        flags = " ".join(f"--column {role}=LETTER" for role in needed)
        # Where no heading is known, the row that was taken for them could be a customer's.
        header = export.header[:_MOST_LISTED] if export.roles else ()
        columns = ", ".join(column_name(at, text) for at, text in enumerate(header) if text)
        listed = f" The columns are {columns}." if columns else ""
        raise Refused(f"No one column is headed as the {labels}. Say which it is, with {flags}.{listed}")
    return roles


def _write_pdf(path: Path, document: Document, office: Office, large_print: bool) -> None:
    from bill_estimator.commands.qt import start_without_display

    start_without_display()
    from bill_estimator.document.drawing.paper import Printout, pdf_bytes

    letterhead = office.letterhead(document.provider)
    printout = Printout(document, letterhead, date.today(), ENGLISH, large_print, is_estimate=False)
    save_file(path, pdf_bytes(printout))
