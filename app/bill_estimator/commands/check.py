"""`bill-estimator check FILE`: a billing system's export against the rates."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from bill_estimator.checking.check import check_export, lacking
from bill_estimator.checking.export.headings import Headings, Roles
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
from bill_estimator.storage.files import save_file
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.tariff.rates import DEFAULT_PROVIDER
from bill_estimator.usage.formats.rows import letter_of
from bill_estimator.usage.job import without_collecting
from bill_estimator.usage.roles import UNUSED, column_name, roles_given

ALL_AGREE, SOME_DIFFER, SOME_NOT_RATED = 0, 1, 3
_MOST_LISTED = 30


@without_collecting()
def run(arguments: Namespace) -> int:
    """Files are written first, so that a failure to do so prints no result."""
    for out in filter(None, (arguments.csv, arguments.pdf)):
        if out.resolve() == arguments.file.resolve():
            raise Refused(f"{out} is the export itself. Give another name to write to.")
    office, provider = open_office(), arguments.provider or DEFAULT_PROVIDER
    catalog = office.rates.catalog
    if provider not in catalog.providers:
        raise Refused(f"The provider {quoted(provider)} is unknown: use {' or '.join(catalog.providers)}.")
    layouts, damage = load_layouts()
    warn(damage)
    headings = Headings(office.rates, provider)
    export = open_export(arguments.file, headings, layouts)
    roles = _roles(export, arguments.column, headings)
    checked = check_export(export, roles, office.rates, provider)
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
        print("Columns:", ", ".join(f"{role}={letter_of(at)}" for role, at in checked.columns.items()))
    return SOME_DIFFER if checked.groups else SOME_NOT_RATED if checked.not_rated else ALL_AGREE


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
