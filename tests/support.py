"""Shorthand for the tests. Every current charge here is made up."""

import io
import json
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from pypdf import PdfReader

from bill_estimator.rating.engine import rate
from bill_estimator.storage.estimates import parse_estimate
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.changes import commit
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from bill_estimator.tariff.loading import bundled_rates

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
DPU, PRIVATE = "orangeburg-dpu", "sc-psc-2019-281-s"
RATES = bundled_rates()
CASES = [
    json.loads(line)
    for path in sorted((ROOT / "tests/cases").glob("*.jsonl"))
    for line in path.read_text().splitlines()
]

HOME = [
    {"code": "2A", "kwh": "1200"},
    {"code": "3A", "therms": "45"},
    {"code": "4A", "tap": "3/4", "ccf": "6"},
    {"code": "5A", "ccf": "6"},
]
HOME_CHARGES = {"supply_small": "0.095", "gas_supply": "0.80", "dimp": "0.02"}
ALL_CHARGES = {
    name: {"$/kWh": "0.0713", "$/therm": "0.317", "%": "7"}.get(charge.unit, "2.173")
    for name, charge in RATES.catalog.charges.items()
}


def file_of(*services, day="2025-11-15", **keys):
    return {"version": 1, "bill_date": day, "services": list(services), **keys}


def estimate_of(*services, **keys):
    return parse_estimate(json.dumps(file_of(*services, **keys))).estimate


def bill_of(*services, rates=RATES, **keys):
    return rate(estimate_of(*services, **keys), rates)


def with_stored(**months):
    """`with_stored(m2025_11={"dimp": "0.02"})`."""
    stored = {
        date(int(key[1:5]), int(key[6:]), 1): {name: Decimal(value) for name, value in values.items()}
        for key, values in months.items()
    }
    return replace(RATES, stored=stored)


def notices(bill, kind):
    return [str(notice.text) for notice in bill.notices if notice.kind == kind]


def amounts(bill):
    return {str(line.label): None if line.amount is None else str(line.amount) for line in bill.lines}


def write_estimate(path, *services, **keys):
    path.write_text(json.dumps(file_of(*services, **keys)))
    return path


def python(*arguments, wait=True, **environment):
    """Another process. None takes a variable out of its environment."""
    env = {key: value for key, value in {**os.environ, **environment}.items() if value is not None}
    options = {"env": env, "cwd": ROOT, "encoding": "utf-8", "stdout": subprocess.PIPE}
    command = [sys.executable, *map(str, arguments)]
    if wait:
        return subprocess.run(command, stderr=subprocess.PIPE, timeout=120, check=False, **options)
    return subprocess.Popen(command, stdin=subprocess.PIPE, **options)


def store_charges(values, month=None, folder=None):
    folder = folder or local_rates_folder()
    figures = {name: Decimal(value) for name, value in values.items()}
    commit(folder, set_months(read_office(folder).office, {month or date.today(): figures}))


def pdf_text(data):
    """Each page's text, with its spacing evened out."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]
