"""Other blocks, seasons and percentage fees in an ordinance. Every figure here is made up."""

import json
import shutil
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.analysis.rate_change import review
from bill_estimator.errors import Refused
from bill_estimator.storage.ordinance_drafts import DraftFile
from bill_estimator.tariff.charges import Decrement
from bill_estimator.tariff.kinds.common import ALL_YEAR
from bill_estimator.tariff.ordinance.additions import PERCENT, NewCode, NewRider
from bill_estimator.tariff.ordinance.changes import changes_made
from bill_estimator.tariff.ordinance.draft import TypedFigure, blank_draft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.ordinance.reshaping import (
    Reshaped,
    Season,
    Step,
    printed_prices,
    reshaped_sheet,
    season_of,
    why_no_blocks,
    with_season,
)
from tests.support import ALL_CHARGES, DPU, HOME, RATES, SAMPLES, amounts, bill_of, estimate_of
from tests.tariff.ordinances import drafted, enter, office, sheet_of
from tests.towns import TOWN, TOWN_RATES, town_bill

SUMMER, REST = (6, 7, 8, 9), (1, 2, 3, 4, 5, 10, 11, 12)


def steps(*pairs):
    """`steps("0.05", "500", "0.04")`: each price, and between two of them where the first ends."""
    figures = [*map(Decimal, pairs), None]
    return tuple(Step(*figures[at : at + 2]) for at in range(0, len(figures), 2))


def all_year(code, label, *pairs):
    return Reshaped(code, label, (Season(ALL_YEAR, steps(*pairs)),))


def fee(percent, *codes):
    return NewRider("Franchise fee", "electric", codes, PERCENT, Decimal(percent))


def priced(service, day="2026-11-15", rates=None):
    return amounts(bill_of(service, day=day, rates=rates or office().rates, charges=ALL_CHARGES))


SEASONAL = Reshaped(
    "2A", "Distribution", (Season(SUMMER, steps("0.09")), Season(REST, steps("0.05", "500", "0.04")))
)


def test_a_block_is_added_for_every_code_of_the_sheet_and_older_releases_can_read_it():
    enter(reshaped=(all_year("2A", "Distribution", "0.05", "500", "0.04", "1000", "0.03"),), unchanged=())
    blocks = [
        amount for label, amount in priced({"code": "2B", "kwh": "1200"}).items() if "Distribution" in label
    ]
    assert blocks == ["25.00", "20.00", "6.00"]
    (book,) = office().rates.own.values()
    assert book.version < 3
    assert office().rates.schedule(DPU, "2C", book.effective).edition.book == book


def test_one_price_becomes_blocks_and_blocks_one_price():
    enter(reshaped=(all_year("4A", "Capacity", "1", "5", "2"), all_year("2A", "Distribution", "0.05")))
    assert priced(HOME[2])["Capacity, over 5 ccf"] == "2.00"
    assert priced(HOME[0])["Distribution"] == "60.00"


def test_a_seasons_figures_can_be_typed_over_and_the_review_names_it():
    ordinance = drafted(RATES, {"2A/Distribution (Jun to Sep)/rate": "0.10"}, reshaped=(SEASONAL,))
    rates = ordinance.applied_to(RATES)
    assert priced(HOME[0], "2027-07-15", rates)["Distribution"] == "120.00"
    assert priced(HOME[0], "2027-05-15", rates)["Distribution, over 500 kWh"] == "28.00"
    found = review(ordinance, RATES, estimate_of(HOME[0]))
    new = {each.what: each.new for each in found.differences}
    assert new["2A 2B: Distribution (Jun to Sep)"] == "$0.10"
    assert any("1.1.0 or 1.0.0" in remark for remark in found.remarks)
    assert found.effect_in_words.endswith("The typical home has no gas or water or wastewater.")


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (
            Reshaped("3A", "Distribution", (Season(SUMMER, steps("5.10")), Season(REST, steps("0.4230")))),
            {"(Jun to Sep)": ("$0.4230", "+1,105.7%", True), "(Oct to May)": ("$0.4230", "+0.0%", False)},
        ),
        (
            all_year("2A", "Distribution", "0.04743", "500", "0.03795", "1500", "0.35"),
            {", over 1,500 kWh": ("$0.03795", "+822.3%", True)},
        ),
        (
            all_year("2A", "Distribution", "0.04743", "200", "0.05", "500", "0.03795"),
            {
                ", 200 to 500 kWh": ("$0.04743", "+5.4%", False),
                ", over 500 kWh": ("$0.03795", "+0.0%", False),
            },
        ),
        (all_year("2A", "Distribution", "0.05"), {"": ("$0.04743", "+5.4%", False)}),
        (all_year("2A", "Distribution", "0.06"), {"": ("$0.03795", "+58.1%", True)}),
    ],
    ids=["season", "last block", "block put between", "one price", "one price, far from the last block's"],
)
def test_a_new_price_is_held_against_what_that_use_paid_in_those_months(shape, expected):
    found = changes_made(drafted(RATES, reshaped=(shape,)), RATES)
    assert {
        each.what.partition("Distribution")[2].strip(): (each.old, each.change, each.is_jump)
        for each in found
        if each.change and "end of block" not in each.what
    } == expected


def test_a_season_is_held_against_its_own_months_and_against_nothing_where_they_paid_nothing():
    def olds(rates, *seasons):
        shape = Reshaped("3A", "Distribution", seasons)
        found = changes_made(drafted(rates, corrects="10/1/2026", reshaped=(shape,)), rates)
        return [each.old for each in found if "Distribution" in each.what and each.new != "none"]

    saved = Reshaped("3A", "Distribution", (Season(SUMMER, steps("1")), Season((1, 2), steps("2"))))
    rates = drafted(RATES, reshaped=(saved,)).applied_to(RATES)
    assert olds(rates, *(Season((month,), steps("1.1")) for month in (1, 4, 7))) == ["$2.00", "none", "$1.00"]


def test_a_sheet_that_is_priced_from_another_follows_its_seasons():
    label = "Service charge"
    seasons = Reshaped("3C", label, (Season(SUMMER, steps("111")), Season(REST, steps("222"))))
    rates = drafted(RATES, reshaped=(seasons,)).applied_to(RATES)
    service = {"code": "3P", "dth": "100", "distribution_surcharge": "1", "service_surcharge": "1"}
    assert [priced(service, day, rates)[label] for day in ("2027-07-15", "2027-01-15")] == [
        "111.00",
        "222.00",
    ]


def test_a_season_keeps_the_terms_of_a_single_price():
    seasons = Reshaped("4A", "Commodity", (Season(SUMMER, steps("1")), Season(REST, steps("2"))))
    sheet = drafted(RATES, reshaped=(seasons,)).added[0].sheet
    assert [each.replaced_by for each in sheet.charges if each.label == "Commodity"] == [
        "water_commodity"
    ] * 2


def test_a_new_season_has_the_terms_of_the_price_whose_months_it_reaches_into():
    rate = sheet_of("3A").charges[1]
    sheet = sheet_of("3A", charges=(replace(rate, months=(7,)), replace(rate, months=(1,), unit="winter")))
    for months, unit in (((6, 7), ""), ((1, 2), "winter"), ((3,), "")):
        new = Reshaped("3A", rate.label, (Season(months, steps("1")),))
        assert reshaped_sheet(sheet, new).charges[0].unit == unit
    assert reshaped_sheet(sheet, all_year("3A", rate.label, "1")).charges == (replace(rate, rate=1),)


def test_a_shared_label_rules_out_reshaping_and_a_decrement_rules_out_blocks():
    service, rate, supply = sheet_of("3A").charges[:3]
    assert printed_prices(sheet_of("3A", charges=(service, rate, replace(supply, label=rate.label)))) == [
        service
    ]
    assert "single price" in why_no_blocks(replace(rate, decrement=Decrement("a", Decimal(1), date.max)))


def test_seasons_give_up_months_and_those_of_one_price_become_one():
    year, summer = Season(ALL_YEAR, steps("1")), Season(SUMMER, steps("2"))
    split = with_season([year], summer)
    assert split == (summer, Season(REST, steps("1")))
    assert with_season(split, Season(SUMMER, steps("1"))) == (year,)
    assert with_season(split, Season((9,), steps("1")))[1] == Season((6, 7, 8), steps("2"))


def test_a_price_is_offered_as_it_stands():
    sheet = TOWN_RATES.schedule(TOWN, "1R", date(2026, 1, 1)).sheet
    assert list(map(season_of, printed_prices(sheet))) == [
        Season(ALL_YEAR, steps("12")),
        Season(SUMMER, steps("0.05", "500", "0.07")),
        Season(REST, steps("0.05")),
    ]


@pytest.mark.parametrize(
    ("reshaped", "cause"),
    [
        (all_year("2A", "Distribution", "1", "500", "1", "500", "1"), "Block 2 must end above 500"),
        (all_year("2A", "Distribution", "1", "0", "1"), "Block 1 must end above 0"),
        (all_year("2A", "Service charge", "1", "5", "1"), "does not go by use"),
        (
            all_year("4A", "Commodity", "1", "5", "1"),
            "replaced by a current charge, so it must stay a single price",
        ),
        (all_year("2A", "Supply", "1"), "no printed price called “Supply”"),
        (all_year("9Z", "Supply", "1"), "Code 9Z has no rates"),
    ],
)
def test_a_shape_that_cannot_be(reshaped, cause):
    with pytest.raises(Refused, match=cause):
        drafted(RATES, reshaped=(reshaped,))


def test_taking_a_shape_back_takes_its_typed_figures_and_no_others():
    keys = ("2A/Distribution (Jun to Sep)/rate", "2A/Distribution/rate", "2A/Service charge/rate")
    figures = dict.fromkeys(keys, TypedFigure("1", Decimal(2)))
    draft = replace(blank_draft(RATES, DPU), reshaped=(SEASONAL,), figures=figures)
    left = Drafting(draft, RATES, draft.day).taken_back(SEASONAL.key)
    assert (left.reshaped, list(left.figures)) == ((), ["2A/Service charge/rate"])


def test_a_new_codes_shapes_go_with_it():
    shapes = (SEASONAL, replace(SEASONAL, code="2M"))
    draft = replace(
        blank_draft(RATES, DPU), codes=(NewCode("2M", "2A", "Senior", "Senior"),), reshaped=shapes
    )
    assert (draft.without("2M").reshaped, draft.without("2A").reshaped) == ((SEASONAL,), shapes)


def test_a_percentage_fee_is_on_the_chosen_codes_after_their_riders_and_before_tax():
    storm = NewRider("Storm", "electric", ("2A",), rate=Decimal(10))
    enter({"rider_electric_franchise_fee/Franchise fee/rate": "4%"}, riders=(fee("3", "2A"), storm))
    *above, charged, tax = map(Decimal, priced({**HOME[0], "taxable": True}).values())
    assert (above[-1], charged) == (10, round(sum(above) * 4 / 100, 2))
    assert tax == round((sum(above) + charged) * 7 / 100, 2)
    assert "Franchise fee" not in priced({"code": "2C", "kwh": "100"})


@pytest.mark.parametrize("percent", ["0", "-3", "100.01"])
def test_a_fee_is_a_percentage(percent):
    with pytest.raises(Refused, match="above 0 and at most 100"):
        drafted(RATES, riders=(fee(percent, "2A"),))


def test_the_towns_next_ordinance_has_its_own_monthly_rider():
    storm = NewRider("Storm", "electric", ("1R",), "kwh")
    draft = replace(blank_draft(TOWN_RATES, TOWN), title="Resolution 26-1", riders=(storm,))
    draft = draft.dated("1/1/2026", TOWN_RATES)
    rates = Drafting(draft, TOWN_RATES, draft.day).ordinance().applied_to(TOWN_RATES)
    name = "rider_electric_storm_per_kwh"
    assert [name in rates.catalog.charges_of(each) for each in (TOWN, DPU)] == [True, False]
    assert [each.name for each in town_bill(rates=rates, day="2026-01-15").missing] == [name]


@pytest.mark.parametrize(
    ("typed", "version"),
    [({"title": "A"}, 1), ({"reshaped": (SEASONAL,)}, 2), ({"riders": (fee("3", "2A"),)}, 2)],
)
def test_a_draft_has_the_oldest_version_that_holds_it(typed, version):
    file, draft = DraftFile(DPU, None), replace(blank_draft(RATES, DPU), **typed)
    file.keep(draft)
    assert (json.loads(file.path.read_text())["version"], file.load()) == (version, draft)


def test_a_draft_of_release_1_2_opens():
    (file := DraftFile(DPU, None)).path.parent.mkdir(parents=True)
    shutil.copy(SAMPLES / "release-1.2/ordinance-draft.json", file.path)
    draft = file.load()
    assert (draft.reshaped, draft.riders) == ((SEASONAL,), (fee("3", "2A"),))


@pytest.mark.parametrize(
    ("unchanged", "missing"), [(("water", "wastewater"), ["gas"]), (("gas", "water", "wastewater"), None)]
)
def test_an_ordinance_is_unfinished_while_a_utilitys_rates_have_run_out(unchanged, missing):
    rates = drafted(RATES, {"2A/Service charge/rate": "20"}, unchanged=unchanged).applied_to(RATES)
    found = rates.unfinished(DPU)
    assert (found and found[1]) == missing
    assert RATES.unfinished(DPU) is TOWN_RATES.unfinished(DPU) is TOWN_RATES.unfinished(TOWN) is None
