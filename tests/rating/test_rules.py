"""The readings in docs/ordinances.md that the worked cases do not pin down. Figures are model-computed."""

from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from tests.support import ALL_CHARGES, HOME, PRIVATE, amounts, bill_of, notices, with_stored

INTERRUPTIBLE = {
    "system_gas_price": "4",
    "cgt_interruptible": "0.3",
    "sng_interruptible": "0.4",
    "dimp": "0.02",
}


def explanations(bill):
    return [str(line.explanation) for line in bill.lines if line.explanation]


@pytest.mark.parametrize(
    ("service", "working"),
    [
        (
            {"code": "2E", "kwh": 1, "kw": 180, "power_factor": 82},
            "180 kW × 90 ÷ 82 = 197.56, rounded to 198 kW",
        ),
        (
            {"code": "2E", "kwh": 1, "kw": "179.94", "power_factor": 82},
            "179.94 kW × 90 ÷ 82 = 197.495, rounded to 197 kW",
        ),
        ({"code": "2E", "kwh": 1, "kw": "128.1"}, "128.1 kW, rounded to 128 kW"),
        (
            {"code": "2E", "kwh": 1, "kw": 31},
            "The schedule's minimum of 50 kW is billed, as it is above the month's 31 kW",
        ),
        ({"code": "5A", "ccf": 40}, "Sewer use stops at 15 ccf"),
        (
            {"code": "5A", "ccf": 40, "winter_average_ccf": 22},
            "Sewer use stops at the winter average, 22 ccf",
        ),
        ({"code": "5H", "ccf": 9, "units": 1, "guest_rooms": 41}, "1 unit + 41 rooms × 0.5 = 21.5 units"),
        ({"code": "4Z", "ccf": 5}, "The minimum of $100.00, less $50.80 above"),
        ({"code": "5B", "ccf": 80, "bod": 900, "tss": 250}, "0.00624 × [$0.68 × (900 − 300)] = $2.54592"),
    ],
)
def test_a_line_explains_itself(service, working):
    assert working in explanations(bill_of(service))


@pytest.mark.parametrize(
    ("service", "field"),
    [
        ({"code": "2A"}, "kwh"),
        ({"code": "2A", "kwh": "-1"}, "kwh"),
        ({"code": "2A", "kwh": True}, "kwh"),
        ({"code": "2A", "kwh": 1, "kw": 5}, "kw"),
        (
            {
                "code": "2F",
                "on_peak_kwh": 1,
                "shoulder_kwh": 1,
                "off_peak_kwh": 1,
                "on_peak_kw": 1,
                "kwh_exported": 1,
            },
            "kwh_exported",
        ),
        ({"code": "2E", "kwh": 1, "kw": 60, "power_factor": 0}, "power_factor"),
        ({"code": "2E", "kwh": 1, "kw": 60, "power_factor": 101}, "power_factor"),
        ({"code": "2E", "kwh": 1, "kw": 60, "power_factor": "0.85%"}, "power_factor"),
        ({"code": "2L"}, "lamps"),
        ({"code": "2L", "lamps": {"low_standard": 0}}, "lamps"),
        ({"code": "2L", "lamps": {"neon": 1}}, "lamps.neon"),
        ({"code": "2L", "poles": {"wood": "1.5"}}, "poles.wood"),
        ({"code": "2NM"}, "code"),
        ({"code": "9Z"}, "code"),
        ({"code": "3D", "dth": 5, "unauthorized_dth": 6, "curtailment_gas_price": 9}, "unauthorized_dth"),
        ({"code": "3D", "dth": 5, "unauthorized_dth": 1}, "curtailment_gas_price"),
        ({"code": "3D", "dth": 5, "negotiated_distribution": "0.04"}, "negotiated_distribution"),
        ({"code": "3G", "dth": 5, "negotiated_distribution": "1.06"}, "negotiated_distribution"),
        ({"code": "3P", "dth": 500, "service_surcharge": 1}, "distribution_surcharge"),
        ({"code": "4G", "ccf": 5, "tap": 4, "fire_ccf": 6}, "fire_ccf"),
        ({"code": "4H", "ccf": 5, "tap": 1}, "units"),
        ({"code": "4Z", "ccf": 5, "meters": 0}, "meters"),
        ({"code": "5B", "ccf": 5, "bod": 400, "cod": 500}, "cod"),
        ({"code": "5S", "ccf": 5, "units": 2}, "units"),
        ({"code": "5A", "ccf": 5, "taxable": "maybe"}, "taxable"),
    ],
)
def test_bad_input_is_refused_by_name(service, field):
    with pytest.raises(Refused, match=f"service 1, {field}:"):
        bill_of(service)


@pytest.mark.parametrize(
    "charges", [{"supply": 1}, {"dimp": "-1"}, {"dimp": "x"}, {"sales_tax_percent": 101}]
)
def test_a_bad_charge_is_refused_by_name(charges):
    with pytest.raises(Refused, match=f"charges, {next(iter(charges))}:"):
        bill_of(HOME[0], charges=charges)


def test_a_date_with_no_sheet_names_the_code_and_its_first_date():
    with pytest.raises(Refused, match=r"4A has no rates for 2024-06-01\. Its rates begin on 2025-10-01"):
        bill_of(HOME[2], day="2024-06-01")


def test_a_special_project_needs_its_base_sheet():
    with pytest.raises(Refused, match="3P is priced from Code 3C"):
        bill_of(
            {"code": "3P", "dth": 500, "distribution_surcharge": 1, "service_surcharge": 1}, day="2023-01-15"
        )


@pytest.mark.parametrize(
    ("services", "names"),
    [
        ([{"code": "2C", "kwh": 1, "kw": 51}], "Small Demand Service (2E) fits."),
        ([{"code": "2C", "kwh": 1, "kw": 300}], "Medium Demand Service (2H) fits."),
        ([{"code": "2E", "kwh": 1, "kw": 31}], "Medium General Service (2C) fits."),
        ([{"code": "3B", "therms": 4000}], "whether Large General Service (3C) applies"),
        ([{"code": "3D", "dth": 2000}, {"code": "3G", "dth": 1}], "together with Code 3G"),
        ([{"code": "3E", "dth": 3001, "contract_dth": 100}], "(3D) or Gas Transportation Service (3G)"),
        ([{"code": "4I", "ccf": 1, "tap": 1, "units": 1}], "(4D) fits."),
        ([{"code": "2A", "kwh": 1, "generator_kw": 21}], "up to 20 kW"),
        ([{"code": "2C", "kwh": 1, "generator_kw": 51}], "up to 50 kW"),
    ],
)
def test_being_out_of_range_is_a_notice_that_names_the_fit(services, names):
    assert names in " ".join(notices(bill_of(*services), "eligibility"))


@pytest.mark.parametrize(
    "service",
    [
        {"code": "2C", "kwh": 1, "kw": 50},
        {"code": "3E", "dth": 3000, "contract_dth": 100},
        {"code": "2C", "kwh": 1, "generator_kw": 21},
    ],
)
def test_the_edge_of_a_range_is_inside_it(service):
    assert not notices(bill_of(service), "eligibility")


@pytest.mark.parametrize(
    ("service", "count"),
    [
        ({"code": "2I", "kwh": 1, "kw": 2000}, 2),
        ({"code": "2I", "kwh": 1, "kw": 2000, "contract_kw": 0, "year_peak_kw": 0}, 0),
        ({"code": "5A", "ccf": 16}, 1),
        ({"code": "5A", "ccf": 15}, 0),
    ],
)
def test_a_blank_that_can_understate_the_bill_is_noticed(service, count):
    assert len(notices(bill_of(service), "assumed")) == count


def test_unconfirmed_rates_are_noticed_once():
    assert not notices(bill_of(*HOME, day="2026-09-30"), "rates_unconfirmed")
    assert len(notices(bill_of(*HOME, day="2026-10-01"), "rates_unconfirmed")) == 1


def test_a_rider_is_unconfirmed_only_when_it_is_billed():
    assert not notices(bill_of({"code": "5B", "ccf": 8, "bod": 300}), "rates_unconfirmed")
    assert "2009" in notices(bill_of({"code": "5B", "ccf": 8, "bod": 301}), "rates_unconfirmed")[0]


def test_a_conflict_in_the_source_gives_the_difference():
    (text,) = notices(bill_of({"code": "3D", "dth": 2000}, day="2024-01-15"), "source_conflict")
    assert "a difference of $1,890.00" in text
    assert notices(bill_of({"code": "3C", "dth": 650}, day="2024-01-15"), "source_conflict")
    assert notices(bill_of({"code": "5B", "ccf": 1}, day="2010-01-15"), "source_conflict")


def test_unauthorized_gas_never_gets_a_negotiated_rate():
    service = {"code": "3D", "dth": 2000, "unauthorized_dth": 100, "curtailment_gas_price": 9}
    bill = bill_of(
        {**service, "negotiated_supply": 3, "negotiated_distribution": "0.5"}, charges=INTERRUPTIBLE
    )
    assert amounts(bill) == {
        "Service charge": "330.00",
        "Distribution, negotiated": "950.00",
        "Distribution": "111.00",
        "Supply, negotiated": "5700.00",
        "Supply": "475.00",
        "Pipeline integrity (DIMP)": "400.00",
        "Unauthorized gas": "900.00",
        "Unauthorized gas penalty": "2500.00",
    }


def test_a_deficiency_is_the_months_last_gas_and_pays_the_full_rate():
    service = {"code": "3G", "dth": 130_000, "receipts_dth": 100_000, "negotiated_distribution": "0.5"}
    lines = amounts(bill_of(service, charges=INTERRUPTIBLE))
    assert [amount for label, amount in lines.items() if "Distribution" in label] == [
        "30000.00",
        "20000.00",
        "12600.00",
        "4200.00",
    ]
    assert lines["Balancing, deficiency bought"] == "149625.00"


def test_a_surplus_comes_after_the_minimum_and_the_tax():
    service = {"code": "3R", "dth": 100, "receipts_dth": 1100, "minimum_bill": 1000, "taxable": True}
    charges = {"lowest_cost_supply": 4, "sales_tax_percent": 7}
    bill = bill_of({**service, "distribution_surcharge": "0.1", "service_surcharge": 5}, charges=charges)
    assert list(amounts(bill).values())[-3:] == ["550.00", "70.00", "-3800.00"]
    assert bill.total == Decimal("-2730.00")


def test_3e_waives_3qs_service_charge_but_not_its_surcharge():
    project = {"code": "3Q", "dth": 2000, "distribution_surcharge": 1, "service_surcharge": 50}
    lines = amounts(bill_of({"code": "3E", "dth": 1, "contract_dth": 1}, project))
    assert (lines["Service charge"], lines["Service surcharge"]) == ("0.00", "50.00")


def test_tenants_with_their_own_meters_pay_the_service_charge():
    bill = bill_of({"code": "4H", "tap": "1", "ccf": 10, "units": 4, "separate_electric_meters": True})
    assert bill.total == Decimal("19.30")
    assert "each unit pays $10.26" in notices(bill, "tenant_charge")[0]


def test_bulk_water_says_what_is_due_with_the_request():
    assert "$400.00 is due" in notices(bill_of({"code": "4Z", "ccf": 90, "meters": 2}), "due_at_request")[0]


def test_the_private_utilitys_one_time_charges_and_decrement():
    service = {
        "code": "residential",
        "reconnection": "elder_valve",
        "past_due": "100.50",
        "tampering_cost": 80,
    }
    bill = bill_of(service, provider=PRIVATE, day="2021-09-19")
    assert (bill.total, bill.one_time_total) == (Decimal("54.93"), Decimal("116.51"))
    assert all(rate in notices(bill, "assumed")[0] for rate in ("$54.93", "$59.87"))
    assert bill_of(service, provider=PRIVATE, day="2021-09-20").total == Decimal("59.87")


def test_tax_and_credit_wait_for_a_supply_charge_that_is_not_set():
    service = {"code": "2A", "kwh": 100, "kwh_exported": 900, "taxable": True}
    bill = bill_of(service, charges={"net_metering_credit": "0.03", "sales_tax_percent": 7})
    assert [charge.name for charge in bill.missing] == ["supply_small"]
    assert list(amounts(bill).values())[-3:] == [None, None, None]


def test_the_largest_numbers_are_still_exact():
    bill = bill_of(
        {"code": "2X", "kwh": "999999999999.99999999999999999999"},
        charges={"supply_off_peak": "999999999999.5"},
    )
    assert amounts(bill)["Supply"] == "999999999999500000000000.00"


class TestCurrentCharges:
    rates = with_stored(
        m2024_11={"gas_supply": "0.70"},
        m2025_09={"supply_small": "0.08", "water_commodity": "0.90"},
        m2025_10={"weather_normalization": "0.05", "wastewater_commodity": "0.50"},
        m2025_11={"dimp": "0.02"},
        m2025_12={"supply_small": "0.50"},
    )

    def used(self, *services, **keys):
        bill = bill_of(*services, rates=self.rates, **keys)
        return {charge.name: charge.value and str(charge.value) for charge in bill.charges}, bill

    def test_typed_comes_before_stored(self):
        used, bill = self.used(HOME[0], charges={"supply_small": "0.095", "dimp": "9"})
        assert used == {"supply_small": "0.095"}
        assert notices(bill, "typed_charge") == [
            "Typed on this estimate: Small general supply $0.095 per kWh."
        ]

    def test_the_latest_earlier_month_is_carried_forward_and_named(self):
        used, bill = self.used(HOME[0])
        assert used == {"supply_small": "0.08"}
        assert "September 2025" in notices(bill, "charge_carried_forward")[0]

    def test_a_value_carries_for_twelve_months_and_no_more(self):
        assert self.used(HOME[1])[0]["gas_supply"] == "0.70"
        assert self.used(HOME[1], day="2025-12-01")[0]["gas_supply"] is None

    def test_the_weather_is_never_carried_forward(self):
        used, bill = self.used(HOME[1])
        assert "weather_normalization" not in used
        assert notices(bill, "normal_weather")
        assert not notices(self.used(HOME[1], day="2026-05-01")[1], "normal_weather")

    def test_a_commodity_rate_never_outlives_a_newer_sheet(self):
        assert self.used(HOME[2], HOME[3])[0] == {"wastewater_commodity": "0.50"}

    def test_cents_typed_as_dollars_are_questioned(self):
        (text,) = notices(bill_of(HOME[0], charges={"supply_small": "9.5"}), "likely_slip")
        assert text.endswith("Did you mean $0.095 per kWh?")

    def test_a_supply_demand_charge_is_a_line_only_when_set(self):
        service = {"code": "2E", "kwh": 1, "kw": 100}
        assert "Supply demand" not in amounts(bill_of(service))
        assert amounts(bill_of(service, charges=ALL_CHARGES))["Supply demand"] == "217.30"
