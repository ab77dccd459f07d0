"""The pages that a supervisor proofreads, whole. Figures that are not in an ordinance are made up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.analysis.rate_change import review
from bill_estimator.document.office.rate_review import duplicate_document, review_document
from bill_estimator.document.office.rate_sheet import rate_sheets_document
from bill_estimator.document.plain_text import as_text
from bill_estimator.phrases import say
from bill_estimator.tariff.ordinance.additions import NewCode, NewRider
from bill_estimator.tariff.ordinance.duplicates import duplicate_ordinances
from bill_estimator.tariff.quantities import Rounded
from tests.support import DPU, HOME, HOME_CHARGES, PRIVATE, RATES, ROOT, estimate_of, with_stored
from tests.tariff.ordinances import drafted

ROUNDED = Rounded(kind="rounded", name="billed", unit="kWh", of="kwh", to=Decimal(10))
STORED = with_stored(m2026_09={**HOME_CHARGES, "water_commodity": "0.75"})


def new_ordinance():
    figures = {
        "2A/Service charge/rate": "20.00",
        "2A/Distribution/blocks/0/up_to": "600",
        "2E/billing_kw/floor": "60",
        "2M/Service charge/rate": "12.00",
        "surcharge/Strength surcharge/pollutants/bod/rate": "6.80",
    }
    riders = (
        NewRider("Storm recovery", "electric", ("2A", "2B", "2M"), "kwh"),
        NewRider("Bill assistance", "electric", ("2M",), rate=Decimal("-5.00")),
    )
    senior = NewCode("2M", "2A", "Senior Service", "Home, senior", riders=("2NM",))
    return drafted(
        STORED, figures, codes=(senior,), riders=riders, withdrawn=("2X",), unchanged=["water", "wastewater"]
    )


def reviewed(ordinance):
    return review_document(review(ordinance, STORED, estimate_of(*HOME)), DPU)


def sheets(rates, provider, day, *codes):
    editions = [each for each in rates.in_force(provider, day) if not codes or each.sheet.codes[0] in codes]
    return rate_sheets_document(rates, provider, day, editions)


def added_sheets():
    codes = ("2A", "2M", "rider_electric_storm_recovery", "rider_electric_bill_assistance")
    return sheets(new_ordinance().applied_to(STORED), DPU, date(2026, 10, 1), *codes)


def two_copies():
    figures = {"2A/Service charge/rate": "19.00", "3G/Distribution/blocks/0/up_to": "50000"}
    return duplicate_document(
        *duplicate_ordinances(drafted(RATES, figures, corrects="10/1/2025").applied_to(RATES))
    )


DOCUMENTS = {
    "rate-sheets": lambda: sheets(RATES, DPU, date(2025, 11, 15)),
    "rate-sheets-private": lambda: sheets(RATES, PRIVATE, date(2021, 1, 15)),
    "rate-sheets-added": added_sheets,
    "rate-review": lambda: reviewed(new_ordinance()),
    "rate-review-correction": lambda: reviewed(
        drafted(STORED, {"3A/Service charge/rate": "13.25"}, corrects="10/1/2025")
    ),
    "rate-two-copies": two_copies,
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_whole_text(name):
    expected = (ROOT / "tests/document/expected" / f"{name}.txt").read_text(encoding="utf-8")
    # Plain text is for estimates, and says so under its title. On paper these pages do not.
    assert as_text(DOCUMENTS[name]()).replace("Estimate, not a bill\n", "") == expected


def test_sheets_from_rates_that_are_in_doubt_say_so():
    rates = replace(RATES, caution=say("Made-up trouble."))
    assert "Made-up trouble." in as_text(sheets(rates, DPU, date(2025, 11, 15), "2A"))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"expires": date(2026, 3, 31)}, "effective October 1, 2025, until March 31, 2026, confirmed"),
        ({"quantities": (ROUNDED,)}, "Use is rounded to the nearest 10 kWh."),
        ({"quantities": (replace(ROUNDED, direction="up"),)}, "Use is rounded up to steps of 10 kWh."),
    ],
)
def test_a_sheet_says_when_it_ends_and_how_it_rounds(changes, said):
    day = date(2025, 11, 15)
    edition = RATES.schedule(DPU, "2A", day).edition
    document = rate_sheets_document(
        RATES, DPU, day, [replace(edition, sheet=replace(edition.sheet, **changes))]
    )
    assert said in " ".join(as_text(document).split())
