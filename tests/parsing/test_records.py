"""JSON and TOML as records, with each fault named by its place."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Literal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import ByKind, Record, Whole
from bill_estimator.parsing.records import check_version, examine, load_json, load_toml, validate


@dataclass(frozen=True)
class Lamp(Record):
    kind: Literal["lamp"]
    lamp: Whole = 1
    color: Literal["white"] = "white"


@dataclass(frozen=True)
class Pole(Record):
    kind: Literal["pole"]


@dataclass(frozen=True)
class Street(Record):
    items: tuple[Annotated[Lamp | Pole, ByKind()], ...]


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (5, "the file must be a group of named values"),
        ({}, "items is missing"),
        ({"items": [{"kind": "pole"}, {}]}, "items[2] has no kind"),
        ({"items": [{"kind": "x"}]}, "items[1] has the unknown kind “x”: the kinds are 'lamp', 'pole'"),
        ({"items": [{"kind": "lamp", "lamp": -1}]}, "items[1].lamp must be a whole number, not “-1”"),
        ({"items": [{"kind": "lamp", "color": "red"}]}, "items[1].color must be 'white'"),
        ({"items": [], "name": "Elm"}, "name is an unknown key"),
    ],
)
def test_a_fault_is_named_by_its_place(data, fault):
    with pytest.raises(Refused) as refusal:
        validate(Street, data)
    assert str(refusal.value) == fault


def test_a_record_is_still_read_where_unknown_keys_are_its_only_faults():
    assert examine(Street, {"items": [], "name": "Elm"})[0] == Street(())
    record, faults = examine(Street, {"name": "Elm"})
    assert (record, [each.cure for each in faults]) == (
        None,
        [": add it", ": correct its spelling, or take it out"],
    )


def test_a_repeated_key_is_quoted_and_the_first_stands():
    assert load_toml("a = 1\nb = 2\na = 3\nc = 4") == (
        {"a": 1, "b": 2, "c": 4},
        ["line 3 has a duplicate key: “a = 3”"],
    )


def test_checking_goes_on_past_twenty_repeats_and_no_more():
    assert len(load_toml("a = 1\n" * 21)[1]) == 20
    with pytest.raises(Refused, match="and 1 more"):
        load_toml("a = 1\n" * 22)


@pytest.mark.parametrize(
    ("load", "text", "reason"),
    [
        (load_json, " \n", "it is empty"),
        (load_json, "[]", "it holds a list"),
        (load_json, '{"a": 1, "a": 2}', "the key “a” is given twice"),
        (load_json, '{"a": ' * 42 + "1" + "}" * 42, "“a” is nested more than 40 levels"),
        (load_toml, "a = $5", r"line 1.*write a figure bare"),
    ],
    ids=range(5),
)
def test_text_that_holds_no_record(load, text, reason):
    with pytest.raises(Refused, match=reason):
        load(text)


@pytest.mark.parametrize(
    ("version", "reason"), [(3, "newer"), (0, "whole"), ("1.5", "whole"), (True, "whole")]
)
def test_only_a_version_up_to_ours_is_opened(version, reason):
    check_version({"version": Decimal("2.0")}, known=2)
    with pytest.raises(Refused, match=reason):
        check_version({"version": version}, known=2)
