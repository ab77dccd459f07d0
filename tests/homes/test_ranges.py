import json
import re
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings

from bill_estimator.bundled import RESOURCES
from bill_estimator.cli import main
from bill_estimator.homes import bills
from bill_estimator.homes.bills import plan_home_year, rate_home
from bill_estimator.homes.typical.model import bundled_model
from bill_estimator.rating.bill import Quote
from bill_estimator.storage.estimates import open_estimate, save_estimate
from tests.homes.described import (
    ELECTRIC,
    GAS,
    GAS_HOUSE,
    SEWER,
    WATER,
    described,
    forecasts_of,
    homes,
    in_months,
)
from tests.support import HOME, HOME_CHARGES, RATES, bill_of, pdf_text, with_stored

EXAMPLE = RESOURCES / "homes-example.estimate"


def width(result):
    return result.range.high - result.range.low


def test_one_utilitys_range_is_its_bills_at_low_and_high_usage():
    estimate = described(ELECTRIC)
    (forecast,) = forecasts_of(estimate)
    low, high = (
        bill_of({**ELECTRIC, "kwh": forecast.usage(1, level)}, day="2026-01-15", charges=HOME_CHARGES).total
        for level in ("low", "high")
    )
    spread = rate_home(estimate, RATES).range
    assert low - 5 < spread.low <= low
    assert high <= spread.high < high + 5
    assert re.fullmatch(r"Most homes like this pay \$\d+ to \$\d+ in January\.", str(spread.text))


def test_the_utilities_errors_are_taken_together_and_not_added():
    apart = [width(plan_home_year(described(*each), RATES)) for each in ((ELECTRIC,), (GAS,), (WATER, SEWER))]
    assert max(apart) < width(plan_home_year(described(), RATES)) < sum(apart) * Decimal("0.85")


def test_a_year_is_surer_than_its_months():
    year = plan_home_year(described(), RATES)
    assert width(year) < sum(width(month.bill) for month in year.months) * Decimal("0.9")


@settings(max_examples=25)
@given(homes)
def test_the_range_holds_the_total_and_the_bill_is_the_years_first_month(home):
    estimate = described(home=home)
    year, bill = plan_home_year(estimate, RATES), rate_home(estimate, RATES)
    assert (bill.total, bill.range) == (year.months[0].total, year.months[0].bill.range)
    for each in (year, *(month.bill for month in year.months)):
        assert 0 < each.range.low < each.total < each.range.high


@pytest.mark.parametrize("unknown", GAS_HOUSE)
def test_an_answer_that_is_not_known_widens_the_usage(unknown):
    def variance(home):
        found = forecasts_of(described(home=home))
        return sum(each.outlook.spread(month) for each in found for month in range(12))

    assert variance({**GAS_HOUSE, unknown: None}) > variance(GAS_HOUSE)


def test_knowing_nothing_gives_a_wider_range():
    known, unknown = (plan_home_year(described(home=home), RATES) for home in (GAS_HOUSE, {}))
    assert width(unknown) / unknown.total > width(known) / known.total * Decimal("1.1")


def test_the_range_narrows_as_usage_is_typed_and_ends_as_the_total():
    typed = [[], ["700"], ["700", *[None] * 5, "1600"], ["700"] * 12]
    years = [
        plan_home_year(described({**ELECTRIC, "year": {"kwh": [*each, *[None] * (12 - len(each))]}}), RATES)
        for each in typed
    ]
    assert width(years[0]) > width(years[1]) > width(years[2]) > width(years[3]) == 0
    assert years[3].range.low == years[3].total
    assert str(years[1].range.text).startswith("With the usage given")


def test_a_bill_that_is_all_typed_is_the_plain_bill():
    bill = rate_home(described(*HOME, day="2025-11-15"), RATES)
    assert bill.range.low == bill.range.high == bill.total == Decimal("302.01")


def test_there_is_no_range_without_a_total():
    estimate = described(charges={})
    assert (rate_home(estimate, RATES).range, plan_home_year(estimate, RATES).range) == (None, None)
    year = plan_home_year(estimate, with_stored(m2026_06=HOME_CHARGES))
    assert [bool(month.bill.range) for month in year.months] == [False] * 5 + [True] * 7
    assert year.range is None


def test_each_months_range_goes_by_its_own_rates():
    rates = with_stored(m2026_06={"water_commodity": "9"})
    months = plan_home_year(described(WATER), rates).months
    assert width(months[6].bill) > 3 * width(months[0].bill)


def test_what_was_not_described_moves_the_range_and_does_not_widen_it():
    plain = plan_home_year(described(ELECTRIC), RATES)
    items = [{"label": "Light", "amount": 10}, {"label": "Deposit", "amount": 150, "one_time": True}]
    more = plan_home_year(described({"code": "4Z", "ccf": "5"}, ELECTRIC, other_items=items), RATES)
    assert more.months[5].bill.range.low == plain.months[5].bill.range.low + 10
    assert more.months[5].bill.range.high == plain.months[5].bill.range.high + 10


def test_a_saved_quote_outlives_a_refit(tmp_path, monkeypatch, capsys):
    estimate = described({**ELECTRIC, "year": {"kwh": in_months(may="900")}})
    bill = rate_home(estimate, RATES)
    save_estimate(path := tmp_path / "a.estimate", estimate, Quote(estimate.bill_date, bill))
    model = bundled_model()
    electric = model.uses["electric"]
    doubled = replace(
        electric, parts=[replace(part, amount=2 * part.amount) for part in electric.parts], high=3
    )
    monkeypatch.setattr(
        bills, "bundled_model", lambda: replace(model, uses={**model.uses, "electric": doubled})
    )
    assert rate_home(estimate, RATES).range != bill.range
    assert open_estimate(path).quote.bill == bill
    main(["estimate", str(path)])
    assert str(bill.range.text) in capsys.readouterr().out


@pytest.mark.parametrize("command", ["estimate", "year"])
def test_the_examples_json(command, capsys):
    assert main([command, str(EXAMPLE), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert Decimal(result["range"]["low"]) < Decimal(result["total"]) < Decimal(result["range"]["high"])
    assert {"described_usage", "example"} <= {notice["kind"] for notice in result["notices"]}


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("command", ["estimate", "year"])
def test_a_described_home_with_four_utilities_fits_one_page(qapp, command, language, tmp_path):
    main([command, str(EXAMPLE), "--pdf", str(path := tmp_path / "a.pdf"), "--language", language])
    (page,) = pdf_text(path.read_bytes())
    assert {"en": "1,800 square feet", "es": "1,800 pies cuadrados"}[language] in page


def test_a_years_range_is_the_same_whether_its_charges_are_typed_or_stored():
    stored = plan_home_year(described(charges={}), with_stored(m2026_01=HOME_CHARGES))
    assert stored.range == plan_home_year(described(), RATES).range


def test_a_years_range_combines_its_months_as_far_as_they_are_correlated():
    (forecast,), year = forecasts_of(described(GAS)), plan_home_year(described(GAS), RATES)
    usage, a_therm = forecast.outlook, 0.423 + 0.80 + 0.02

    def distance(end):
        gaps = [(round(end[at]) - round(usage.months[at])) / usage.spread(at) for at in range(12)]
        squared = sum(gaps[i] * gaps[j] * usage.covariance[i][j] for i in range(12) for j in range(12))
        return Decimal(a_therm * squared**0.5)

    low, high = year.total - distance(usage.low), year.total + distance(usage.high)
    assert (year.range.low, year.range.high) == (low // 10 * 10, high // 10 * 10 + 10)
    assert (
        str(year.range.text)
        == f"Most homes like this pay ${year.range.low:,.0f} to ${year.range.high:,.0f} a year."
    )


def test_a_range_says_whether_it_rests_on_usage_that_was_given():
    typed = {**GAS, "year": {"therms": ["40"] * 12}}
    some, whole = (plan_home_year(described(typed, *more), RATES) for more in ([ELECTRIC], []))
    assert str(some.range.text).startswith("With the usage given, most such homes pay")
    assert str(whole.range.text) == "The year rests on the usage that was given, so it has no range."
    assert str(whole.months[0].bill.range.text).startswith("This bill rests on the usage that was given")
    assert (some.range.is_wide, whole.range.is_wide) == (True, False)
