"""Where a line begins, stops or changes its working. Figures are model-computed; charges are made up."""

from decimal import Decimal

import pytest

from tests.support import ALL_CHARGES, HOME, PRIVATE, amounts, bill_of, notices

WAITING = "Depends on a charge that is not set"
PROJECT = {"code": "3R", "dth": 100, "distribution_surcharge": "0.1", "service_surcharge": 5}  # $450.00
TIME_OF_USE = {"code": "2F", "on_peak_kwh": 1, "shoulder_kwh": 1, "off_peak_kwh": 1, "power_factor": 80}
SOLAR = {"code": "2A", "kwh": 100}  # $4.74 of distribution
GAS_PRICES = {"system_gas_price": "4", "cgt_interruptible": "0.3", "sng_interruptible": "0.4"}


def line_of(service, label, **keys):
    if service["code"].isalpha():
        keys |= {"provider": PRIVATE, "day": "2021-01-15"}
    return next((line for line in bill_of(service, **keys).lines if str(line.label) == label), None)


def told(line):
    """Its amount and its working."""
    return line and tuple(None if each is None else str(each) for each in (line.amount, line.explanation))


@pytest.mark.parametrize(
    ("service", "billed", "working"),
    [
        ({"code": "2E", "kw": 50}, "50", None),
        ({"code": "2E", "kw": 80, "power_factor": 90}, "80", None),
        ({"code": "2E", "kw": 80, "power_factor": 1}, "80", None),
        ({"code": "2E", "kw": 80, "power_factor": 80}, "90", "80 kW × 90 ÷ 80 = 90"),
        ({"code": "2H", "kw": 300, "power_factor": 82}, "329.27", "300 kW × 90 ÷ 82 = 329.27"),
        ({"code": "2H", "kw": "300.123"}, "300.12", "300.123 kW, rounded to 300.12 kW"),
        (
            {"code": "2E", "kw": 32, "power_factor": 80, "contract_kw": 50},
            "50",
            "The schedule's minimum of 50 kW is billed, as it is above the month's 32 kW × 90 ÷ 80 = 36 kW",
        ),
        (
            {"code": "2E", "kw": 60, "contract_kw": 70},
            "70",
            "Contract demand of 70 kW is billed, as it is above the month's 60 kW",
        ),
        ({**TIME_OF_USE, "on_peak_kw": 100}, "100", None),
        ({**TIME_OF_USE, "on_peak_kw": 104}, "117", "104 kW × 90 ÷ 80 = 117"),
    ],
)
def test_billing_demand_has_a_working_only_where_it_is_not_the_meters(service, billed, working):
    line = bill_of(service if "on_peak_kw" in service else {**service, "kwh": 1}).services[0].lines[1]
    assert (line.quantity, told(line)[1]) == (Decimal(billed), working)


@pytest.mark.parametrize(
    ("service", "label", "expected"),
    [
        ({"code": "5A", "ccf": 15}, "Commodity", ("5.85", None)),
        ({"code": "5A", "ccf": 20, "winter_average_ccf": 20}, "Commodity", ("7.80", None)),
        (
            {"code": "5A", "ccf": 20, "winter_average_ccf": 15},
            "Commodity",
            ("5.85", "Sewer use stops at 15 ccf"),
        ),
        ({"code": "5H", "ccf": 9, "units": 2, "guest_rooms": 0}, "Service charge", ("33.48", None)),
        ({"code": "5H", "ccf": 9, "guest_rooms": 4}, "Service charge", ("33.48", "4 rooms × 0.5 = 2 units")),
        ({"code": "5B", "ccf": 0, "bod": 900}, "Strength surcharge", None),
        ({"code": "2A", "kwh": 500}, "Distribution, first 500 kWh", ("23.72", None)),
        ({"code": "2A", "kwh": 500}, "Distribution, over 500 kWh", None),
        ({"code": "3G", "dth": 60_100}, "Distribution, next 60,000 Dth", ("63.00", None)),
        (
            {"code": "3G", "dth": 60_000},
            "Pipeline integrity (DIMP)",
            (None, "60,000 Dth × 10 = 600,000 therms"),
        ),
        (
            {"code": "3G", "dth": 60_001},
            "Pipeline integrity (DIMP)",
            (None, "This charge stops at 600,000 therms"),
        ),
        (
            {"code": "3G", "dth": 100, "unauthorized_dth": 20, "curtailment_gas_price": 9},
            "Distribution, first 60,000 Dth",
            ("84.00", "100 Dth less 20 Dth (Unauthorized gas)"),
        ),
        (
            {"code": "3G", "dth": 20, "unauthorized_dth": 20, "curtailment_gas_price": 9},
            "Unauthorized gas",
            ("180.00", None),
        ),
        ({"code": "3G", "dth": 100, "receipts_dth": 100}, "Balancing, deficiency bought", None),
        ({"code": "3G", "dth": 100, "receipts_dth": 100}, "Balancing, surplus credited", None),
        ({"code": "3G", "dth": 100, "receipts_dth": 90}, "Balancing, deficiency bought", (None, None)),
        (
            {"code": "3G", "dth": 100, "negotiated_distribution": "1.05"},
            "Distribution, first 60,000 Dth",
            ("105.00", None),
        ),
        (
            {"code": "3D", "dth": 100, "negotiated_distribution": "0.05"},
            "Distribution, negotiated",
            ("5.00", None),
        ),
        (
            {"code": "3D", "dth": 100, "negotiated_distribution": "1.11"},
            "Distribution, negotiated",
            ("111.00", None),
        ),
        ({**PROJECT, "minimum_bill": 450}, "Top-up to the minimum", None),
        (
            {**PROJECT, "minimum_bill": "450.01"},
            "Top-up to the minimum",
            ("0.01", "The minimum of $450.01, less $450.00 above"),
        ),
        (
            {"code": "4Z", "ccf": 5, "meters": 2},
            "Top-up to the minimum",
            ("149.20", "The minimum of $200.00, less $50.80 above (2 meters × $100.00)"),
        ),
        (
            {"code": "4R", "ccf": 0, "contract_ccf": 649, "prior_year_average_ccf": 1000},
            "Top-up to the minimum",
            (
                "176.99",
                "The minimum of $442.00, less $265.01 above "
                "(Last year's monthly average 1,000 ccf × 0.65 × $0.68)",
            ),
        ),
        (
            {"code": "4R", "ccf": 0, "contract_ccf": 700, "prior_year_average_ccf": 1000},
            "Top-up to the minimum",
            (
                "210.99",
                "The minimum of $476.00, less $265.01 above (Initial contract demand 700 ccf × $0.68)",
            ),
        ),
        ({"code": "3C", "dth": 0}, "Supply", None),
        ({"code": "residential", "decrement": 0}, "Monthly charge", ("59.87", None)),
        (
            {"code": "residential", "decrement": "4.94"},
            "Monthly charge",
            ("54.93", "$59.87 less the rider's $4.94"),
        ),
        ({"code": "residential", "tampering_cost": 250}, "Tampering charge", ("250.00", None)),
        (
            {"code": "residential", "tampering_cost": "250.01"},
            "Tampering charge",
            ("250.00", "This charge stops at $250.00"),
        ),
        ({"code": "residential", "tax_multiplier_percent": 10}, "Tax multiplier", None),
        ({"code": "residential", "new_connection": True}, "Connection charge", ("250.00", None)),
        (
            {"code": "residential", "units": 2, "sfe": 3, "new_connection": True},
            "Connection charge",
            ("1500.00", "2 units × 3 equivalents"),
        ),
        ({"code": "commercial", "sfe": 1, "decrement": 0}, "Monthly charge", ("59.87", None)),
        (
            {"code": "commercial", "sfe": "0.9", "decrement": 0},
            "Monthly charge",
            ("59.87", "No less than 1 equivalent is billed"),
        ),
        (
            {"code": "bulk", "units": 2, "sfe": 3, "decrement": 0},
            "Monthly charge",
            ("299.35", "2 units + 3 equivalents = 5 equivalents"),
        ),
    ],
)
def test_a_line_at_the_edge_of_its_rule(service, label, expected):
    """None stands for no such line."""
    assert told(line_of(service, label)) == expected


@pytest.mark.parametrize(
    ("exported", "charges", "expected"),
    [
        (100, {"supply_small": "0.0526", "net_metering_credit": "0.1"}, ("-10.00", None)),
        (
            101,
            {"supply_small": "0.0526", "net_metering_credit": "0.1"},
            ("-10.00", "101 kWh × $0.10 = $10.10, but the credit stops at the $10.00 billed for energy"),
        ),
        (47, {"net_metering_credit": "0.1"}, ("-4.70", None)),
        (48, {"net_metering_credit": "0.1"}, (None, WAITING)),
        (48, {}, (None, None)),
    ],
)
def test_the_solar_credit_stops_at_the_energy_billed(exported, charges, expected):
    line = line_of({**SOLAR, "kwh_exported": exported}, "Net metering credit", charges=charges)
    assert told(line) == expected


def test_a_price_of_several_parts_is_written_out():
    supply = line_of({"code": "3D", "dth": 100}, "Supply", charges=GAS_PRICES)
    assert told(supply) == ("475.00", "$4.00 + $0.30 + $0.40 + $0.05 = $4.75")
    assert told(line_of(SOLAR, "Supply", charges={"supply_small": "0.09"})) == ("9.00", None)


def test_only_a_line_that_is_not_set_awaits_its_price():
    lines = (line_of(SOLAR, "Supply", charges=charges) for charges in ({}, ALL_CHARGES))
    assert [line.awaits_price for line in lines] == [True, False]


@pytest.mark.parametrize(
    ("charges", "rate", "expected"),
    [
        ({"supply_small": "0.0676", "sales_tax_percent": 7}, Decimal("0.07"), ("2.10", None)),
        ({"supply_small": "0.0676"}, None, (None, None)),
        ({"sales_tax_percent": 7}, None, (None, WAITING)),
    ],
)
def test_sales_tax_has_a_rate_once_all_that_it_is_charged_on_is_known(charges, rate, expected):
    line = line_of({**SOLAR, "taxable": True}, "Sales tax", charges=charges)
    assert (line.rate, told(line)) == (rate, expected)


def test_a_one_time_line_is_in_no_monthly_figure():
    deposit = {"label": "Deposit", "amount": 150, "one_time": True}
    bill = bill_of({"code": "4Z", "ccf": 20}, other_items=[deposit])
    (service,) = bill.services
    assert service.subtotal == service.priced_so_far == bill.total == Decimal("203.20")
    assert (bill.one_time_total, service.due_at_request) == (250, 200)


def test_a_line_cites_its_own_sheet():
    bill = bill_of({**HOME[0], "code": "2B", "kwh_exported": 5})
    assert [str(line.source) for line in bill.lines][-2:] == [
        "Ordinance 2025-12, Code 2B",
        "Ordinance 2023-15, Code 2NM",
    ]
    strong = line_of({"code": "5B", "ccf": 1, "bod": 900}, "Strength surcharge")
    assert str(strong.source) == "2009 wastewater sheet, Wastewater Surcharge"


def test_a_doubtful_rate_is_billed_as_printed_and_the_other_is_worked_out():
    bill = bill_of({"code": "3D", "dth": 2000}, day="2024-01-15")
    assert amounts(bill)["Distribution"] == "210.00"
    assert "At $1.05 the charge would be $2,100.00," in notices(bill, "source_conflict")[0]


@pytest.mark.parametrize(
    ("given", "count"),
    [({}, 0), ({"new_connection": True}, 1), ({"new_connection": True, "tax_multiplier_percent": 0}, 0)],
)
def test_a_sheets_note_is_given_only_where_it_applies(given, count):
    bill = bill_of({"code": "residential", **given}, provider=PRIVATE, day="2021-01-15")
    assert sum("may add a tax multiplier" in str(notice.text) for notice in bill.notices) == count


def test_a_strictly_residential_building_pays_for_no_monitoring():
    building = {"code": "5B", "ccf": 9, "monitor_waste": True, "bod": 900}
    assert len(amounts(bill_of(building))) == 5
    assert list(amounts(bill_of({**building, "strictly_residential": True}))) == [
        "Service charge",
        "Commodity",
        "Capacity",
    ]


def test_a_bill_s_parts_are_in_the_usual_order_and_one_that_is_not_set_has_no_figure():
    items = [{"label": "Pole", "amount": "5"}, {"label": "Deposit", "amount": "100", "one_time": True}]
    bill = bill_of(HOME[2], HOME[0], HOME[2], other_items=items)
    assert list(bill.parts.items()) == [("electric", None), ("water", Decimal("37.32")), (None, Decimal(5))]
