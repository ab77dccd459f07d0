"""`bill-estimator usage FILE`: what a customer's usage file holds."""

import argparse
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date

from bill_estimator.commands.output import open_office
from bill_estimator.errors import Refused
from bill_estimator.figures import number, plain
from bill_estimator.parsing.text import quoted
from bill_estimator.storage.settings import load_settings
from bill_estimator.tables.headings import ROLES
from bill_estimator.tables.questions import Question
from bill_estimator.tables.roles import UNUSED, column_name
from bill_estimator.tariff.rates import DEFAULT_PROVIDER
from bill_estimator.usage.model import Answers, Meter, Period, SeenTable, Usage, answers_from
from bill_estimator.usage.reader import read_usage

_HEADINGS = {
    "kw": "kW",
    "kwh_exported": "Exported",
    "on_peak_kwh": "On-peak",
    "shoulder_kwh": "Shoulder",
    "off_peak_kwh": "Off-peak",
    "on_peak_kw": "On-peak kW",
}


def run(arguments: argparse.Namespace) -> int:
    rates = open_office().rates
    usual = load_settings()[0].provider
    provider = arguments.provider or (usual if usual in rates.catalog.providers else DEFAULT_PROVIDER)
    if provider not in rates.catalog.providers:
        raise Refused(f"{quoted(provider)} is not a provider. They are {', '.join(rates.catalog.providers)}.")
    tables: list[SeenTable] = []
    try:
        usage = read_usage(arguments.file, rates, _answers(arguments, provider), tables=tables)
    except Question as question:
        raise Refused(_with_flag(question)) from question
    except Refused as refusal:
        raise Refused("\n".join([str(refusal), *_how_to_correct(tables)])) from refusal
    print(json.dumps(_as_json(usage), indent=2) if arguments.json else "\n".join(_as_text(usage, tables)))
    return 0


def _answers(arguments: argparse.Namespace, provider: str) -> Answers:
    """`--column C`, with no role, names the usage."""
    roles = [each for each in arguments.column if re.match(r"\s*[A-Za-z]+\s*=", each)]
    bare = [each for each in arguments.column if each not in roles]
    given = vars(arguments) | {"column": bare[-1] if bare else ""}
    return answers_from(given, roles, provider, date.today())


def _with_flag(question: Question) -> str:
    ask = f"{question.text}\nAnswer with --{question.field.replace('_', '-')}"
    options = "".join(f"\n  {value}: {label}" for value, label in question.options.items())
    return f"{ask} and one of:{options}" if options else f"{ask}."


def _how_to_correct(tables: Sequence[SeenTable]) -> Iterator[str]:
    if tables:
        yield from _understood(tables)
        yield f"Correct that with --column ROLE=COLUMN. The roles are {', '.join([*ROLES, UNUSED])}."


def _understood(tables: Sequence[SeenTable]) -> Iterator[str]:
    """By letter alone where a column is not used, since a row of names can be mistaken for the headings."""
    for table in tables:
        prefix = f"{table.number}:" if len(tables) > 1 else ""
        used = [each for each in table.columns if each.role != UNUSED]
        roles = ", ".join(f"{each.role}={prefix}{column_name(each.index, each.heading)}" for each in used)
        yield f"{table.place or 'Columns'}: {roles or 'none is used'}"


def _as_json(usage: Usage) -> dict[str, object]:
    meters = [
        {
            "utility": meter.utility,
            "unit": meter.unit,
            "total": plain(meter.total),
            "from_intervals": meter.from_intervals,
            "periods": [_period_json(period) for period in meter.periods],
        }
        for meter in usage.meters
    ]
    return {"meters": meters, "notices": [asdict(notice) for notice in usage.notices]}


def _period_json(period: Period) -> dict[str, object]:
    return {
        "start": period.start.isoformat(),
        "end": period.end.isoformat(),
        "usage": plain(period.usage),
        "month": period.month.isoformat()[:7],
        "whole": period.whole,
        "estimated": period.estimated,
        **{name: plain(value) for name, value in period.figures.items()},
    }


def _as_text(usage: Usage, tables: Sequence[SeenTable]) -> Iterator[str]:
    for index, meter in enumerate(usage.meters, 1):
        source = "interval data" if meter.from_intervals else "billing history"
        yield f"Meter {index}: {meter.utility}, {number(meter.total)} {meter.unit} ({source})"
        yield from _table(meter)
        yield ""
    yield from _understood(tables)
    yield from (f"Note: {notice.text}" for notice in usage.notices)


def _table(meter: Meter) -> Iterator[str]:
    names = [name for name in _HEADINGS if any(name in period.figures for period in meter.periods)]
    rows = [["From", "To", meter.unit, *(_HEADINGS[name] for name in names)]]
    remarks = [""]
    for period in meter.periods:
        figures = [number(period.figures[name]) if name in period.figures else "" for name in names]
        rows.append([str(period.start), str(period.end), number(period.usage), *figures])
        remarks.append("  not a whole month" * (not period.whole) + "  estimated" * period.estimated)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, remark in zip(rows, remarks, strict=True):
        yield "".join(cell.rjust(width + 2) for cell, width in zip(row, widths, strict=True)) + remark
