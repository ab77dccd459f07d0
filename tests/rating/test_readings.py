import pytest

from bill_estimator.errors import Refused
from bill_estimator.rating.estimate import Readings
from bill_estimator.rating.inputs.readings import looks_swapped, with_usage_read_off
from tests.support import RATES, estimate_of, with_stored

GAS = {"previous": 1000, "present": 1045, "heat_factor": "1.032"}  # a made-up factor
TURNED = {"previous": 2, "present": 7}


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
        ({"code": "2A", "readings": {"present": 10}}, "previous: Type the previous reading"),
        ({"code": "2A", "readings": {**TURNED, "multiplier": "0"}}, "multiplier: .* above zero"),
        ({"code": "2A", "readings": {**TURNED, "dials": "0"}}, "dials: A meter has 1 to 12 dials"),
        ({"code": "2A", "readings": {**TURNED, "dials": 13}}, "dials: A meter has 1 to 12 dials"),
        ({"code": "4P", "hydrants": 1, "readings": GAS}, "readings: Code 4P has no usage"),
    ],
)
def test_readings_that_cannot_be_used_are_refused_by_name(service, reason):
    with pytest.raises(Refused, match=reason):
        read(service)


@pytest.mark.parametrize(
    ("code", "readings", "working"),
    [
        ("2A", {**TURNED, "dials": 1}, "from the readings 2 and 7: 5 kWh"),
        ("2A", {"previous": 7, "present": 7, "dials": 12}, "from the readings 7 and 7: 0 kWh"),
        (
            "2A",
            {"previous": 990, "present": 5, "dials": 3, "multiplier": 2},
            "from the readings 990 and 5, rolling over at 1,000, with a multiplier of 2: 30 kWh",
        ),
        ("4A", {**TURNED, "unit": "kgal"}, "from the readings 2 and 7: 5,000 gallons"),
        ("4A", {**TURNED, "unit": "gal"}, "from the readings 2 and 7: 5 gallons"),
        ("4A", {**TURNED, "unit": "cf"}, "from the readings 2 and 7: 5 cubic feet"),
        ("4A", {**TURNED, "unit": "ccf"}, "from the readings 2 and 7: 5 ccf"),
        ("3A", {"volume": 2, "unit": "mcf", "heat_factor": "1.03"}, "from 20 ccf × heat factor 1.03"),
    ],
)
def test_the_working_is_given_in_the_meters_own_terms(code, readings, working):
    assert str(read({"code": code, "readings": readings}).basis) == working


@pytest.mark.parametrize(
    "service",
    [
        {"code": "3A", "therms": "45 therms"},
        {"code": "3A", "therms": 45},
        {"code": "4A", "ccf": "45 ccf"},
        {"code": "4P", "hydrants": 1},
        {"code": "9Z", "kwh": 1},
    ],
)
def test_usage_that_needs_no_reading_off_is_left_as_typed(service):
    assert read(service) == estimate_of(service).services[0]


def test_readings_that_were_never_filled_in_are_dropped():
    service = read({"code": "2A", "kwh": 5, "readings": {"dials": 5}})
    assert (service.inputs, service.readings) == ({"kwh": 5}, None)


def test_usage_may_stand_beside_the_readings_that_come_to_it():
    assert read({"code": "2A", "kwh": "5.0", "readings": TURNED}).inputs == {"kwh": "5"}


@pytest.mark.parametrize(("charges", "therms"), [({}, "101"), ({"heat_factor": "1.02"}, "102")])
def test_the_offices_heat_factor_is_used_unless_the_estimate_has_its_own(charges, therms):
    estimate = estimate_of({"code": "3A", "therms": "100 ccf"}, charges=charges)
    rates = with_stored(m2025_11={"heat_factor": "1.01"})
    assert with_usage_read_off(estimate, rates).services[0].inputs["therms"] == therms


@pytest.mark.parametrize(
    ("previous", "present", "dials", "swapped"),
    [
        ("699", "200", "3", True),
        ("700", "200", "3", False),
        ("200", "200", "3", False),
        ("200", "300", "3", False),
        ("201", "200", "", False),
    ],
)
def test_readings_look_swapped_past_half_way_round_the_dials(previous, present, dials, swapped):
    assert looks_swapped(Readings(previous, present, dials=dials)) is swapped
