"""One of each kind of printout. Every current charge here is made up.

Their whole texts are in expected/printouts, in both languages, for a rates analyst to read. After a change
that is meant, write them again with `python -m tests.document.printouts`, and read the difference in git.
"""

from dataclasses import replace
from datetime import date
from pathlib import Path

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.other_date import compare_dates
from bill_estimator.analysis.what_if import compare_with_pinned
from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.best_rate import best_rate_document
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.printouts.home_change import home_change_document
from bill_estimator.document.printouts.year import year_document
from bill_estimator.homes.bills import plan_home_year, rate_home
from bill_estimator.homes.change import compare_homes
from bill_estimator.rating.engine import rate
from bill_estimator.storage.estimates import open_estimate
from tests.analysis.customers import CHARGES, as_saved, customer
from tests.analysis.test_high_bill import LESS, brought, paper
from tests.document.test_high_bill import document as high_bill
from tests.support import HOME, HOME_CHARGES, PRIVATE, RATES, SAMPLES, estimate_of

FOLDER = Path(__file__).parent / "expected" / "printouts"
LANGUAGES = ("en", "es")

HOUSEHOLD = estimate_of(
    *HOME,
    charges=HOME_CHARGES,
    customer={"name": "Sample Customer", "address": "1 Sample Street", "account": "0001"},
    other_items=[{"label": "Deposit", "amount": 150, "one_time": True}],
)
RESTAURANT = estimate_of(
    {"code": "2E", "kwh": 52000, "kw": 180, "power_factor": 82},
    {"code": "3B", "therms": 900},
    {"code": "4K", "tap": "4", "ccf": 80},
    {"code": "5B", "ccf": 80, "bod": 900, "monitor_grease": True},
    charges=CHARGES,
)
SEASONS = estimate_of(
    {**HOME[0], "year": {"kwh": [1500, 1400, 1000, 800, 900, 1300, 1700, 1800, 1400, 900, 1200, 1350]}},
    {**HOME[1], "year": {"therms": [110, 90, 60, 25, 12, 9, 8, 8, 9, 18, 45, 95]}},
    *({**each, "year": {"ccf": [6, 17, 19, 8, 12, 25, 30, 28, 14, 8, 6, 6]}} for each in HOME[2:]),
    charges=HOME_CHARGES,
)
DESCRIBED = estimate_of(
    *({key: each[key] for key in each.keys() & {"code", "tap"}} for each in HOME),
    day="2025-12-15",
    home={"type": "house", "square_feet": 1800, "people": 3, "heating": "gas", "water_heater": "gas"},
    charges=HOME_CHARGES,
)
HEAT_PUMP = replace(DESCRIBED, home=replace(DESCRIBED.home, heating="heat_pump"))
BOTH_BILLS = replace(brought(paper("302.01", 34), paper("205.50", 29), usage=LESS), is_dated=True)


def _bill(estimate):
    return bill_document(rate_home(estimate, RATES))


def _quote(sample):
    return bill_document(open_estimate(SAMPLES / sample).quote.bill)


def _best(estimate):
    return best_rate_document(best_rates(estimate, RATES), RATES.catalog)


def _year(estimate):
    return year_document(plan_home_year(estimate, RATES))


def _changed():
    changed = estimate_of({**HOME[0], "kwh": 900}, *HOME[1:], charges=HOME_CHARGES)
    pinned = rate(estimate_of(*HOME, charges=HOME_CHARGES), RATES)
    return comparison_document(compare_with_pinned(pinned, changed, RATES))


PRINTOUTS = {
    "bill-home": lambda: _bill(HOUSEHOLD),
    "bill-described-home": lambda: _bill(DESCRIBED),
    "bill-rural-incomplete": lambda: _bill(estimate_of(HOME[0], {**HOME[2], "code": "4T"})),
    "bill-restaurant": lambda: _bill(RESTAURANT),
    "bill-time-of-use": lambda: _bill(customer("home-time-of-use")),
    "bill-wrong-schedule": lambda: _bill(customer("small-interruptible")),
    "bill-oversized-solar": lambda: _bill(customer("oversized-solar")),
    "bill-bulk-water": lambda: _bill(customer("bulk-water")),
    "bill-private-sewer": lambda: _bill(
        estimate_of({"code": "residential", "new_connection": True}, provider=PRIVATE, day="2021-01-15")
    ),
    "quote-from-1.0.0": lambda: _quote("version-1/quoted.estimate"),
    "quote-from-1.1.0": lambda: _quote("release-1.1/described.estimate"),
    "somewhere-else": lambda: comparison_document(compare_locations(HOUSEHOLD, RATES)),
    "outside-the-city": lambda: comparison_document(compare_locations(HOUSEHOLD, RATES, ["outside"])),
    "somewhere-else-no-supply": lambda: comparison_document(compare_locations(estimate_of(*HOME), RATES)),
    "high-bill-two-totals": lambda: high_bill(HOUSEHOLD, brought(paper("340"), paper("210"))),
    "high-bill-both-bills": lambda: high_bill(HOUSEHOLD, BOTH_BILLS),
    "high-bill-check": lambda: high_bill(HOUSEHOLD, brought(paper("305.19", water="21.84"))),
    "another-date": lambda: comparison_document(compare_dates(HOUSEHOLD, RATES, date(2024, 11, 15))),
    "a-change": _changed,
    "a-change-of-heating": lambda: home_change_document(compare_homes(DESCRIBED, HEAT_PUMP, RATES)),
    "best-rate-yes": lambda: _best(customer("mill-contract")),
    "best-rate-conditions": lambda: _best(customer("home-time-of-use", kw=7)),
    "best-rate-must-move": lambda: _best(customer("duplex")),
    "best-rate-year": lambda: _best(customer("farm-pump")),
    "year-seasons": lambda: _year(SEASONS),
    "year-described-home": lambda: _year(DESCRIBED),
    "year-seven-months": lambda: _year(as_saved("seven-months")),
    "year-flat": lambda: _year(customer("home-july")),
    "year-contract-demand": lambda: _year(customer("farm-pump-new")),
    "year-incomplete": lambda: _year(estimate_of(HOME[0], HOME[2])),
}


def path_of(name, language):
    return FOLDER / f"{name}.{language}.txt"


def text_of(name, language):
    return as_text(PRINTOUTS[name](), translation(language))


if __name__ == "__main__":
    for name in PRINTOUTS:
        for language in LANGUAGES:
            path_of(name, language).write_text(text_of(name, language), encoding="utf-8", newline="\n")
