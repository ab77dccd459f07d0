"""What was typed: what is still blank, what is wrong, and how it is written down once understood."""

from dataclasses import replace
from datetime import date

import pytest

from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import MAX_OTHER_ITEMS, MAX_SERVICES, Estimate, OtherItem, Service
from bill_estimator.rating.inputs.standard_form import answer_problems, in_standard_form, year_problems
from tests.support import DPU, RATES, bill_of

DAY = date(2025, 11, 15)
HYDRANT = Service("4P", {"hydrants": 1})
LIGHT = OtherItem("Light", "10")
TWELVE = (None,) * 12


def problems(*services, **keys):
    found = attempt(Estimate(DAY, services, **keys), RATES).problems
    return [(str(each), each.blank) for each in found]


@pytest.mark.parametrize(
    ("code", "inputs", "message", "blank"),
    [
        ("2A", {"kwh": " "}, "kwh: Type the usage.", True),
        ("4A", {"ccf": 1}, "tap: Choose the tap size.", True),
        ("2A", {"kwh": "x"}, "kwh: Usage must be a number", False),
        ("2L", {"lamps": {"low_custom": ""}}, "lamps: Type the number of lamps or extra poles", True),
        ("2L", {"poles": {"wood": 0}}, "lamps: Type the number of lamps or extra poles", False),
        ("2L", {"poles": {"wood": "x"}}, "poles.wood: Wood must be a number", False),
        ("5H", {"ccf": 1}, "units: Type the number of units or guest rooms", True),
        ("5H", {"ccf": 1, "guest_rooms": 0}, "units: Type the number of units or guest rooms", False),
        ("2E", {"kwh": 1, "kw": 1, "power_factor": "1%"}, "power_factor: Power factor must be above", False),
    ],
)
def test_a_box_that_is_still_blank_is_told_from_one_that_is_wrong(code, inputs, message, blank):
    ((text, is_blank),) = problems(HYDRANT, Service(code, inputs))
    assert (text.startswith(f"service 2, {message}"), is_blank) == (True, blank)


def test_one_kind_of_lamp_is_enough():
    assert problems(Service("2L", {"lamps": {"low_custom": 0, "low_standard": 1}})) == []


def test_an_other_item_needs_a_name_and_an_amount():
    items = (OtherItem(" ", "5"), OtherItem("Deposit", ""), OtherItem("Deposit", "x"))
    unnamed, blank, (wrong, is_blank) = problems(other_items=items)
    assert unnamed == ("other item 1, label: Type what the item is.", True)
    assert blank == ("other item 2, amount: Type the amount.", True)
    assert (wrong.startswith("other item 3, amount: The amount must be"), is_blank) == (True, False)


def test_an_estimate_holds_something_and_no_more_than_its_limits():
    services, items = (HYDRANT,) * MAX_SERVICES, (LIGHT,) * MAX_OTHER_ITEMS
    assert problems() == [("services: The estimate has no service.", True)]
    assert problems(other_items=items) == problems(*services) == []
    assert problems(*services, HYDRANT, other_items=(*items, LIGHT)) == [
        ("services: An estimate holds at most 200 services.", False),
        ("other_items: An estimate holds at most 100 items.", False),
    ]


def test_the_bill_repeats_what_it_rests_on():
    service = {"code": "4H", "ccf": "1,200", "tap": "1", "units": 4, "separate_electric_meters": True}
    assert list(map(str, bill_of({**service, "taxable": False}).services[0].facts)) == [
        "Usage 1,200 ccf",
        "Tap size 1″",
        "Units 4",
        "Each unit has its own electric meter",
    ]


@pytest.mark.parametrize(
    ("code", "inputs", "at"),
    [("2E", {"kwh": 1, "kw": 60, "contract_kw": 70}, 2), ("4A", {"ccf": 1, "tap": "1"}, 1)],
)
def test_where_the_usage_came_from_is_told_right_after_it(code, inputs, at):
    basis = bill_of({"code": "2A", "kwh": 1}).services[0].title
    (service,) = attempt(Estimate(DAY, (Service(code, inputs, basis=basis),)), RATES).services
    assert service.facts.index(basis) == at


def test_values_are_written_down_as_they_were_understood():
    answers = {"kw": "1,200 kW", "power_factor": ".85", "units": "many", "premises": "home", "year": {}}
    typed = Estimate(
        DAY,
        (
            Service("4A", {"ccf": "1,200", "tap": "¾", "taxable": "yes"}, {"ccf": ("2,000", " ")}),
            Service("2L", {"poles": {"wood": "1,000"}}, answers=answers),
        ),
        charges={"supply_small": "$.095", "dimp": ""},
        other_items=(OtherItem("Deposit", "$1,500"), OtherItem("Light", "")),
    )
    assert in_standard_form(typed, RATES) == replace(
        typed,
        services=(
            Service("4A", {"ccf": "1200", "tap": "3/4", "taxable": True}, {"ccf": ("2000", None)}),
            Service(
                "2L", {"poles": {"wood": "1000"}}, answers={**answers, "kw": "1200", "power_factor": "85"}
            ),
        ),
        charges={"supply_small": "0.095"},
        other_items=(OtherItem("Deposit", "1500"), OtherItem("Light", "")),
    )


@pytest.mark.parametrize(
    ("code", "name", "varies"),
    [
        ("2I", "kw", True),
        ("2I", "year_peak_kw", True),
        ("2I", "power_factor", False),
        ("5A", "winter_average_ccf", False),
    ],
)
def test_only_what_varies_by_month_may_have_months(code, name, varies):
    found = year_problems(Service(code, year={name: TWELVE}), RATES.schedule(DPU, code, DAY))
    assert [each.field for each in found] == ([] if varies else [f"year.{name}"])


@pytest.mark.parametrize(
    ("answers", "fields"),
    [
        ({"kw": 5, "year": {"kw": TWELVE}}, []),
        ({"color": 5, "year": {"size": TWELVE}}, ["answers.color", "answers.size"]),
        ({"year": {"kw": TWELVE, "kwh": TWELVE[1:]}}, ["answers.year"]),
        ({"year": {"kw": "twelve chars"}}, ["answers.year"]),
        ({"year": TWELVE}, ["answers.year"]),
    ],
)
def test_answers_that_no_schedule_could_use_are_named(answers, fields):
    found = answer_problems(Service("2A", answers=answers), RATES.schedule(DPU, "2A", DAY))
    assert [each.field for each in found] == fields
