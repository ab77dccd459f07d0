"""Made-up exports of a billing system, billed by the engine at made-up current charges."""

import csv
import json
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from random import Random

from bill_estimator.checking.check import check_export
from bill_estimator.checking.export.headings import Headings
from bill_estimator.checking.export.questions import questions_about
from bill_estimator.checking.export.shapes import one_row_per_service
from bill_estimator.checking.export.tables import open_export
from bill_estimator.figures import plain
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.tariff.loading import bundled_rates
from bill_estimator.tariff.rates import DEFAULT_PROVIDER
from tests.support import store_charges

RATES = bundled_rates()
NOVEMBER, JUNE = date(2025, 11, 15), date(2026, 6, 15)
CHARGES = {
    "supply_small": "0.09513", "supply_medium": "0.0887", "supply_on_peak": "0.1425",
    "supply_shoulder": "0.0961", "supply_off_peak": "0.0583",
    "supply_2e": "0.0801", "supply_demand_2e": "3.15", "supply_2h": "0.0764",
    "supply_2i": "0.06127", "supply_demand_2i": "11.4", "supply_2j": "0.059", "supply_2k": "0.0792",
    "net_metering_credit": "0.0342", "gas_supply": "0.8126", "dimp": "0.0213", "system_gas_price": "4.31",
    "cgt_interruptible": "0.42", "sng_interruptible": "0.37", "cgt_firm": "0.21", "sng_firm": "0.18",
    "contract_demand_supply": "9.65", "lowest_cost_supply": "3.88", "water_commodity": "0.71",
    "wastewater_commodity": "0.415", "sales_tax_percent": "7",
}  # fmt: skip
_SIZES = {
    "kwh": 3000, "kw": 1500, "on_peak_kwh": 9000, "shoulder_kwh": 4000, "off_peak_kwh": 12000,
    "on_peak_kw": 90, "therms": 200, "dth": 3000, "contract_dth": 200, "ccf": 40, "hydrants": 9,
    "distribution_surcharge": 3, "service_surcharge": 90,
}  # fmt: skip


def storing(charges, day=NOVEMBER, rates=RATES):
    values = {name: Decimal(value) for name, value in charges.items()}
    return replace(rates, stored={**rates.stored, day.replace(day=1): values})


def billed(code, day=NOVEMBER, charges=CHARGES, **inputs):
    """A row of an export, with the amount that the engine gives."""
    total = rate(Estimate(day, (Service(code, inputs),), charges=charges), RATES).total
    return {"Bill date": day.isoformat(), "Rate code": code, **_columns(inputs), "Amount billed": total}


def off_by(row, amount):
    return {**row, "Amount billed": row["Amount billed"] + Decimal(amount)}


def passed_off(row, **cells):
    """Its amount, beside other figures than those that gave it. None empties a cell."""
    return {**row, **{name.replace("code", "Rate code"): cell for name, cell in cells.items()}}


def made_up_inputs(code, day, chance):
    schedule = RATES.schedule(DEFAULT_PROVIDER, code, day)
    inputs = {
        name: chance.choice(list(schedule.choices(name)))
        if name == "tap"
        else chance.randint(1, _SIZES[name])
        for name in schedule.sheet.required
    }
    if "kw" in inputs:
        inputs["kwh"] = inputs["kw"] * chance.randint(150, 500) + chance.randint(0, 99)
    if "lamps" in schedule.inputs:
        inputs |= {"lamps": {"low_standard": chance.randint(1, 9)}, "poles": {"wood": chance.randint(1, 3)}}
    if "guest_rooms" in schedule.inputs:
        inputs["units"] = chance.randint(2, 20)
    return {name: value if isinstance(value, dict) else str(value) for name, value in inputs.items()}


def every_code(day=NOVEMBER, each=8, charges=CHARGES, seed=1):
    """With some taxed bills, some solar homes, and transported gas that is out of balance."""
    chance, rows = Random(seed), []
    for code in RATES.codes(DEFAULT_PROVIDER):
        takes = RATES.schedule(DEFAULT_PROVIDER, code, day).inputs
        for number in range(each):
            inputs = made_up_inputs(code, day, chance)
            if code in ("2C", "3B", "4B") and number % 2:
                inputs["taxable"] = "yes"
            if code == "2B" and number % 2:
                inputs["kwh_exported"] = str(int(inputs["kwh"]) // 2 + 1)
            if "receipts_dth" in takes and number % 4 > 1:
                inputs["receipts_dth"] = str(int(inputs["dth"]) * (9 if number % 2 else 11) // 10)
            rows.append(billed(code, day, charges, **inputs))
    return rows


def write_export(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def rows_in(path, rates=RATES, provider=DEFAULT_PROVIDER):
    export = open_export(path, Headings(rates, provider), {})
    return one_row_per_service(export, export.roles)


def check_file(path, rates=RATES, answers=None, provider=DEFAULT_PROVIDER):
    return check_export(rows_in(path, rates, provider), answers or {}, rates, provider)


def questions_in(path, rates=RATES, answers=None, provider=DEFAULT_PROVIDER):
    """By subject."""
    questions = questions_about(rows_in(path, rates, provider), answers or {}, rates, provider)
    return {each.topic[1] or each.topic[0]: each for each in questions}


def counts(checked):
    return len(checked.agreeing), checked.differing, len(checked.not_rated)


def reasons(checked):
    return {each.source.line: each.reason for each in checked.not_rated}


def causes(checked):
    """By line."""
    differences = (each for group in checked.groups for each in group.differences)
    return {each.billed.source.line: each.cause and str(each.cause.text) for each in differences}


def implied(checked):
    return {" + ".join(each.charges): plain(each.value) for each in checked.implied}


def _columns(inputs):
    plain_ones = {name: value for name, value in inputs.items() if not isinstance(value, dict)}
    counts = {name: value for name, value in inputs.items() if isinstance(value, dict)}
    return plain_ones | {f"{name}.{kind}": count for name in counts for kind, count in counts[name].items()}


FAULTS = Path(__file__).parent / "export-faults"
EXPECTED = json.loads((FAULTS / "expected.json").read_text(encoding="utf-8"))


def set_up_office_for(expected):
    """The made-up charges that the files of export-faults were billed at, and any rule for part months."""
    charges = {"supply_small": "0.0912", "supply_medium": "0.0871", "gas_supply": "0.74", "dimp": "0.03"}
    store_charges({**charges, "heat_factor": "1.03"}, JUNE)
    if days := expected.get("days_in_month"):
        rule = f'version = 1\n[{DEFAULT_PROVIDER}]\ndays_in_month = "{days}"\n'
        (local_rates_folder() / "providers.toml").write_text(rule, encoding="utf-8")
