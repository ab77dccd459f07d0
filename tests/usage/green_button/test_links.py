"""Which reading type and which meter a block of Green Button readings belongs to."""

import pytest

from tests.usage.files import element, entry, feed, local, reading, totals, usage_point

READINGS = reading(local(2025, 6, 16, 9), 2000)
BLOCK = f"<IntervalBlock>{READINGS}</IntervalBlock>"
WH, THERMS = (element("ReadingType", uom=uom) for uom in (72, 169))
OWNER = "UsagePoint/1/MeterReading/1"
DECOYS = entry(THERMS, self="ReadingType/9") + entry("<MeterReading/>", self="Other", related="ReadingType/9")


@pytest.mark.parametrize(
    "entries",
    [
        [entry(BLOCK, related="ReadingType/1"), entry(WH, self="ReadingType/1"), DECOYS],
        [entry(BLOCK, self=f"{OWNER}/IntervalBlock/1"), entry(f"<MeterReading/>{WH}", self=OWNER), DECOYS],
        [entry(BLOCK, up="Blocks/7"), entry(f"<MeterReading/>{WH}", related="Blocks/7"), DECOYS],
        [entry(BLOCK, up=OWNER), entry("<MeterReading/>", self=OWNER), entry(WH, related=OWNER), DECOYS],
        [entry(BLOCK), entry(f"<MeterReading/>{WH}"), entry(THERMS)],
        [entry(BLOCK), entry(WH)],
    ],
    ids=["own link", "address", "owner's link", "type's link", "only owner", "only type"],
)
def test_a_block_finds_its_reading_type(read, entries):
    assert totals(read(feed(*entries))) == [("electric", "2")]


@pytest.mark.parametrize(
    "entries",
    [
        [entry(BLOCK), entry(WH), entry(THERMS)],
        [entry(BLOCK), entry(f"<MeterReading/>{WH}"), DECOYS],
        [entry(BLOCK, up="Elsewhere"), entry(f"<MeterReading/>{WH}", self=OWNER), entry(THERMS)],
    ],
    ids=["two types", "two owners", "another's owner"],
)
def test_the_unit_is_asked_for_where_no_link_settles_it(ask, entries):
    assert ask(feed(*entries)).field == "unit"


@pytest.mark.parametrize("relation", ["self", "up"])
def test_meters_are_told_apart_by_their_addresses_alone(read, relation):
    blocks = (entry(BLOCK, **{relation: f"UsagePoint/{at}/MeterReading/1/IntervalBlock"}) for at in (1, 2))
    assert totals(read(feed(entry(WH), *blocks))) == [("electric", "2")] * 2


def test_meters_are_told_apart_by_their_owners(read):
    owners = (
        entry("<MeterReading/>", self=f"UsagePoint/{at}/MeterReading/1", related=f"B{at}") for at in (1, 2)
    )
    blocks = (entry(BLOCK, up=f"B{at}") for at in (1, 2))
    assert totals(read(feed(entry(WH), *owners, *blocks))) == [("electric", "2")] * 2


def test_meters_are_told_apart_by_their_usage_points(read):
    points = (entry("<UsagePoint/>", self=f"Point/{at}", related=f"R{at}") for at in (1, 2))
    owners = (entry(f"<MeterReading/>{BLOCK}", self=f"R{at}") for at in (1, 2))
    assert totals(read(feed(entry(WH), *points, *owners))) == [("electric", "2")] * 2


def test_a_block_with_no_owner_takes_the_service_of_its_usage_point(read):
    block = entry(BLOCK + element("ReadingType", uom=119), up="UsagePoint/2/IntervalBlock")
    assert totals(read(feed(usage_point(1), usage_point(2, point=2), block))) == [("water", "20")]
