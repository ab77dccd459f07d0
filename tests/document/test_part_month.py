"""Someone who is moving in asks about those days, not about an average month. The charges are made up."""

from bill_estimator.document.answers import bill_answer
from bill_estimator.figures import dollars
from bill_estimator.homes.bills import rate_home
from tests.support import HOME_CHARGES, RATES, estimate_of


def test_a_described_homes_first_bill_is_the_answer():
    service = {"code": "2A", "part_month": ["2025-11-11", "2025-11-15"]}
    bill = rate_home(estimate_of(service, home={"people": 3}, charges=HOME_CHARGES), RATES)
    answer = bill_answer(bill)
    assert (str(answer.sentence), answer.figure) == (
        "Your bill for part of a month would be about",
        dollars(bill.total),
    )
    assert str(answer.under[0]).endswith("for those days.")
