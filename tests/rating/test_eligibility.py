"""Who a schedule is for, what a bill says that it leaves out, and an office's own books."""

from dataclasses import replace
from datetime import date

import pytest

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.bundled import TARIFFS
from bill_estimator.document.answers import total_warnings
from bill_estimator.document.results import bill_json
from bill_estimator.phrases import say
from bill_estimator.rating.eligibility.ranges import Misfit
from bill_estimator.rating.engine import rate
from bill_estimator.tariff.advice import combined
from bill_estimator.tariff.loading import examine_books
from tests.analysis.customers import CHARGES, FOLDER, customer
from tests.support import DPU, HOME, RATES, bill_of, estimate_of, notices

TIME_OF_USE = {"code": "2F", "on_peak_kwh": 1, "shoulder_kwh": 1, "off_peak_kwh": 1}


def warned(*services, rates=RATES):
    return " ".join(notices(bill_of(*services, rates=rates, charges=CHARGES), "eligibility"))


def with_own_books(*changes):
    """The office's own copies of the electric and gas books, with only the keys that 1.0.0 wrote."""
    texts = {}
    for name in ("2025-12-electric.toml", "2025-12-gas.toml"):
        text = (
            (TARIFFS / DPU / name)
            .read_text(encoding="utf-8")
            .replace("Ordinance 2025-12", "Ordinance 2025-99")
        )
        for old, new in changes:
            text = text.replace(old, new)
        texts[name] = text
    books, faults = examine_books(RATES, texts)
    assert faults == {}
    return replace(RATES, books=(*RATES.books, *books.values()))


@pytest.mark.parametrize(
    ("service", "warning"),
    [
        ({"code": "2E", "kwh": 1, "kw": 5, "contract_kw": 150}, ""),
        (
            {"code": "2E", "kwh": 1, "kw": 100, "contract_kw": 300},
            "is 300 kW. Medium Demand Service (2H) fits",
        ),
        ({"code": "2I", "kwh": 1, "kw": 900, "year_peak_kw": 1500}, ""),
        ({"code": "2C", "kwh": 1, "kw": 5, "year": {"kw": [80, *[None] * 11]}}, "is 80 kW"),
        ({"code": "3C", "dth": 20, "year": {"dth": [900, *[None] * 11]}}, ""),
        ({"code": "3C", "dth": 7500}, ""),
        ({"code": "3C", "dth": 500, "year": {"dth": [None, 7001, *[None] * 10]}}, "7,000 Dth in February"),
        ({"code": "2J", "kwh": 1, "kw": 5000, "contract_kw": 20_000}, ""),
        (
            {"code": "2J", "kwh": 1, "kw": 21_000, "contract_kw": 15_000},
            "a contract demand of 20,000 kW or more",
        ),
        ({**TIME_OF_USE, "on_peak_kw": 1300}, ""),
        ({**TIME_OF_USE, "on_peak_kw": 900, "year": {"on_peak_kw": [1300, 1000, *[None] * 10]}}, ""),
        ({**TIME_OF_USE, "on_peak_kw": 1001, "year": {"on_peak_kw": [1300, *[None] * 11]}}, "(2I) may fit"),
        ({"code": "2K", "kwh": 1, "kw": 60}, "(2E) fits, but only if the customer resells no electricity"),
        ({"code": "5D", "ccf": 1, "units": 2}, "(5I) fits"),
    ],
)
def test_a_range_is_tested_on_the_customers_size(service, warning):
    assert warning in warned(service) if warning else warned(service) == ""


def test_time_of_use_is_cautioned_in_its_first_month_over():
    (note,) = notices(bill_of({**TIME_OF_USE, "on_peak_kw": 1300}), "note")
    assert "On-peak demand reaches 1,300 kW" in note


def test_the_warning_gives_the_whole_bill_as_it_would_otherwise_be():
    bill = bill_of(
        {"code": "3D", "dth": 900, "taxable": True}, HOME[2], charges={**CHARGES, "sales_tax_percent": 7}
    )
    moved = bill_of(
        {"code": "3C", "dth": 900, "taxable": True}, HOME[2], charges={**CHARGES, "sales_tax_percent": 7}
    )
    assert str(total_warnings(bill)[0]).endswith(f"The bill would then be ${moved.total:,}.")


def test_pricing_the_other_schedule_adds_no_charge_to_the_bill():
    charges = {name: value for name, value in CHARGES.items() if name != "gas_supply"}
    bill = bill_of({"code": "3D", "dth": 900}, charges=charges)
    assert bill.complete
    assert str(total_warnings(bill)[0]).endswith("(3C) fits.")
    assert not notices(bill, "normal_weather")


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_an_offices_own_books_get_the_same_advice(name):
    estimate, own = customer(name), with_own_books()
    results = [
        (str(best_rates(estimate, rates).comparison.sentence), plan_year(estimate, rates).total)
        for rates in (RATES, own)
    ]
    assert results[0] == results[1]
    assert [each.terms for each in rate(estimate, own).services] == [
        each.terms for each in rate(estimate, RATES).services
    ]


def test_an_offices_own_limit_governs_and_2e_takes_whoever_then_fits_nothing_else():
    own = with_own_books(
        ("at_most = 50,", "at_most = 40,"), ("It is for demand up to 50 kW.", "By Council's order.")
    )
    assert warned({"code": "2C", "kwh": 1, "kw": 45}, rates=own).startswith(
        "Medium General Service (2C) is only for demand of up to 40 kW. This customer's is 45 kW. "
        "By Council's order. Small Demand Service (2E) fits."
    )
    assert warned({"code": "2E", "kwh": 1, "kw": 45}, rates=own) == ""
    assert "(2C) fits" in warned({"code": "2E", "kwh": 1, "kw": 40}, rates=own)


def test_an_offices_own_condition_replaces_the_daily_limit_and_is_stated():
    own = with_own_books(("passes 250 dekatherms", "passes 500 dekatherms"))
    assert warned({"code": "3C", "dth": 12_000}, rates=own) == ""
    (ranking,) = best_rates(customer("too-big-for-3c", heavy_days="no"), own).rankings
    assert "passes 500 dekatherms" in next(each.condition for each in ranking.options if each.code == "3C")
    assert ranking.better is None


def test_a_new_code_with_a_known_sheets_inputs_gets_its_year():
    own = with_own_books(('codes = ["2E"]', 'codes = ["2E", "2G"]'))
    estimate = customer("farm-pump-new")
    copied = replace(estimate, services=(replace(estimate.services[0], code="2G"),))
    assert plan_year(copied, own).total == plan_year(estimate, RATES).total


def test_combining_the_advice_drops_nothing_that_an_entry_says():
    for entry in RATES.catalog.advice["orangeburg-dpu"]:
        assert combined([entry]) == replace(entry, codes=(), inputs=(), without=(), customer="")


def test_the_advice_names_only_what_exists():
    catalog = RATES.catalog
    sheets = [sheet for book in RATES.books for sheet in book.sheets]
    for provider, entries in catalog.advice.items():
        schedules = [RATES.nearest_schedule(provider, code, date.max) for code in RATES.codes(provider)]
        for entry in entries:
            assert any(schedule.is_meant_by(entry) for schedule in schedules), entry
            codes = {
                *entry.codes,
                *entry.excess_of,
                *entry.gives_way_to,
                *(code for each in (*entry.ceilings, *entry.requires) for code in each.instead),
            }
            assert codes <= set(RATES.codes(provider))
            rules = entry.from_year.values()
            names = {
                name for rule in rules for name in (rule.of, rule.unless, rule.agreed, rule.peak) if name
            }
            assert {*names, *entry.from_year, *entry.rare, *entry.without} <= catalog.inputs.keys()
            answers = [
                *entry.presumes.items(),
                *((each.question, each.answer) for each in entry.requires if each.question),
            ]
            assert all(answer in catalog.inputs[question].choices for question, answer in answers)
    labels = {charge.label for sheet in sheets for charge in sheet.charges}
    labels |= {asked.label for asked in catalog.inputs.values()}
    assert {label for word in catalog.words for label in word.labels} <= labels


def test_a_rural_home_is_told_that_wastewater_is_left_off_unless_it_has_a_sewer():
    water = {**HOME[2], "code": "4T"}
    assert len(notices(bill_of(water), "wastewater_left_off")) == 1
    assert not notices(bill_of(water, {"code": "5S", "ccf": 6}), "wastewater_left_off")
    assert not notices(bill_of(HOME[2]), "wastewater_left_off")


@pytest.mark.parametrize(("ccf", "whole", "rest"), [(27, "374.32", "174.32"), (5, "200.00", "0.00")])
def test_bulk_water_gives_the_jobs_total_and_what_is_left(ccf, whole, rest):
    said = notices(bill_of({"code": "4Z", "ccf": ccf}, HOME[2]), "due_at_request")[-1]
    assert f"comes to ${whole} before any tax, so ${rest} is left to pay" in said


def test_a_special_projects_doubt_names_only_its_own_lines():
    (doubt,) = notices(bill_of({"code": "3M", "therms": 5}), "rates_unconfirmed")
    assert doubt.startswith(
        "Gas (3M): the rate for “Service surcharge” and “Distribution surcharge” (Ordinance 2023-15)"
    )


def test_each_service_gives_its_usage():
    estimate = estimate_of(
        {"code": "2E", "kwh": "1,210", "kw": 60, "contract_kw": 70}, {"code": "4P", "hydrants": 2}
    )
    assert [each["usage"] for each in bill_json(rate(estimate, RATES))["services"]] == [
        {"kwh": "1210", "kw": "60"},
        {},
    ]


@pytest.mark.parametrize(
    ("services", "whole"),
    [
        (
            [{"code": "2A", "kwh": 0, "generator_kw": 21}],
            "Net Metering Rider (2NM) is only for a generator of up to 20 kW. This estimate has 21 kW. "
            "So the rider would not apply. The service would then cost $18.50 this month.",
        ),
        (
            [{"code": "3E", "dth": 3001, "contract_dth": 100}],
            "Contract Demand Service (3E) is only for up to 100 Dth a day, which makes 3,000 Dth "
            "in November. This customer's is 3,001 Dth. The rest is a second service: "
            "Interruptible Service (3D) or Gas Transportation Service (3G).",
        ),
        (
            [{"code": "3B", "therms": 4000}],
            "Medium General Service (3B) is only for use of less than 4,000 therms a month. "
            "This customer's is 4,000 therms. Ask the utility whether Large General Service (3C) applies.",
        ),
    ],
)
def test_a_notice_gives_the_rule_the_customers_figure_and_what_follows(services, whole):
    assert warned(*services) == whole


def test_the_month_that_is_furthest_over_a_daily_limit_is_named():
    months = [3500, 3400, *[None] * 10]  # 113 and 121 a day
    service = {"code": "3E", "dth": 3300, "contract_dth": 100, "year": {"dth": months}}
    assert "2,800 Dth in February. This customer's is 3,400 Dth." in warned(service)


def test_without_its_rider_a_service_loses_the_credit():
    solar = {"code": "2A", "kwh": 900, "kwh_exported": 100, "generator_kw": 21}
    bill = bill_of(solar, charges={"supply_small": "0.09", "net_metering_credit": "0.03"})
    assert [each.difference for each in bill.notices if each.kind == "eligibility"] == [3]


def test_time_of_use_gets_no_caution_within_its_range_or_once_it_is_closed():
    for given in ({"on_peak_kw": 999}, {"on_peak_kw": 1300, "year": {"on_peak_kw": [1300] * 12}}):
        assert notices(bill_of({**TIME_OF_USE, **given}), "note") == []


@pytest.mark.parametrize(("kw", "fits"), [(1200, False), ("1200.01", True)])
def test_a_range_that_lies_above_a_figure_leaves_that_figure_out(kw, fits):
    assert (warned({"code": "2I", "kwh": 9000, "kw": kw}) == "") is fits


@pytest.mark.parametrize(
    ("charges", "ending", "compared"),
    [
        (["supply_medium", "supply_2e", "supply_2h"], "(2C) fits. The service would then cost $44.14", True),
        (["supply_2e"], "(2E) fits. The service would then cost $611.60", False),
    ],
)
def test_of_two_schedules_that_fit_the_cheaper_of_those_with_a_price_is_named(charges, ending, compared):
    bill = bill_of({"code": "2H", "kwh": 1, "kw": 50}, charges=dict.fromkeys(charges, "0.1"))
    (notice,) = (each for each in bill.notices if each.kind == "eligibility")
    assert str(notice.text).endswith(f"{ending} this month.")
    assert (notice.difference is not None) is compared


def test_gas_above_a_contract_with_no_schedule_for_the_rest_is_only_pointed_out():
    own = with_own_books((', instead = ["3D", "3G"]', ""))
    assert warned({"code": "3E", "dth": 3001, "contract_dth": 100}, rates=own).endswith("is 3,001 Dth.")


def test_a_month_at_a_limit_of_at_most_is_not_a_month_over():
    own = with_own_books(("below = 1000", "at_most = 1000"))
    assert (
        warned({**TIME_OF_USE, "on_peak_kw": 1000, "year": {"on_peak_kw": [1300, *[9] * 11]}}, rates=own)
        == ""
    )


def test_a_limit_that_a_schedule_overlooks_brings_no_caution():
    """2E takes whoever fits nothing else."""
    own = with_own_books(("at_least = 200, at_most = 1200", "at_least = 300, at_most = 1200"))
    bill = bill_of({"code": "2E", "kwh": 9000, "kw": 250}, rates=own)
    assert notices(bill, "eligibility") == notices(bill, "note") == []


@pytest.mark.parametrize(
    ("details", "closes"),
    [
        ({}, False),
        ({"instead": ("2E",)}, True),
        ({"only_if": say("it is a home")}, True),
        ({"instead": ("3D",), "is_excess": True}, False),
        ({"instead": ("2C",), "rider": RATES.schedule(DPU, "2A", date(2025, 11, 15)).riders[0]}, False),
    ],
)
def test_neither_a_rider_nor_an_excess_moves_the_whole_service(details, closes):
    assert Misfit(say("A rule."), **details).closes is closes
