import pytest

from bill_estimator.errors import Refused
from bill_estimator.rating.inputs.readings import with_usage_read_off
from tests.support import RATES, estimate_of

GAS = {"previous": 1000, "present": 1045, "heat_factor": "1.032"}  # a made-up factor


def read(service, **keys):
    return with_usage_read_off(estimate_of(service, **keys), RATES).services[0]


@pytest.mark.parametrize(
    ("service", "name", "usage"),
    [
        ({"code": "2A", "readings": {"previous": 10, "present": 40, "multiplier": 40}}, "kwh", "1200"),
        ({"code": "3A", "readings": {**GAS, "unit": "CCF"}}, "therms", "46.44"),
        ({"code": "3A", "readings": {**GAS, "unit": "therms"}}, "therms", "45"),
        ({"code": "3C", "readings": {**GAS, "unit": "mcf"}}, "dth", "46.44"),
        ({"code": "3A", "therms": "45 ccf"}, "therms", "45.9"),
        ({"code": "3C", "dth": "450 Mcf"}, "dth", "459"),
    ],
)
def test_usage_is_read_off_in_the_billed_unit(service, name, usage):
    assert read(service, charges={"heat_factor": "1.02"}).inputs[name] == usage


def test_a_years_months_may_be_volumes_too():
    service = {"code": "3A", "therms": 1, "year": {"therms": ["100 ccf", 7, *[None] * 10]}}
    assert read(service, charges={"heat_factor": "1.02"}).year["therms"][:2] == ("102", 7)


@pytest.mark.parametrize(
    ("service", "reason"),
    [
        ({"code": "3A", "therms": "45 ccf"}, "service 1, heat_factor: Type the heat factor"),
        ({"code": "3A", "readings": GAS}, "unit: Choose what the dials count"),
        ({"code": "3A", "readings": {**GAS, "unit": "gal"}}, "unit: The dials must count one of ccf"),
        ({"code": "3A", "readings": {**GAS, "unit": "ccf", "heat_factor": 0}}, "must be above zero"),
        (
            {"code": "2A", "kwh": 31, "readings": {"previous": 10, "present": 40}},
            "come to 30 kWh, which is not",
        ),
        ({"code": "2A", "readings": {"previous": 10}}, "present: Type the present reading"),
        ({"code": "4P", "hydrants": 1, "readings": GAS}, "readings: Code 4P has no usage"),
    ],
)
def test_readings_that_cannot_be_used_are_refused_by_name(service, reason):
    with pytest.raises(Refused, match=reason):
        read(service)
