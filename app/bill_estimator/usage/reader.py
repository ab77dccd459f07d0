"""A customer's usage file, of any kind, as meters and notices."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import localcontext
from functools import partial
from pathlib import Path

from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.parsing.text import MEGABYTE, marked_encoding, read_bytes
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.job import Job, NoUsage, counted
from bill_estimator.usage.limits import MAX_BYTES, Allowance
from bill_estimator.usage.model import Answers, Question, Usage
from bill_estimator.usage.periods.meters import meters_of
from bill_estimator.usage.series import Series
from bill_estimator.usage.table.tables import sheet_series, text_series
from bill_estimator.usage.units import answered_unit

Part = Callable[[Job], list[Series]]

_UNANSWERED = Answers()
_DEEPEST_ZIP = 2
_OTHER_KINDS = {
    b"%PDF": "It is a PDF, which cannot be read. Ask for the usage as CSV, XLSX or Green Button XML.",
    b"\xd0\xcf\x11\xe0": "It is an old Excel file, or has a password. Save it from Excel as XLSX or CSV.",
}


def read_usage(
    path: Path, rates: Rates, answers: Answers = _UNANSWERED, progress: Callable[[float], None] | None = None
) -> Usage:
    """`progress` is given a share from 0 to 1 that never falls, and may raise `Cancelled`.

    No message names the file or quotes from it, since either could give away whose it is.
    """
    job = Job(answers, _never_falling(progress))
    job.report(0)
    try:
        with localcontext(EXACT):
            found = _series_in(_contents(path), Allowance(), 0, job.part(0, 0.8))
            _check_unit(found, job)
            meters = meters_of(found, rates, job.part(0.8, 1))
    except MemoryError:
        raise Refused("This PC has too little memory free to read the file.") from None
    if answers.utility and all(meter.utility != answers.utility for meter in meters):
        raise Refused(f"The usage is {meters[0].utility}, not {answers.utility}.")
    job.report(1)
    return Usage(meters, tuple(job.notices))


def _never_falling(progress: Callable[[float], None] | None) -> Callable[[float], None]:
    highest = 0.0

    def report(done: float) -> None:
        nonlocal highest
        highest = min(1.0, max(highest, done))
        if progress:
            progress(highest)

    return report


def _contents(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise Refused(f"it is larger than the limit of {MAX_BYTES // MEGABYTE} MB")
        return read_bytes(path, MAX_BYTES)
    except (OSError, Refused) as error:
        cause = describe(error) if isinstance(error, OSError) else error
        raise Refused(f"The file cannot be read: {cause}.") from None


def _check_unit(found: Sequence[Series], job: Job) -> None:
    unit = answered_unit(job)
    if unit and all(series.unit not in (None, unit) for series in found):
        job.notice("unit", "The file states its own unit, which is used in place of the one given.")


def _series_in(data: bytes, allowance: Allowance, depth: int, job: Job) -> list[Series]:
    """A file's kind is told by what is in it, since downloads are often misnamed."""
    for mark, refusal in _OTHER_KINDS.items():
        if data.startswith(mark):
            raise NoUsage(refusal)
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        return _zip_series(data, allowance, depth, job)
    if re.match(r"[\ufeff\s]*<[?!\w]", data[:4000].decode(marked_encoding(data) or "utf-8", "replace")):
        from bill_estimator.usage.green_button.links import green_button_series

        return green_button_series(data, job)
    return text_series(data, job)


def _zip_series(data: bytes, allowance: Allowance, depth: int, job: Job) -> list[Series]:
    from bill_estimator.usage.formats.archives import unpacked

    if depth > _DEEPEST_ZIP:
        raise Refused("It has zips within zips. Unpack it first, and open the file inside.")
    files = unpacked(data, allowance, job.part(0, 0.05))
    if "xl/workbook.xml" in files:
        from bill_estimator.usage.formats.workbooks import sheets_in

        sheets = sheets_in(data, files, job.part(0.05, 0.4))
        return _from_parts(
            [partial(sheet_series, rows) for rows in sheets if rows], "sheet", job.part(0.4, 1)
        )
    parts = [partial(_series_in, content, allowance, depth + 1) for content in _documents(files)]
    return _from_parts(parts, "file", job.part(0.05, 1))


def _documents(files: Mapping[str, bytes]) -> list[bytes]:
    """Less what a Mac adds to a zip, and the style sheets and pages that utilities send along."""
    extras = r"(?i)(^|/)(__MACOSX/|\.[^./])|\.(xslt?|xsd|html?|css)$"
    return [content for name, content in files.items() if not re.search(extras, name)]


def _from_parts(parts: Sequence[Part], noun: str, job: Job) -> list[Series]:
    if len(parts) == 1:
        return parts[0](job)
    found: list[Series] = []
    passed_over = []
    for number, (part, step) in enumerate(job.shares(parts), 1):
        place = f"{noun.capitalize()} {number} of {len(parts)}: "
        try:
            found += [replace(series, place=place + series.place) for series in part(step)]
        except NoUsage as refusal:
            passed_over.append(f"{place}{refusal}")
        except Question:
            raise
        except Refused as refusal:
            raise Refused(f"{place}{refusal}") from None
    if not found:
        raise NoUsage(" ".join([f"It has no {noun} that holds usage.", *passed_over[:3]]))
    if passed_over:
        job.notice("left_out", f"No usage was found in {counted(len(passed_over), noun)} of {len(parts)}.")
    return found
