"""A check of real bills for other programs: as JSON, and for a spreadsheet."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator

from bill_estimator.checking.model import Checked, DifferingBill, Implied, Source
from bill_estimator.document.office.export_check import cause_text
from bill_estimator.figures import plain

# What a spreadsheet leaves as it is: a figure with no leading zero and few enough digits, or a whole date.
_KEPT = re.compile(r"-?\$?(0|[1-9][0-9,]{0,10})(\.[0-9]+)?|[0-9]{1,4}[-/][0-9]{1,2}[-/]([0-9]{2}|[0-9]{4})")
_CHANGED = re.compile(r"\s*[-=+@(.'0-9＝＋－＠]|[A-Za-z]{3,9}[-/ ]?[0-9]{1,4}$")
_CODE = re.compile(r"[1-9][A-Za-z]{1,2}")


def check_json(checked: Checked) -> Iterator[str]:
    """The text, piece by piece and with a line for each row, since every row of a month can differ."""
    tabs = {name: at for at, name in enumerate(checked.tabs)}
    differences = sorted(
        checked.differences, key=lambda each: (tabs[each.billed.source.tab], each.billed.source.line)
    )
    lists: dict[str, Iterable[object]] = {
        "differ": map(_difference, differences),
        "not_rated": ({**_place(each.source), "reason": each.reason} for each in checked.not_rated),
        "implied_charges": map(_implied, checked.implied),
        "repeated": ([bill.source.line for bill in same] for same in checked.repeated),
    }
    yield f'{{\n  "rows": {checked.rows},\n  "agree": {len(checked.agreeing)}'
    yield ',\n  "billed_over": "{}",\n  "billed_under": "{}"'.format(*checked.dollars)
    for key, entries in lists.items():
        yield f',\n  "{key}": ['
        between = ""
        for entry in entries:
            yield f"{between}\n    {json.dumps(entry)}"
            between = ","
        yield "\n  ]" if between else "]"
    yield "\n}\n"


def _difference(difference: DifferingBill) -> dict[str, object]:
    return {
        **_place(difference.billed.source),
        "code": difference.billed.code,
        "billed": str(difference.billed.amount),
        "estimated": str(difference.estimated),
        "difference": str(difference.amount),
    }


def _implied(implied: Implied) -> dict[str, object]:
    return {
        "month": f"{implied.month:%Y-%m}",
        "charges": implied.charges,
        "value": plain(implied.value),
        "rows": len(implied.bills),
        "would_break": implied.would_break,
    }


def _place(source: Source) -> dict[str, object]:
    return {"tab": source.tab, "line": source.line} if source.tab else {"line": source.line}


def check_csv(checked: Checked) -> bytes:
    """Every row that does not agree or is listed again, with the file's own cells in the columns used."""
    output, used = io.StringIO(), checked.columns.values()
    writer = csv.writer(output)
    tabs = len(checked.tabs) > 1

    def write(source: Source, *found: object) -> None:
        tab = [_as_text(source.tab)] if tabs else []
        writer.writerow([*tab, source.line, *(_as_text(source.cells[at]) for at in used), *found])

    headings = [_as_text(checked.heading(role) or role) for role in checked.columns]
    own = ["Result", "Estimated ($)", "Difference ($)", "Likely cause or reason"]
    writer.writerow([*["Tab"] * tabs, "Line", *headings, *own])
    for each in checked.differences:
        write(each.billed.source, "Differs", each.estimated, each.amount, _as_text(cause_text(each.cause)))
    for source, reason, _ in checked.not_rated:
        write(source, "Not rated", "", "", _as_text(reason))
    for first, *again in checked.repeated:
        for bill in again:
            write(bill.source, "Listed again", "", "", _as_text(f"The same as: {first.source.place}"))
    return output.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running `=2+3`, cutting `0012` short, or making `3/4` a date."""
    if _CHANGED.match(cell) and not _KEPT.fullmatch(cell) and not _CODE.fullmatch(cell):
        return f"'{cell}"
    return cell
