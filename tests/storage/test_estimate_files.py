import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given

from bill_estimator.errors import Refused
from bill_estimator.rating.bill import Quote
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Customer, Estimate, Home, Readings, Service
from bill_estimator.storage.estimates import estimate_text, open_estimate, parse_estimate
from tests.strategies import estimates
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of, file_of

CLEAN = json.dumps(
    file_of(*HOME, charges=HOME_CHARGES, customer={"name": "Zoë"}), indent=2, ensure_ascii=False
)

HOUSE = Service("2A", {"kwh": "600"})
PLAIN = Estimate(date(2026, 1, 2), (HOUSE,))


def rated(text):
    return rate(parse_estimate(text).estimate, RATES)


@given(estimates())
def test_an_estimate_and_its_quote_read_back_whole(estimate):
    quote = Quote(date(2026, 1, 2), rate(estimate, RATES))
    saved = parse_estimate(estimate_text(estimate, quote))
    assert saved.quote == quote
    assert rate(saved.estimate, RATES) == quote.bill


@pytest.mark.parametrize(
    ("changes", "version"),
    [
        ({"example": True}, 1),
        ({"language": "es"}, 1),
        ({"home": Home(people=Decimal(2))}, 2),
        ({"services": (HOUSE, replace(HOUSE, readings=Readings("52300", "52900")))}, 2),
        ({"services": (HOUSE, replace(HOUSE, answers={"kw": "9"}))}, 2),
        ({"customer": Customer(kind="motel")}, 3),
    ],
)
def test_an_estimate_is_kept_whole_in_the_oldest_version_that_holds_it(changes, version):
    text = estimate_text(estimate := replace(PLAIN, **changes))
    assert (json.loads(text)["version"], parse_estimate(text).estimate) == (version, estimate)


def test_each_key_and_each_service_has_a_line_and_what_is_usual_is_left_out():
    assert estimate_text(PLAIN).splitlines()[-6:] == [
        '  "services": [',
        '    {"code": "2A", "kwh": "600"}',
        "  ],",
        '  "charges": {},',
        '  "other_items": []',
        "}",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_saved_by_notepad_reads_the_same(encoding, tmp_path):
    typed = CLEAN.replace('"2A"', '" 2a"').replace('"1200"', '"1,200"').replace("2025-11-15", "11/15/2025")
    typed = typed.replace('"3/4"', '"¾"').replace('"0.095"', "0.095").replace('"kwh"', '"kWh"')
    (tmp_path / "a.estimate").write_bytes(typed.replace("\n", "\r\n").encode(encoding))
    assert rate(open_estimate(tmp_path / "a.estimate").estimate, RATES) == rated(CLEAN)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"1200"', "NaN", "kwh"),
        ('"1200"', "-Infinity", "kwh"),
        ('"1200"', "1e999999", "kwh"),
        ('"1200"', "1e" + "9" * 30, "kwh"),
        ('"1200"', "9" * 9000, "kwh"),
        ('"1200"', "true", "kwh"),
        ('"1200"', "[" * 50 + "]" * 50, "“services” is nested"),
        ('"1200"', "[" * 100_000 + "]" * 100_000, "nested more than"),
        ('"1200"', '"1200", "kwh": "1"', "“kwh” is given twice"),
        ('"1200"', '"1200", "year": {"kwh": [1]}', "twelve values"),
        ('"1200"', '"1200", "kWh": "1"', "a key is given twice"),
        ('"0.095"', "NaN", "supply_small"),
        ('"2025-11-15"', '"15/11/2025"', "bill_date"),
        ('"2025-11-15"', r'"\ud800"', "bill_date"),
        ('"version": 1', '"version": 4', "newer Bill Estimator"),
        ('"version": 1', '"version": true', "version"),
        ('"version": 1', '"provider": "elsewhere"', "provider"),
        ('"charges"', '"chargs"', "chargs is an unknown key"),
        ('"code": "2A",', "", "service 1, code is missing"),
        ('"Zoë"', json.dumps("x" * 201), "customer.name is longer"),
        (CLEAN[200:], "", "cut short at line"),
        (CLEAN, "", "empty"),
        (CLEAN, "[]", "a list"),
    ],
    ids=lambda value: value[:16],
)
def test_a_bad_file_is_refused_by_name(old, new, named):
    with pytest.raises(Refused, match=named):
        rated(CLEAN.replace(old, new))


def test_the_limit_on_services():
    assert len(rated(json.dumps(file_of(*[HOME[2]] * 200))).services) == 200
    with pytest.raises(Refused, match="the limit is 200"):
        parse_estimate(json.dumps(file_of(*[HOME[2]] * 201)))


def test_a_quote_is_set_aside_when_the_file_is_edited_by_hand():
    estimate = estimate_of(*HOME, charges=HOME_CHARGES)
    text = estimate_text(estimate, Quote(date(2026, 1, 2), rate(estimate, RATES)))
    assert parse_estimate(json.dumps(json.loads(text), indent=4, sort_keys=True)).quote
    for edited in (text.replace('"kwh": "1200"', '"kwh": "900"'), text.replace('"114.00"', '"14.00"')):
        saved = parse_estimate(edited)
        assert saved.quote is None
        assert "changed outside" in saved.trouble
