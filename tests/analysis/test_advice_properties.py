"""No recommended schedule breaks a limit. The limits here are written out again from the ordinances."""

from calendar import monthrange
from dataclasses import replace
from datetime import date

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.other_date import compare_dates
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.best_rate import best_rate_document
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.printouts.year import year_document
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Customer, Estimate, Service
from bill_estimator.tariff.customers import KINDS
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


NEEDED = {
    "3C": {"heavy_days": "no"},
    "3D": {"standby_fuel": "yes"},
    "2J": {"transmission": "yes", "resale": "no"},
}
NEEDED |= {code: {"resale": "no"} for code in ("2A", "2C", "2E", "2F", "2H", "2I")}
FOR_HOMES, FOR_BUSINESSES = {"2A", "3A", "5A"}, {"2C", "3B", "3C", "5B", "5C"}


def is_closed(code, answers, kind=None):
    premises = ("home" if kind == "home" else "business") if kind else answers.get("premises")
    if code in {"home": FOR_BUSINESSES, "business": FOR_HOMES}.get(premises, ()):
        return True
    return any(answers.get(name) not in (None, "", needed) for name, needed in NEEDED.get(code, {}).items())


def meets_conditions(code, service):
    needed = dict(NEEDED.get(code, {}))
    if service.code != "2K":
        needed.pop("resale", None)
    if code == "3C" and all(used <= 1000 for _, used in dekatherms(service)):
        needed = {}
    return needed.items() <= service.answers.items() and not is_closed(code, service.answers)


@settings(max_examples=200)
@given(electric() | gas())
def test_no_recommended_schedule_breaks_a_limit_in_any_month(service):
    estimate = Estimate(DAY, (service,), charges=CHARGES)
    best = best_rates(estimate, RATES)
    (ranking,) = best.rankings
    in_range = (
        gas_codes_in_range(service) if service.code.startswith("3") else electric_codes_in_range(service)
    )
    assert ranking.eligible == (service.code in in_range and not is_closed(service.code, service.answers))
    assert ranking.eligible or str(best.comparison.sentence).startswith("No.")
    if better := ranking.better:
        assert better.code in in_range
        assert meets_conditions(better.code, service)
        assert better.is_cheaper or not ranking.eligible
        year = plan_year(replace(estimate, services=(better.service,)), RATES)
        # The peak of the year is no input of the smaller schedules, so their own bills cannot see it.
        if "year_peak_kw" not in service.inputs:
            assert [str(each.text) for each in year.notices if each.kind == "eligibility"] == []


def twelve(draw, figures):
    most = draw(figures)
    return draw(st.lists(figures.map(lambda figure: min(figure, most)), min_size=12, max_size=12))


@st.composite
def whole_years(draw):
    """A code, its twelve months, its other inputs, and the months that only other schedules ask for."""
    code = draw(
        st.sampled_from(["2A", "2C", "2E", "2F", "2H", "2I", "2K", "3A", "3B", "3C", "3D", "5A", "5B", "5H"])
    )
    if code.startswith("5"):
        inputs = {"units": draw(st.integers(1, 2))}
        inputs |= draw(st.sampled_from([{}, {"winter_average_ccf": 25}])) if code == "5A" else {}
        return code, {"ccf": twelve(draw, st.integers(0, 60))}, inputs, {}
    if code.startswith("3"):
        dth = twelve(draw, DTH)
        return code, {"therms": [each * 10 for each in dth]} if code < "3C" else {"dth": dth}, {}, {}
    kw, hours = twelve(draw, KW), draw(st.sampled_from([20, 400]))
    flat = {"kwh": [each * hours * 4 for each in kw], "kw": [each * 2 for each in kw]}
    split = {name: [each * hours for each in kw] for name in ("on_peak_kwh", "shoulder_kwh")}
    split |= {"off_peak_kwh": [each * hours * 2 for each in kw], "on_peak_kw": kw}
    if code == "2F":
        return code, split, {}, {"kw": flat["kw"]}
    if code == "2A":
        return code, {"kwh": flat["kwh"]}, {}, split | {"kw": flat["kw"]}
    contract = {"contract_kw": draw(KW)} if code != "2C" and draw(st.booleans()) else {}
    return code, flat, contract, split


ANSWERS = st.fixed_dictionaries(
    {"premises": st.sampled_from(["", "home", "business"])}
    | dict.fromkeys(["resale", "transmission", "standby_fuel", "heavy_days"], YES_OR_NO)
)


def asked_in(month, customer, answers, kind):
    code, year, inputs, others = customer
    now = {name: months[month - 1] for name, months in year.items()}
    said = {**answers, **{name: months[month - 1] for name, months in others.items()}, "year": others}
    service = Service(
        code, now | inputs, {name: tuple(months) for name, months in year.items()}, answers=said
    )
    return Estimate(date(2026, month, 15), (service,), customer=Customer(kind=kind), charges=CHARGES)


@settings(max_examples=40, phases=[Phase.generate])  # to shrink a whole year takes minutes
@given(
    whole_years(),
    ANSWERS,
    st.sampled_from([None, *KINDS]),
    st.sets(st.integers(1, 12), min_size=2, max_size=2),
)
def test_the_verdict_on_twelve_months_is_the_same_in_any_month_and_obeys_every_answer(
    customer, answers, kind, months
):
    verdicts = []
    for month in months:
        estimate = asked_in(month, customer, answers, kind)
        best = best_rates(estimate, RATES)
        is_warned = any(each.kind == "eligibility" for each in rate(estimate, RATES).notices)
        assert is_warned == any(not each.eligible for each in best.rankings)
        if is_closed(customer[0], answers, kind):
            assert is_warned
            assert best.verdict.in_short == "No"
        offered = [option for ranking in best.rankings for option in ranking.others]
        assert [each.code for each in offered if is_closed(each.code, answers, kind)] == []
        costs = [(each.code, each.condition, each.change and each.change.dollars) for each in offered]
        verdicts.append((str(best.verdict.sentence), str(best.verdict.figure), costs))
    assert verdicts[0] == verdicts[1]


@settings(max_examples=40)
@given(estimates(), st.sampled_from(["en", "es"]))
def test_any_estimate_has_its_printouts_with_every_slot_filled(estimate, language):
    documents = [
        bill_document(rate(estimate, RATES)),
        best_rate_document(best_rates(estimate, RATES), RATES.catalog),
        year_document(plan_year(estimate, RATES)),
        comparison_document(compare_dates(estimate, RATES, date(2026, 2, 1))),
    ]
    assert [document.title for document in documents if "{" in as_text(document, translation(language))] == []
