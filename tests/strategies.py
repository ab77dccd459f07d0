"""Estimates made at random from what each schedule declares."""

from datetime import date
from decimal import Decimal

from hypothesis import strategies as st

from bill_estimator.rating.estimate import Estimate, OtherItem, Service
from tests.support import DPU, PRIVATE, RATES

days = st.dates(date(2025, 10, 1), date(2027, 9, 30))


def figures(most, places=3, least=0):
    return st.integers(int(least * 10**places), most * 10**places).map(
        lambda number: Decimal(number).scaleb(-places)
    )


def _value(schedule, name):
    asked = schedule.inputs[name]
    if asked.kind == "choice":
        return st.sampled_from(list(schedule.choices(name)))
    if asked.kind == "counts":
        return st.dictionaries(st.sampled_from(list(asked.choices)), st.integers(1, 9), min_size=1)
    by_kind = {"flag": st.booleans(), "count": st.integers(1, 60), "power_factor": figures(100, 1, least=40)}
    if asked.kind in by_kind:
        return by_kind[asked.kind]
    if name == "negotiated_distribution":
        return figures(1, 2, least=Decimal("0.05"))
    if name in ("fire_ccf", "unauthorized_dth", "decrement") or asked.unit.startswith("$/"):
        return figures(4)
    return figures(100, least=4) | figures(150_000, least=4)


@st.composite
def services(draw, codes, provider=DPU):
    schedule = RATES.schedule(provider, draw(st.sampled_from(codes)), date(2026, 1, 1))
    needed = {*schedule.sheet.required, *schedule.sheet.one_of, "units", "curtailment_gas_price"}
    names = [name for name in schedule.inputs if name in needed or draw(st.booleans())]
    names = [name for name in names if schedule.inputs[name].excludes not in names]
    return Service(schedule.code, {name: draw(_value(schedule, name)) for name in names})


@st.composite
def charges(draw, complete):
    """One draw seeds them all, since there are too many to shrink one by one."""
    random = draw(st.randoms(use_true_random=True))
    return {
        name: Decimal(random.randint(-9000 if charge.signed else 1, 99_999)).scaleb(-5)
        for name, charge in RATES.catalog.charges.items()
        if (complete and charge.when_unset == "required") or random.random() < 0.7
    }


@st.composite
def estimates(draw, complete=False, codes=None):
    provider = DPU if codes else draw(st.sampled_from([DPU] * 5 + [PRIVATE]))
    chosen = draw(st.lists(services(codes or RATES.codes(provider), provider), min_size=1, max_size=4))
    items = st.builds(OtherItem, st.just("Item"), figures(500, least=-500), st.booleans())
    return Estimate(
        draw(days),
        tuple(chosen),
        provider,
        charges=draw(charges(complete)),
        other_items=tuple(draw(st.lists(items, max_size=2))),
    )
