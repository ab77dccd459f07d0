"""`bill-estimator usage FILE`: what a customer's usage file holds."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import asdict, fields

from bill_estimator.errors import Refused
from bill_estimator.figures import number, plain
from bill_estimator.tariff.loading import bundled_rates
from bill_estimator.usage.model import Answers, Meter, Period, Question, Usage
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
    arguments.column = "".join(arguments.column[-1:])
    answers = Answers(**{each.name: vars(arguments).get(each.name) or "" for each in fields(Answers)})
    try:
        usage = read_usage(arguments.file, bundled_rates(), answers)
    except Question as question:
        raise Refused(_with_flag(question)) from question
    print(json.dumps(_as_json(usage), indent=2) if arguments.json else "\n".join(_as_text(usage)))
    return 0


def _with_flag(question: Question) -> str:
    ask = f"{question.text}\nAnswer with --{question.field.replace('_', '-')}"
    options = "".join(f"\n  {value}: {label}" for value, label in question.options.items())
    return f"{ask} and one of:{options}" if options else f"{ask}."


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


def _as_text(usage: Usage) -> Iterator[str]:
    for index, meter in enumerate(usage.meters, 1):
        source = "interval data" if meter.from_intervals else "billing history"
        yield f"Meter {index}: {meter.utility}, {number(meter.total)} {meter.unit} ({source})"
        yield from _table(meter)
        yield ""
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
