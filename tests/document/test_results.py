"""The JSON that other programs read: what is absent is null, and money is a string."""

import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.other_date import compare_dates
from bill_estimator.document.results import best_rate_json, bill_json, comparison_json
from bill_estimator.homes.bills import rate_home
from bill_estimator.rating.engine import rate
from tests.analysis.customers import on
from tests.document.printouts import DESCRIBED, RESTAURANT
from tests.support import HOME, RATES, bill_of, estimate_of, with_stored


def as_read(result):
    return json.loads(json.dumps(result))


def test_a_line_has_its_working_and_an_other_item_has_none():
    result = as_read(bill_json(bill_of(HOME[2], other_items=[{"label": "Refund", "amount": -1200}])))
    line = next(each for each in result["services"][0]["lines"] if each["label"] == "Commodity")
    assert [line[key] for key in ("quantity", "unit", "rate", "amount")] == ["6", "ccf", "0.68", "4.08"]
    assert "Ordinance 2025-12" in line["source"]
    assert {key: value for key, value in result["other_items"][0].items() if value is not None} == {
        "label": "Refund",
        "amount": "-1200.00",
        "one_time": False,
    }
    assert (result["range"], result["seasons"]) == (None, None)


def test_an_explanation_is_given_as_text():
    lines = as_read(bill_json(rate(RESTAURANT, RATES)))["services"][0]["lines"]
    assert [line["explanation"] for line in lines[:2]] == [
        None,
        "180 kW × 90 ÷ 82 = 197.56, rounded to 198 kW",
    ]


def test_a_described_home_has_its_range_and_its_seasons():
    bill = rate_home(DESCRIBED, RATES)
    result = as_read(bill_json(bill))
    assert result["range"] == {"low": str(bill.range.low), "high": str(bill.range.high)}
    assert Decimal(result["seasons"]["average"]) == bill.seasons.average


def test_only_the_later_side_has_a_difference_and_the_split_adds_up_to_it():
    rates = with_stored(m2024_11={"supply_small": "0.085"}, m2025_11={"supply_small": "0.095"})
    result = as_read(comparison_json(compare_dates(estimate_of(HOME[0]), rates, date(2024, 11, 15))))
    assert [(side["difference"], side["percent"]) for side in result["sides"]] == [
        (None, None),
        ("16.39", "9.8"),
    ]
    assert result["split"] == {"rates": "4.39", "current_charges": "12.00", "usage": "0.00"}


def test_best_rate_counts_services_from_one_and_shows_the_bill_after_the_move():
    result = as_read(best_rate_json(best_rates(on(HOME[2], HOME[1], kind="business"), RATES)))
    [gas] = result["schedules"]
    assert (gas["service"], gas["recommended"], gas["options"][0]["condition"]) == (2, "3B", None)
    assert [side["title"] for side in result["sides"]] == ["Now", "On Code 3B"]


def test_with_no_move_to_recommend_the_nearest_is_shown():
    estimate = on({"code": "2A", "kwh": 1200})
    split = {"on_peak_kwh": 1200, "shoulder_kwh": 0, "off_peak_kwh": 0, "on_peak_kw": 9}
    [home] = estimate.services
    result = best_rate_json(best_rates(replace(estimate, services=(replace(home, answers=split),)), RATES))
    assert (result["schedules"][0]["recommended"], result["sides"][1]["title"]) == (None, "On Code 2F")
