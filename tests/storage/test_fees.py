from decimal import Decimal

import pytest

from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import Fee
from bill_estimator.storage.rates_folder.writing.office_edits import set_fees
from tests.support import DPU, PRIVATE

FEES = (
    Fee('Deposit "A" = [1]', Decimal("1150.00"), True),
    Fee("Paperless credit", Decimal("-0.50"), False),
)


def test_none_ships():
    assert not load_office({}).fees


def test_each_provider_keeps_its_own_and_two_supervisors_keep_each_others(new_pc):
    seen = new_pc.read().office
    for fee in reversed(FEES):
        new_pc.commit(set_fees(seen, DPU, [fee]))
    assert new_pc.read().office.fees == {DPU: FEES}
    new_pc.commit(set_fees(new_pc.read().office, PRIVATE, FEES[:1]))
    new_pc.commit(set_fees(new_pc.read().office, DPU, FEES[1:]))
    assert new_pc.read().office.fees == {DPU: FEES[1:], PRIVATE: FEES[:1]}


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("150", "must be an amount and then one-time or monthly"),
        ('"1,5 monthly"', "misplaced comma"),
        ('"1.505 monthly"', "whole cents"),
    ],
)
def test_a_bad_fee_is_named(value, cause):
    (fault,) = load_office({"fees.toml": f"version = 1\n[{DPU}]\nDeposit = {value}"}).faults["fees.toml"]
    assert "“Deposit”" in fault
    assert cause in fault
