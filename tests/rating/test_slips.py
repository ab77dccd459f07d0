from decimal import Decimal

import pytest

from bill_estimator.rating.engine import rate
from bill_estimator.rating.inputs.readings import with_usage_read_off
from tests.support import CASES, HOME, RATES, bill_of, estimate_of, notices
from tests.towns import TOWN_FILES, TOWN_HOME, rates_of, town_bill


def slips(service):
    return notices(rate(with_usage_read_off(estimate_of(service), RATES), RATES), "likely_slip")


@pytest.mark.parametrize(
    ("service", "question"),
    [
        ({"code": "4A", "tap": "3/4", "ccf": 5000}, "5,000 ccf is more than a tap of that size"),
        ({"code": "5A", "ccf": 600}, "600 ccf is far more than a home uses"),
        ({"code": "2A", "kwh": 99990}, "99,990 kWh is far more than a home uses"),
        ({"code": "3A", "therms": 4500}, "4,500 therms is far more than a home uses"),
        ({"code": "2H", "kwh": 900000, "kw": 250}, "900,000 kWh is more than a month can hold"),
        ({"code": "2E", "kwh": 180, "kw": 42000}, "the two may be swapped"),
        ({"code": "2E", "kwh": 42000, "kw": 180, "power_factor": "8.2"}, "8.2% is far lower"),
        ({"code": "2C", "readings": {"previous": 52310, "present": 52300, "dials": 5}}, "readings swapped"),
        ({"code": "3A", "readings": {"volume": 45, "unit": "ccf", "heat_factor": "10.32"}}, "unusually high"),
    ],
)
def test_a_likely_slip_is_questioned(service, question):
    assert [question in text for text in slips(service)] == [True]


@pytest.mark.parametrize(
    "service",
    [
        {"code": "2A", "kwh": 4200},
        {"code": "2A", "kwh": 8300},
        {"code": "3A", "therms": 510},
        {"code": "2E", "kwh": 42000, "kw": 180, "power_factor": 40},
        {"code": "4A", "tap": "3/4", "ccf": 150},
        {"code": "4A", "tap": "2", "ccf": 5000},
        {"code": "4A", "tap": "8", "ccf": 90000},
        {"code": "4H", "tap": "3/4", "ccf": 1800, "units": 200},
        {"code": "4R", "ccf": 400000},
        {"code": "5C", "ccf": 90000},
        {"code": "2C", "kwh": 30000},
        {"code": "2I", "kwh": 5000 * 24 * 33, "kw": 5000},
        {"code": "2A", "readings": {"previous": 99500, "present": 700, "dials": 5}},
    ],
)
def test_a_large_but_ordinary_customer_is_not(service):
    assert slips(service) == []


@pytest.mark.parametrize(
    ("service", "ending"),
    [
        ({"code": "2A", "kwh": 12000}, "Did you mean 1,200 kWh?"),
        ({"code": "2A", "kwh": 120000}, "Did you mean 1,200 kWh?"),
        ({"code": "2A", "kwh": 83000}, "Did you mean 8,300 kWh?"),
        ({"code": "3A", "therms": 600}, "Did you mean 60 therms?"),
        ({"code": "2A", "kwh": 12345}, "a home uses."),
        ({"code": "5A", "ccf": 5000}, "a home uses."),
    ],
)
def test_an_extra_zero_is_taken_off_for_the_likely_figure(service, ending):
    assert [text.endswith(ending) for text in slips(service)] == [True]


def test_of_the_worked_cases_only_a_home_with_a_solar_farm_is_questioned():
    estimates = [case["estimate"] for case in CASES if not case["expected"].get("refused")]
    bills = [
        bill_of(*each["services"], day=each["bill_date"], provider=each.get("provider")) for each in estimates
    ]
    questions = [text for bill in bills for text in notices(bill, "likely_slip")]
    assert ["27,318 kWh" in text for text in questions] == [True]


def test_a_part_month_says_that_the_service_charge_is_whole():
    bill = bill_of({"code": "2A", "kwh": 300, "part_month": ["2025-11-01", "2025-11-09"]})
    assert "The service charge is not prorated." in notices(bill, "part_month")[0]


@pytest.mark.parametrize(
    ("service", "count"),
    [
        ({"code": "5A", "ccf": 600, "units": 2}, 0),
        ({"code": "5A", "ccf": 601, "units": 2}, 1),
        ({"code": "4H", "tap": "3/4", "ccf": 3000, "units": 1, "guest_rooms": 2}, 0),
        ({"code": "4H", "tap": "3/4", "ccf": 3001, "units": 1, "guest_rooms": 2}, 1),
        ({"code": "2E", "kwh": 0, "kw": 0}, 0),
    ],
)
def test_the_limit_grows_with_the_units_on_the_meter(service, count):
    assert len(slips(service)) == count


def town_slips(service, *changes):
    """In the made-up town, with each `(old, new)` changed in its books."""
    files = TOWN_FILES
    for old, new in changes:
        files = {name: text.replace(old, new) for name, text in files.items()}
    return notices(town_bill(service, rates=rates_of(files)), "likely_slip")


FOR_HOMES = ('type = "Home or business"', 'type = "Home"\ncustomer = "home"')


@pytest.mark.parametrize("changes", [(), (FOR_HOMES,)])
@pytest.mark.parametrize(
    "service", [{"code": "2N", "tap": "5/8"}, {"code": "2N", "tap": "2"}, {"code": "3S"}]
)
def test_gallons_typed_as_kgal_are_questioned_once_with_the_likely_figure(service, changes):
    (question,) = town_slips({**service, "kgal": 6900}, *changes)
    assert question.endswith("Did you mean 6.9 kgal?")
    assert town_slips({**service, "kgal": "6900 gal"}, *changes) == []


def test_no_figure_is_suggested_that_would_be_questioned_too():
    (question,) = town_slips({"code": "2N", "tap": "5/8", "kgal": 6900000})
    assert question.endswith("is likely to carry.")


@pytest.mark.parametrize(("unit", "share"), [("ccf", 1), ("kgal", Decimal("0.75"))])
@pytest.mark.parametrize(
    ("tap", "ccf"), [("5/8", 1000), ("5/8x3/4", 1000), ("1-1/4", 3600), ("2-1/2", 15000), ("16", 220000)]
)
def test_a_tap_that_is_not_listed_has_the_limit_of_the_next_size(unit, share, tap, ccf):
    changes = ('"5/8" =', f'"{tap}" ='), ('"kgal"', f'"{unit}"')
    services = ({"code": "2N", "tap": tap, unit: str(ccf * share + more)} for more in (0, 1))
    assert [len(town_slips(service, *changes)) for service in services] == [0, 1]


@pytest.mark.parametrize(("name", "twin", "share"), [("ccf", "kgal", "0.75"), ("therms", "dth", "0.1")])
def test_a_doubt_holds_in_each_unit_that_a_meter_is_billed_in(name, twin, share):
    def limits(of, times):
        return {
            (slip.reason, slip.customer, slip.only_in_form_for, slip.each, size, limit * times)
            for slip in RATES.catalog.slips
            if slip.of == of
            for size, limit in (slip.limits or {"": slip.above}).items()
        }

    assert limits(name, Decimal(share)) <= limits(twin, 1)
    metered = {key for key, asked in RATES.catalog.inputs.items() if asked.metered}
    assert metered == {"kwh", "therms", "dth", "ccf", "kgal"}


@pytest.mark.parametrize(("billed", "home"), [(bill_of, HOME), (town_bill, TOWN_HOME)])
@pytest.mark.parametrize(("first", "days"), [("2025-11-10", []), ("2025-11-09", [46]), ("2025-07-09", [169])])
def test_a_part_month_far_longer_than_a_month_is_questioned_once(billed, home, first, days):
    bill = billed(*({**service, "part_month": [first, "2025-12-24"]} for service in home), day="2025-12-24")
    asked = [text.partition(",")[0] for text in notices(bill, "likely_slip")]
    assert asked == [f"A part month of {count} days" for count in days]


def test_a_part_month_s_days_may_come_in_either_order():
    days = ["2025-11-09", "2025-11-20"]
    forward, backward = (
        town_bill({"code": "1R", "kwh": 0, "part_month": each}) for each in (days, days[::-1])
    )
    assert forward.total == backward.total > 0


@pytest.mark.parametrize(("kind", "count"), [("home", 1), ("business", 0), (None, 0)])
def test_a_home_with_no_sewer_is_questioned_on_the_water_sheet_that_is_for_all(kind, count):
    bill = bill_of({"code": "4T", "tap": "3/4", "ccf": 600}, customer={"kind": kind})
    assert len(notices(bill, "likely_slip")) == count
