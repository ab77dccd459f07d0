"""Made-up files in the layouts of real downloads. Their figures are model-computed."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, kinds

FOLDER = Path(__file__).parent / "downloads"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
READ = [name for name, wanted in EXPECTED.items() if not wanted.get("refused")]


def answers(name):
    flags = EXPECTED[name].get("flags", [])
    return {flag[2:].replace("-", "_"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}


@pytest.mark.parametrize("name", READ)
def test_each_is_read_with_no_question(read, name):
    wanted = EXPECTED[name]
    usage = read((FOLDER / name).read_bytes(), **answers(name))
    (meter,) = usage.meters
    assert meter.utility == wanted["utility"]
    assert flows(usage) == (Decimal(wanted["total"]), Decimal(wanted.get("kwh_exported", 0)))
    assert sum(period.whole for period in meter.periods) >= wanted.get("whole_months", 0)
    months = {f"{period.month:%Y-%m}": str(period.usage) for period in meter.periods}
    assert wanted.get("months", {}).items() <= months.items()
    assert "kw" not in wanted or max(period.figures["kw"] for period in meter.periods) == Decimal(
        wanted["kw"]
    )
    assert "notice" not in wanted or wanted["notice"] in kinds(usage)


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - READ))
def test_dial_readings_are_refused(read, name):
    with pytest.raises(Refused, match="dials"):
        read((FOLDER / name).read_bytes())


@pytest.mark.parametrize("name", [name for name in READ if not name.endswith(".xml")])
def test_the_roles_that_are_shown_are_those_that_were_used(read, name):
    content, tables = (FOLDER / name).read_bytes(), []
    guessed = read(content, tables=tables, **answers(name))
    roles = tuple(f"{each.role}={table.number}:{each.letter}" for table in tables for each in table.columns)
    assert read(content, roles=roles, **answers(name)).meters == guessed.meters
