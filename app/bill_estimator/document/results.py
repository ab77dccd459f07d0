"""The JSON that the command line prints. Other programs rely on these keys: add, but never change."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from bill_estimator.analysis.best_rate.advice import BestRates, Option
from bill_estimator.analysis.comparison import Comparison, Difference, difference
from bill_estimator.analysis.year.twelve_bills import Year, YearColumn
from bill_estimator.figures import money, plain
from bill_estimator.rating.bill import Bill, Line, Range, Seasons
from bill_estimator.rating.notes import Notice

Json = dict[str, Any]


def bill_json(bill: Bill) -> Json:
    return {
        "provider": bill.provider,
        "bill_date": bill.bill_date.isoformat(),
        "complete": bill.complete,
        "missing": [charge.name for charge in bill.missing],
        "total": _money(bill.total),
        "priced_so_far": _money(bill.priced_so_far),
        "one_time_total": _money(bill.one_time_total),
        "range": _range(bill.range),
        "seasons": bill.seasons and _seasons(bill.seasons),
        "services": [
            {
                "code": service.code,
                "utility": service.utility,
                "usage": {name: plain(used) for name, used in service.usage.items()},
                "subtotal": _money(service.subtotal),
                "lines": [_line(line) for line in service.lines],
                "terms": [str(term) for term in service.terms],
            }
            for service in bill.services
        ],
        "other_items": [_line(line) for line in bill.other_items],
        "notices": _notices(bill.notices),
    }


def comparison_json(comparison: Comparison) -> Json:
    first, split = comparison.sides[0], comparison.split
    return {
        "complete": comparison.complete,
        "sentence": str(comparison.sentence),
        "remarks": [str(remark) for remark in comparison.remarks],
        "sides": [
            {
                "title": str(side.title),
                "total": _money(side.bill.total),
                **_difference(None if side is first else difference(first, side)),
                "bill": bill_json(side.bill),
            }
            for side in comparison.sides
        ],
        "split": split and {cause: _money(part) for cause, part in split.parts},
        "assumed": list(comparison.assumed),
        "left_out": list(comparison.left_out),
        "notices": _notices(comparison.notices),
    }


def best_rate_json(best: BestRates) -> Json:
    services = [
        {
            "service": ranking.index + 1,
            "code": ranking.present.code,
            "eligible": ranking.eligible,
            "recommended": ranking.better and ranking.better.code,
            "options": [_option(option) for option in ranking.options],
            "excluded": [
                {"code": each.code, "name": str(each.title), "reason": str(each.reason)}
                for each in ranking.closed
            ],
        }
        for ranking in best.rankings
    ]
    return {**comparison_json(best.comparison), "notices": _notices(best.notices), "schedules": services}


def year_json(year: Year) -> Json:
    return {
        "complete": year.total is not None,
        "total": _money(year.total),
        "average": _money(year.average),
        "range": _range(year.range),
        "remarks": [str(remark) for remark in (*year.gaps(), *year.flat_remarks, *year.remarks)],
        "flat": list(year.flat),
        "dearest_month": year.dearest and f"{year.dearest.day:%Y-%m}",
        "cheapest_month": year.cheapest and f"{year.cheapest.day:%Y-%m}",
        "months": [
            {
                "month": f"{month.day:%Y-%m}",
                "total": _money(month.total),
                "estimated": _columns(filter(month.is_estimated, year.columns)),
                "repeated": _columns(filter(month.is_repeated, year.columns)),
                "bill": month.bill and bill_json(month.bill),
            }
            for month in year.months
        ],
        "notices": _notices(year.notices),
    }


def _columns(columns: Iterable[YearColumn]) -> list[Json]:
    return [{"service": each.index + 1, "code": each.code, "input": each.name} for each in columns]


def _seasons(seasons: Seasons) -> Json:
    return {
        "average": _money(seasons.average),
        "lowest": _money(seasons.lowest),
        "cheapest_month": f"{seasons.lowest_in:%Y-%m}",
        "highest": _money(seasons.highest),
        "dearest_month": f"{seasons.highest_in:%Y-%m}",
    }


def _line(line: Line) -> Json:
    return {
        "label": str(line.label),
        "quantity": None if line.quantity is None else plain(line.quantity),
        "unit": line.unit or None,
        "rate": None if line.rate is None else money(line.rate).translate(str.maketrans("−", "-", "$,")),
        "amount": _money(line.amount),
        "one_time": line.one_time,
        "source": line.source and str(line.source),
        "explanation": line.explanation and str(line.explanation),
    }


def _option(option: Option) -> Json:
    return {
        "code": option.code,
        "subtotal": _money(option.cost),
        "needs": list(option.needs),
        "missing": [charge.name for charge in option.missing],
        "condition": option.condition or None,
        "name": str(option.title),
        "period": "year" if option.yearly else "month",
        "year_total": _money(option.year_cost),
        **_difference(option.change),
        "first_year_total": _money(option.first_year_cost),
        "first_year_difference": _difference(option.first_year_change)["difference"],
        "notices": _notices(option.notices),
    }


def _difference(change: Difference | None) -> Json:
    return {
        "difference": _money(change.dollars if change else None),
        "percent": _money(change.percent if change else None),
    }


def _range(spread: Range | None) -> Json | None:
    return {"low": _money(spread.low), "high": _money(spread.high)} if spread else None


def _notices(notices: Iterable[Notice]) -> list[Json]:
    return [{"kind": notice.kind, "text": str(notice.text)} for notice in notices]


def _money(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}"
