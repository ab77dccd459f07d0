"""No recommended schedule breaks a limit. The limits here are written out again from the ordinances."""

from calendar import monthrange
from dataclasses import replace
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.other_date import Then, compare_dates
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.comparison import best_rate_document, comparison_document
from bill_estimator.document.printouts.year import year_document
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate, Service
from tests.analysis.customers import CHARGES
from tests.strategies import estimates
from tests.support import RATES

DAY = date(2025, 11, 15)
KW = st.sampled_from([3, 40, 50, 51, 120, 200, 201, 700, 999, 1000, 1200, 1201, 5000, 20_000, 25_000])
DTH = st.sampled_from([5, 399, 400, 401, 900, 1000, 1001, 4000, 7000, 7001, 7600, 12_000])
YES_OR_NO = st.sampled_from(["yes", "no", ""])


def some_months(draw, figures):
    """Never above a ceiling that is drawn first, or nearly every customer would be a giant."""
    most = draw(figures)
    month = figures.map(lambda figure: min(figure, most))
    months = draw(
        st.lists(month, min_size=12, max_size=12) | st.lists(month | st.none(), min_size=12, max_size=12)
    )
    return months if draw(st.booleans()) else []


@st.composite
def electric(draw):
    code, kw = draw(st.sampled_from(["2C", "2E", "2H", "2I", "2J", "2K"])), draw(KW)
    inputs = {"kwh": 3000, "kw": kw}
    for name in ("contract_kw", "year_peak_kw"):
        if name in RATES.schedule("orangeburg-dpu", code, DAY).inputs and draw(st.booleans()):
            inputs[name] = draw(KW)
    answers = {"resale": draw(YES_OR_NO), "transmission": draw(YES_OR_NO)}
    if draw(st.booleans()):
        answers |= {
            "on_peak_kwh": 0,
            "shoulder_kwh": 0,
            "off_peak_kwh": 3000,
            "on_peak_kw": min(kw, draw(KW)),
        }
    months = some_months(draw, KW)
    return Service(code, inputs, {"kw": tuple(months)} if months else {}, answers=answers)


@st.composite
def gas(draw):
    code = draw(st.sampled_from(["3B", "3C", "3D"]))
    name, times = ("therms", 10) if code == "3B" else ("dth", 1)
    months = tuple(month and month * times for month in some_months(draw, DTH))
    answers = {"standby_fuel": draw(YES_OR_NO), "heavy_days": draw(YES_OR_NO)}
    return Service(code, {name: draw(DTH) * times}, {name: months} if months else {}, answers=answers)


def electric_codes_in_range(service):
    demands = [value for name, value in service.inputs.items() if name != "kwh"]
    size = max(each or 0 for each in (*demands, *service.year.get("kw", ())))
    in_range = {
        "2C": size <= 50,
        "2E": 50 <= size <= 200,
        "2F": size < 1000,
        "2H": 200 <= size <= 1200,
        "2I": size > 1200,
        "2J": service.inputs.get("contract_kw", size) >= 20_000,
        "2K": size >= 100,
    }
    return {code for code, holds in in_range.items() if holds}


def dekatherms(service):
    """With the number of each month."""
    ((name, bills),) = service.inputs.items()
    months = [(DAY.month, bills), *enumerate(service.year.get(name, ()), 1)]
    return [(month, used / 10 if name == "therms" else used) for month, used in months if used]


def gas_codes_in_range(service):
    size = max(used for _, used in dekatherms(service))
    daily = all(used <= 250 * monthrange(2026, month)[1] for month, used in dekatherms(service))
    in_range = {"3B": size < 400, "3C": size > 400 and daily, "3D": size > 1000}
    return {code for code, holds in in_range.items() if holds}


def meets_conditions(code, service):
    answers = service.answers
    if code == "3C":
        return answers["heavy_days"] == "no" or all(used <= 1000 for _, used in dekatherms(service))
    needed = {"3D": {"standby_fuel": "yes"}, "2J": {"transmission": "yes"}}.get(code, {})
    needed |= {"resale": "no"} if service.code == "2K" else {}
    return needed.items() <= answers.items()


@settings(max_examples=300)
@given(electric() | gas())
def test_no_recommended_schedule_breaks_a_limit_in_any_month(service):
    estimate = Estimate(DAY, (service,), charges=CHARGES)
    best = best_rates(estimate, RATES)
    (ranking,) = best.rankings
    in_range = (
        gas_codes_in_range(service) if service.code.startswith("3") else electric_codes_in_range(service)
    )
    assert ranking.eligible == (service.code in in_range)
    assert ranking.eligible or str(best.comparison.sentence).startswith("No.")
    if better := ranking.better:
        assert better.code in in_range
        assert meets_conditions(better.code, service)
        assert better.is_cheaper or not ranking.eligible
        year = plan_year(replace(estimate, services=(better.service,)), RATES)
        # The peak of the year is no input of the smaller schedules, so their own bills cannot see it.
        if "year_peak_kw" not in service.inputs:
            assert [str(each.text) for each in year.notices if each.kind == "eligibility"] == []


@given(estimates(), st.sampled_from(["en", "es"]))
def test_any_estimate_has_its_printouts_with_every_slot_filled(estimate, language):
    documents = [
        bill_document(rate(estimate, RATES)),
        best_rate_document(best_rates(estimate, RATES), RATES.catalog),
        year_document(plan_year(estimate, RATES)),
        comparison_document(compare_dates(estimate, RATES, Then(date(2026, 2, 1)))),
    ]
    assert [document.title for document in documents if "{" in as_text(document, translation(language))] == []
