"""Moved blocks, new codes, withdrawn codes and riders. Every figure here is made up."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.rating.charges.current import stored_charge
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.loading import by_file, examine_books
from bill_estimator.tariff.ordinance.additions import NewCode, NewRider
from bill_estimator.tariff.ordinance.writing import book_text
from tests.support import ALL_CHARGES, DPU, RATES, amounts, bill_of, notices, with_stored
from tests.tariff.ordinances import drafted

DAY = date(2026, 11, 1)
CENT = Decimal("0.01")
SENIOR = NewCode("2M", "2A", "Senior Service", "Home, senior", riders=("2NM",))
TIME_OF_USE = {"code": "2F", "on_peak_kwh": 100, "shoulder_kwh": 200, "off_peak_kwh": 400, "on_peak_kw": 5}


def after(figures=None, rates=RATES, **keys):
    """As read back from the books' own text."""
    own = drafted(rates, figures, **keys).applied_to(rates).own
    books, faults = examine_books(
        RATES, {f"{at}.toml": book_text(each) for at, each in enumerate(own.values())}
    )
    assert not by_file(faults)
    return rates.with_own(books)


def lines(rates, service, day=str(DAY), **charges):
    return amounts(bill_of(service, rates=rates, day=day, charges=ALL_CHARGES | charges))


def test_a_moved_block_takes_the_next_one_along():
    billed = lines(after({"2A/Distribution/blocks/0/up_to": "1,000 kWh"}), {"code": "2A", "kwh": 1200})
    assert (billed["Distribution, first 1,000 kWh"], billed["Distribution, over 1,000 kWh"]) == (
        "47.43",
        "7.59",
    )


def test_a_moved_floor_and_cap():
    rates = after({"2E/billing_kw/floor": "60", "5A/billed_ccf/limit": "12"})
    assert lines(rates, {"code": "2E", "kwh": 0, "kw": 55})["Distribution demand"] == "537.00"
    assert lines(rates, {"code": "5A", "ccf": 20})["Capacity"] == "25.08"
    assert {book.version for book in rates.own.values()} == {1}


def test_a_new_code_has_its_own_prices_and_the_similar_ones_rider():
    rates = after({"2M/Service charge/rate": "12"}, codes=(SENIOR,))
    billed = lines(rates, {"code": "2M", "kwh": 500, "kwh_exported": 100}, net_metering_credit="0.03")
    assert (billed["Service charge"], list(billed.values())[-1]) == ("12.00", "-3.00")
    assert lines(rates, {"code": "2A", "kwh": 0})["Service charge"] == "18.50"
    with pytest.raises(Unratable, match="Its rates begin on 2026-10-01"):
        lines(rates, {"code": "2M", "kwh": 0}, day="2026-09-30")


def test_a_new_code_gets_the_similar_ones_limits_and_so_does_a_copy_of_it():
    third = NewCode("2N", "2M", "Third", "Home, third", riders=("2NM",))
    rates = after(codes=(SENIOR, third, NewCode("2G", "2C", "Church", "Church")))
    for service, limit in (
        ({"code": "2M", "kwh": 1, "generator_kw": 30}, "20 kW"),
        ({"code": "2N", "kwh": 1, "generator_kw": 30}, "20 kW"),
        ({"code": "2G", "kwh": 1, "kw": 80}, "50 kW"),
    ):
        assert limit in notices(bill_of(service, rates=rates, day=str(DAY)), "eligibility")[0]


def test_a_new_code_may_be_a_type_in_a_new_area():
    rates = after(codes=(NewCode("5W", "5D", "Small General Service", "Home", area="rural"),))
    assert rates.in_area(DPU, "5A", "rural", DAY) == "5W"
    assert {book.version for book in rates.own.values()} == {1}


@pytest.mark.parametrize("unchanged", [(), ("electric",)])
def test_one_code_of_a_sheet_is_withdrawn_and_stays_so_next_year(unchanged):
    first = after(withdrawn=("2A",), unchanged=unchanged)
    for rates, day in ((first, DAY), (after(rates=first, day="10/1/2027", title="Later"), date(2028, 1, 1))):
        with pytest.raises(Unratable, match="Code 2A was withdrawn on October 1, 2026, by Ordinance 2026-9"):
            lines(rates, {"code": "2A", "kwh": 0}, day=str(day))
        assert ("2B",) in [each.sheet.codes for each in rates.in_force(DPU, day)]
        assert rates.nearest_schedule(DPU, "2A", day).edition.book.title == "Ordinance 2025-12"
        assert "2A" in rates.codes(DPU)
        assert lines(rates, {"code": "2A", "kwh": 0}, day="2026-09-30")["Service charge"] == "18.50"


def test_a_withdrawn_rider_is_no_longer_offered():
    assert not after(withdrawn=("2NM",)).schedule(DPU, "2A", DAY).riders


@pytest.mark.parametrize(
    ("utility", "per", "service", "amount"),
    [
        ("electric", "month", {"code": "2L", "lamps": {"low_standard": 3}}, "0.01"),
        ("electric", "kwh", {"code": "2A", "kwh": 1200}, "12.00"),
        ("electric", "kwh", TIME_OF_USE, "7.00"),
        ("electric", "billing_kw", {"code": "2E", "kwh": 1, "kw": 10}, "0.50"),
        ("gas", "therms", {"code": "3C", "dth": 500}, "50.00"),
        ("gas", "dth", {"code": "3M", "therms": 300}, "0.30"),
        ("wastewater", "ccf", {"code": "5A", "ccf": 40}, "0.15"),
        ("wastewater", "ccf", {"code": "5B", "ccf": 40}, "0.40"),
    ],
)
def test_a_rider_is_billed_on_each_codes_own_use(utility, per, service, amount):
    codes = (service["code"],)
    riders = (NewRider("Fixed", utility, codes, per, CENT), NewRider("Monthly", utility, codes, per))
    rates = after(riders=(*riders, NewRider("Credit", utility, codes, per, -CENT)), unchanged=())
    (name,) = rates.catalog.charges.keys() - RATES.catalog.charges.keys()
    billed = lines(rates, service, **{name: "0.01"})
    assert [billed[each] for each in ("Fixed", "Monthly", "Credit")] == [amount, amount, f"-{amount}"]
    assert "Fixed" not in lines(rates, service, day="2026-09-30")


def test_a_monthly_rider_is_not_set_until_it_is_and_goes_on_into_the_next_ordinance():
    rates = after(riders=(NewRider("Storm", "electric", ("2A",), "kwh"),))
    rates = after(rates=rates, day="10/1/2027", title="Later")
    bill = bill_of({"code": "2A", "kwh": 100}, rates=rates, day="2028-01-15", charges=ALL_CHARGES)
    assert (bill.total, amounts(bill)["Storm"]) == (None, None)
    assert not notices(bill, "rates_unconfirmed")
    assert "Storm" not in lines(rates, {"code": "2B", "kwh": 100})


def test_a_rider_that_is_entered_again_replaces_itself():
    rates = after(riders=(NewRider("Storm", "electric", ("2A", "2C"), rate=CENT),))
    rates = after(
        rates=rates, corrects="10/1/2026", riders=(NewRider("storm", "electric", ("2A",), rate=2 * CENT),)
    )
    assert lines(rates, {"code": "2A", "kwh": 0}) == {"Service charge": "18.50", "storm": "0.02"}
    assert lines(rates, {"code": "2C", "kwh": 0}) == {"Service charge": "44.00"}


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"title": " "}, "Type the ordinance's title"),
        ({"title": "ordinance 2025-12"}, "Ordinance 2025-12 is saved already"),
        ({"through": "9/30/2026"}, "cannot run out before"),
        ({"through": "soon"}, "“Runs through” must be a date"),
        ({"day": "1/1/2001"}, "No rates are at hand"),
        ({"corrects": "10/1/2025", "title": "Other"}, "came with the program"),
        ({"figures": {"2A/Service charge/rate": "-1"}}, "2A 2B: Service charge cannot be negative"),
        ({"figures": {"2A/Distribution/blocks/0/up_to": "0"}}, "end of block 1 must be above zero"),
        ({"figures": {"3G/Distribution/blocks/0/up_to": "120000"}}, "does not end above the one before"),
        ({"withdrawn": ("3A",)}, "Code 3M is priced from Code 3A"),
        ({"codes": (NewCode("2B", "2A", "Name", "Type"),)}, "There is a Code 2B already"),
        ({"codes": (NewCode("2 M", "2A", "Name", "Type"),)}, "Type the code as the ordinance has it"),
        ({"codes": (NewCode("2M", "2A", "Name", "home"),)}, "already the service type of 2A 2B"),
        ({"riders": (NewRider("?", "electric", ("2A",)),)}, "Type the rider's name"),
        ({"riders": (NewRider("Storm", "electric", ()),)}, "Tick the codes"),
        ({"riders": (NewRider("Storm", "electric", ("2L",), "kwh"),)}, "cannot be billed on Code 2L"),
        ({"riders": (NewRider("Supply", "electric", ("2A",)),)}, "Code 2A has a charge called"),
        ({"riders": (NewRider("Gas supply", "electric", ("2A",)),)}, "There is a current charge called"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_draft_that_cannot_be_saved_says_why(typed, reason):
    with pytest.raises(Refused, match=reason):
        drafted(RATES, **typed)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("version = 2", "version = 1", "version must be 2"),
        ('rider_on = ["2A"]', 'rider_on = ["2A", "2L"]', "billed on “kwh”, which code 2L does not have"),
        ('withdrawn = ["2X"]', 'withdrawn = ["9Z"]', "withdrawn has “9Z”, which is no code"),
        ('withdrawn = ["2X"]', 'withdrawn = ["2E"]', "code 2E is withdrawn, and has a sheet too"),
        ("rider_electric_storm_per_kwh", "storm", "“storm” must start with rider_"),
    ],
)
def test_a_fault_in_what_version_2_adds(old, new, fault):
    rates = after(withdrawn=("2X",), riders=(NewRider("Storm", "electric", ("2A",), "kwh"),))
    text = book_text(next(iter(rates.own.values())))
    assert fault in "\n".join(by_file(examine_books(RATES, {"book.toml": text.replace(old, new)})[1]))


def test_a_stored_commodity_rate_outlasts_twelve_months_and_ends_with_a_newer_sheet():
    water, rates = {"code": "4A", "tap": "3/4", "ccf": 100}, with_stored(m2025_11={"water_commodity": "0.75"})
    assert amounts(bill_of(water, rates=rates, day="2028-03-01"))["Commodity"] == "75.00"
    rates = after(rates=rates)
    assert amounts(bill_of(water, rates=rates, day="2026-09-30"))["Commodity"] == "75.00"
    assert amounts(bill_of(water, rates=rates, day="2026-10-01"))["Commodity"] == "68.00"
    assert stored_charge(rates, "water_commodity", DAY).value is None
