"""Seasons, percentages, rounded use, tap sizes and part months. Every figure here is made up."""

from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.parsing.meters import is_tap_size, tap_label, tap_size
from bill_estimator.rating.charges.current import CurrentCharges
from bill_estimator.rating.charges.service import price_service
from bill_estimator.rating.engine import rate
from bill_estimator.rating.inputs.readings import with_usage_read_off
from tests.support import ALL_CHARGES, DPU, HOME, HOME_CHARGES, amounts, bill_of, notices
from tests.towns import TOWN, TOWN_FILES, TOWN_HOME_TOTAL, TOWN_RATES, rates_of, town_bill, town_estimate

ELECTRIC = {"code": "1R", "kwh": "1000"}
TWELVE_DAYS = ["2025-11-04", "2025-11-15"]
DPU_BY_THE_DAY = rates_of({"providers.toml": f"version = 1\n[{DPU}]\ndays_in_month = 30"})


def town_with(file, old, new):
    assert old in TOWN_FILES[file]
    return rates_of({**TOWN_FILES, file: TOWN_FILES[file].replace(old, new)})


def test_the_made_up_towns_home():
    bill = town_bill()
    assert (bill.total, bill.provider_name) == (TOWN_HOME_TOTAL, "Town of Example Utilities")


@pytest.mark.parametrize(
    ("day", "energy", "fee"),
    [
        ("2025-05-31", ["50.00"], "3.66"),
        ("2025-06-01", ["25.00", "35.00"], "3.96"),
        ("2025-09-30", ["25.00", "35.00"], "3.96"),
        ("2025-10-01", ["50.00"], "3.66"),
    ],
)
def test_the_bill_date_picks_the_season_and_a_percentage_follows_it(day, energy, fee):
    assert list(amounts(town_bill(ELECTRIC, day=day)).values()) == ["12.00", *energy, "60.00", fee]


def test_a_percentage_of_a_charge_that_is_not_set_is_not_set():
    fee = town_bill(ELECTRIC, charges={}).services[0].lines[-1]
    assert (fee.amount, fee.rate, str(fee.explanation)) == (None, None, "Depends on a charge that is not set")
    assert town_bill(ELECTRIC).services[0].lines[-1].explanation is None


def test_a_percentage_with_no_list_leaves_out_other_percentages_and_one_time_lines():
    more = (
        '"Power cost"] },\n{ kind = "rate", label = "Hook-up", rate = 50, one_time = true },\n'
        '{ kind = "percent", label = "Levy", rate = 10 },'
    )
    rates = town_with("books/electric.toml", '"Power cost"] },', more)
    assert amounts(town_bill(ELECTRIC, rates=rates))["Levy"] == "12.20"


@pytest.mark.parametrize(
    ("steps", "used", "billed"),
    [
        ('to = 1, direction = "up"', "6.001", "7"),
        ('to = 1, direction = "up"', "6", "6"),
        ('to = 1, direction = "down"', "6.999", "6"),
        ('to = 1, direction = "nearest"', "6.5", "7"),
        ('to = 1, direction = "nearest"', "6.499", "6"),
        ('to = 0.1, direction = "up"', "6.01", "6.1"),
        ("to = 5", "12.5", "15"),
    ],
)
def test_rounded_use(steps, used, billed):
    rates = town_with("books/wastewater.toml", 'to = 1, direction = "up"', steps)
    line = town_bill({"code": "3S", "kgal": used}, rates=rates).services[0].lines[1]
    assert line.quantity == Decimal(billed)
    assert str(line.explanation) == ("None" if used == billed else f"{used} kgal, rounded to {billed} kgal")


@pytest.mark.parametrize(
    "given",
    [
        {"kgal": "6900 gal"},
        {"readings": {"previous": "100000", "present": "106900", "unit": "gal"}},
        {"readings": {"previous": "100", "present": "106.9", "unit": "kgal"}},
    ],
)
def test_gallons_come_to_the_sheets_own_unit_exactly(given):
    estimate = with_usage_read_off(town_estimate({"code": "2N", "tap": "5/8", **given}), TOWN_RATES)
    assert rate(estimate, TOWN_RATES).services[0].usage == {"kgal": Decimal("6.9")}


@pytest.mark.parametrize(
    ("typed", "size", "shown"),
    [
        ("⅝″", "5/8", "⅝″"),
        (".625 in", "5/8", "⅝″"),
        ('1 1/4"', "1-1/4", "1¼″"),
        ('5/8" X 3/4"', "5/8x3/4", "⅝ × ¾″"),
        ("1 7/8", "1-7/8", "1-7/8″"),
        ("16", "16", "16″"),
    ],
)
def test_any_tap_size(typed, size, shown):
    assert (tap_size(typed), is_tap_size(size), tap_label(size)) == (size, True, shown)


def test_only_the_sheets_own_tap_sizes_are_offered_and_the_first_is_usual():
    day = town_estimate().bill_date
    tap = TOWN_RATES.schedule(TOWN, "2N", day).inputs["tap"]
    assert (tap.choices, tap.usual) == ({"5/8": "⅝″", "1": "1″", "2": "2″"}, "5/8")
    with pytest.raises(Refused, match="choose 5/8, 1, 2"):
        town_bill({"code": "2N", "tap": "3/4", "kgal": "1"})


def test_a_part_month_prorates_fixed_charges_alone_and_a_percentage_follows():
    bill = town_bill({**ELECTRIC, "part_month": TWELVE_DAYS})
    assert list(amounts(bill).values()) == ["4.73", "50.00", "60.00", "3.44"]
    line = bill.services[0].lines[0]
    assert (line.quantity, line.rate) == (None, None)
    assert str(line.explanation) == "$12.00 a month, for 12 days. A month counts as 365/12 days"
    assert "billed by the day" in notices(bill, "part_month")[0]


def test_a_long_month_pays_more_than_the_whole():
    bill = town_bill({**ELECTRIC, "part_month": ["2025-10-07", "2025-11-15"]})
    assert amounts(bill)["Customer charge"] == "15.78"


def test_without_a_rule_a_part_month_pays_in_full():
    bill = bill_of({**HOME[0], "part_month": TWELVE_DAYS}, charges=HOME_CHARGES)
    assert amounts(bill)["Service charge"] == "18.50"
    assert "not prorated" in notices(bill, "part_month")[0]


@pytest.mark.parametrize(
    ("service", "prorated"),
    [
        ({"code": "2E", "kwh": "40000", "kw": "120"}, {"Service charge"}),
        ({"code": "3E", "dth": "900", "contract_dth": "100"}, {"Service charge"}),
        ({"code": "4H", "tap": "1", "ccf": "40", "units": "6"}, {"Service charge"}),
        ({"code": "4P", "hydrants": "3"}, None),
        ({"code": "2L", "lamps": {"low_standard": "2"}, "poles": {"wood": "1"}}, None),
        ({"code": "4Z", "ccf": "2"}, set()),
        ({"code": "5A", "ccf": "20"}, {"Service charge"}),
    ],
    ids=lambda each: each["code"] if isinstance(each, dict) else "",
)
def test_which_of_the_bundled_charges_a_rule_would_prorate(service, prorated):
    """None stands for every line."""
    whole, part = (
        bill_of({**service, **days}, rates=DPU_BY_THE_DAY, charges=ALL_CHARGES).services[0].lines
        for days in ({}, {"part_month": TWELVE_DAYS})
    )
    changed = [(one, other) for one, other in zip(whole, part, strict=True) if one != other]
    labels = {str(one.label) for one, _ in changed}
    assert labels == ({str(one.label) for one in whole} if prorated is None else prorated)
    assert all(other.amount == round(one.amount * 12 / 30, 2) for one, other in changed)


def test_a_prorated_line_for_several_units_shows_them():
    service = {"code": "4H", "tap": "1", "ccf": "40", "units": "6", "part_month": TWELVE_DAYS}
    line = bill_of(service, rates=DPU_BY_THE_DAY).services[0].lines[0]
    assert str(line.explanation) == "6 units × $10.26 a month, for 12 days. A month counts as 30 days"


def test_a_fixed_charge_that_is_not_set_stays_so_in_a_part_month():
    rates = town_with(
        "books/electric.toml", 'label = "Power cost", quantity = "kwh",', 'label = "Power cost",'
    )
    line = town_bill({**ELECTRIC, "part_month": TWELVE_DAYS}, rates=rates, charges={}).services[0].lines[2]
    assert (line.amount, line.awaits_price) == (None, False)


def test_one_service_is_priced_as_on_its_bill():
    estimate = town_estimate(ELECTRIC)
    (service,), day = estimate.services, estimate.bill_date
    schedule = TOWN_RATES.schedule(TOWN, "1R", day)
    priced, unset = (
        price_service(schedule, service, CurrentCharges(TOWN_RATES, typed, day), day)
        for typed in ({"power_cost": Decimal("0.06")}, {})
    )
    assert (priced.lines, priced.subtotal) == (town_bill(ELECTRIC).services[0].lines, Decimal("125.66"))
    assert (unset.subtotal, unset.priced_so_far) == (None, Decimal("62.00"))


def test_a_part_month_of_one_day():
    line = town_bill({**ELECTRIC, "part_month": ["2025-11-15", "2025-11-15"]}).services[0].lines[0]
    assert line.amount == Decimal("0.39")
    assert "for 1 day." in str(line.explanation)


def test_rounded_use_keeps_the_working_of_what_it_rounds():
    share = '{ kind = "total", name = "drained", unit = "kgal", weights = { kgal = 0.8 } },\n'
    old = '{ kind = "rounded", name = "billed_kgal", unit = "kgal", of = "kgal"'
    rates = town_with("books/wastewater.toml", old, share + old.replace('of = "kgal"', 'of = "drained"'))
    line = town_bill({"code": "3S", "kgal": "6"}, rates=rates).services[0].lines[1]
    assert str(line.explanation) == "6 kgal × 0.8 = 4.8 kgal, rounded to 5 kgal"


def test_a_minimum_on_a_charge_that_is_not_set_is_not_set_and_is_never_prorated():
    old = '{ kind = "percent", label = "Franchise fee", rate = 3,'
    rates = town_with("books/electric.toml", old, '{ kind = "minimum", label = "Top-up", rate = 200,')
    assert amounts(town_bill(ELECTRIC, rates=rates, charges={}))["Top-up"] is None
    assert town_bill({**ELECTRIC, "part_month": TWELVE_DAYS}, rates=rates).total == 200
