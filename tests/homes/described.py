"""Shorthand for the tests of described homes. The current charges are made up."""

from hypothesis import strategies as st

from bill_estimator.homes.bills import Bills
from bill_estimator.homes.description import CHOICES
from bill_estimator.homes.forecast import forecasts
from bill_estimator.homes.services import home_services
from bill_estimator.homes.typical.model import bundled_model
from tests.support import HOME_CHARGES, RATES, estimate_of

GAS_HOUSE = {
    "type": "house",
    "square_feet": 1800,
    "people": 3,
    "heating": "gas",
    "water_heater": "gas",
    "pool": False,
}
ALL_ELECTRIC = {**GAS_HOUSE, "heating": "heat_pump", "water_heater": "electric"}
ELECTRIC, GAS, WATER, SEWER = {"code": "2A"}, {"code": "3A"}, {"code": "4A", "tap": "3/4"}, {"code": "5A"}
JANUARY, JULY = 0, 6

homes = st.fixed_dictionaries(
    {},
    optional={
        **{question: st.sampled_from(list(answers)) for question, answers in CHOICES.items()},
        "square_feet": st.integers(1, 12_000),
        "rooms": st.integers(1, 20),
        "people": st.integers(1, 15),
        "pool": st.booleans(),
    },
)


def described(*services, home=GAS_HOUSE, day="2026-01-15", charges=HOME_CHARGES, **keys):
    return estimate_of(
        *(services or (ELECTRIC, GAS, WATER, SEWER)), home=home, day=day, charges=charges, **keys
    )


def in_months(**typed):
    """`in_months(jul="20")`, as a file's twelve values."""
    return [
        typed.get(name)
        for name in ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
    ]


def filled(estimate):
    return Bills(estimate, RATES).filled


def months_of(estimate):
    """Each service's usage from January to December."""
    return [
        [float(month or service.inputs[name]) for name, months in service.year.items() for month in months]
        for service in filled(estimate).services
    ]


def forecasts_of(estimate):
    return forecasts(estimate, home_services(estimate, RATES), bundled_model())


def said(estimate):
    return " ".join(str(text) for kind, text in filled(estimate).notices if kind == "described_usage")
