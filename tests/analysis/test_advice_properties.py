"""No recommended schedule breaks a limit. The limits here are written out again from the ordinances."""

from calendar import monthrange
from dataclasses import replace
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from bill_estimator.analysis.best_rate import best_rates
from bill_estimator.analysis.year import plan_year
from bill_estimator.rating.estimate import Estimate, Service
from tests.analysis.customers import CHARGES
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


def is_allowed_electric(code, service):
    inputs, answers = service.inputs, service.answers
    size = max(
        each or 0
        for each in (*(inputs.get(name) for name in inputs if name != "kwh"), *service.year.get("kw", ()))
    )
    in_range = {
        "2C": size <= 50,
        "2E": 50 <= size <= 200,
        "2F": size < 1000,
        "2H": 200 <= size <= 1200,
        "2I": size > 1200,
        "2J": inputs.get("contract_kw", size) >= 20_000 and answers["transmission"] == "yes",
    }
    return in_range[code] and (service.code != "2K" or answers["resale"] == "no")


def is_allowed_gas(code, service):
    ((name, bills),) = service.inputs.items()
    months = [(DAY.month, bills), *enumerate(service.year.get(name, ()), 1)]
    dth = [(month, used / 10 if name == "therms" else used) for month, used in months if used]
    size, answers = max(used for _, used in dth), service.answers
    daily = all(used <= 250 * monthrange(2026, month)[1] for month, used in dth)
    return {
        "3B": size < 400,
        "3C": size > 400 and daily and (size <= 1000 or answers["heavy_days"] == "no"),
        "3D": size > 1000 and answers["standby_fuel"] == "yes",
    }[code]


@settings(max_examples=300)
@given(electric() | gas())
def test_no_recommended_schedule_breaks_a_limit_in_any_month(service):
    estimate = Estimate(DAY, (service,), charges=CHARGES)
    best = best_rates(estimate, RATES)
    (ranking,) = best.rankings
    assert ranking.eligible or str(best.comparison.sentence).startswith("No.")
    if better := ranking.better:
        is_allowed = is_allowed_gas if service.code.startswith("3") else is_allowed_electric
        assert is_allowed(better.code, service)
        assert better.is_cheaper or not ranking.eligible
        year = plan_year(replace(estimate, services=(better.service,)), RATES)
        # The peak of the year is no input of the smaller schedules, so their own bills cannot see it.
        if "year_peak_kw" not in service.inputs:
            assert [str(each.text) for each in year.notices if each.kind == "eligibility"] == []
