"""What the commands that print a result have in common."""

import json
import sys
from argparse import Namespace
from dataclasses import replace
from datetime import date
from typing import Any

from bill_estimator.document.languages import translation
from bill_estimator.document.model import Document
from bill_estimator.document.plain_text import as_text
from bill_estimator.rating.inputs.readings import with_usage_read_off
from bill_estimator.storage.estimates import Saved, open_estimate
from bill_estimator.storage.files import refuse_to_replace, save_file
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.storage.rates_folder.reading.folder import this_pcs_office

COMPLETE, INCOMPLETE = 0, 3


def warn(message: str) -> None:
    if message:
        print(f"bill-estimator: {message}", file=sys.stderr)


def open_office() -> Office:
    loaded = this_pcs_office()
    warn(loaded.trouble)
    return loaded.office


def open_both(arguments: Namespace) -> tuple[Saved, Office]:
    """The estimate, whose language stands unless another is asked for, and the rates."""
    refuse_to_replace(arguments.pdf, arguments.file)
    saved = open_estimate(arguments.file)
    arguments.language = arguments.language or saved.estimate.language
    office = open_office()
    return replace(saved, estimate=with_usage_read_off(saved.estimate, office.rates)), office


def deliver(
    arguments: Namespace,
    result: dict[str, Any],
    document: Document,
    office: Office,
    prepared: date | None = None,
) -> int:
    """Writes the PDF first, so that a failure to do so prints no result."""
    words = translation(arguments.language)
    for slip in document.slips:
        warn(f"Check this: {slip}")
    if arguments.pdf:
        from bill_estimator.commands.qt import start_without_display

        start_without_display()
        from bill_estimator.document.drawing.paper import Printout, pdf_bytes

        printout = Printout(
            document,
            office.letterhead(document.provider),
            prepared or date.today(),
            words,
            arguments.large_print,
        )
        save_file(arguments.pdf, pdf_bytes(printout))
    if arguments.json:
        print(json.dumps(result, indent=2))
    elif arguments.pdf:
        print(f"Wrote {arguments.pdf}")
    else:
        print(as_text(document, words), end="")
    return COMPLETE if result["complete"] else INCOMPLETE
