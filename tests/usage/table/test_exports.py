"""Energy sent to the grid, wherever a file puts it."""

from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, table, told, totals, workbook, zipped

TIMES = [f"2025-05-20 {hour}:00" for hour in range(8, 14)]
USED, SENT = [4, 3, 1, 0, 2, 5], [0, 0, 2, 6, 1, 0]
NET = [used - sent for used, sent in zip(USED, SENT, strict=True)]
MINUS, NONE = [-each for each in SENT], [0] * 6


def rows(*columns):
    return [",".join(map(str, cells)) for cells in zip(TIMES, *columns, strict=True)]


def tab(values, heading="kWh"):
    return [["Start", heading], *zip(TIMES, values, strict=True)]


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Forward (kWh),Reverse (kWh)", (USED, SENT)),
        ("kWh,kWh Rev,kWh Fwd", (NET, MINUS, USED)),
        ("Site load kWh,PV kWh,Purchased kWh,Sold kWh", ([9] * 6, [7] * 6, USED, SENT)),
        ("House (kW),Grid (kW),PV (kW)", ([9] * 6, NET, [7] * 6)),
        ("kWh,Peak export kWh,Off-peak export kWh", (USED, [0, 0, 2, 0, 0, 0], [0, 0, 0, 6, 1, 0])),
    ],
)
def test_in_columns(read, header, columns):
    used, sent = flows(read(table(f"Start,{header}", rows(*columns))))
    assert (used, sent) == ((13, 7) if "Grid" in header else (15, 9))


@pytest.mark.parametrize(
    "blocks",
    [(USED, MINUS), (MINUS, USED), (NET, USED, MINUS), (USED, SENT, NET), (SENT, NET, USED)],
)
def test_in_blocks_under_one_header(read, blocks):
    tables = []
    usage = read("\n".join(table("Start,kWh", rows(block)) for block in blocks), tables=tables)
    assert flows(usage) == (15, 9)
    wanted = ["usage" if block is USED else "unused" if block is NET else "exported" for block in blocks]
    assert [each.columns[1].role for each in tables] == wanted


def test_blocks_with_nothing_sent(read):
    assert flows(read("\n".join(table("Start,kWh", rows(block)) for block in (NONE, USED, USED)))) == (15, 0)


def test_blocks_that_nothing_tells_apart_are_kept_apart(read):
    usage = read("\n".join(table("Start,kWh", rows(block)) for block in (USED, SENT)))
    assert (totals(usage), "kept apart" in told(usage)) == ([("electric", "15"), ("electric", "9")], True)


@pytest.mark.parametrize(
    "tabs",
    [
        {"Delivered": tab(USED), "Received": tab(SENT)},
        {"Solar": tab(SENT), "Data": tab(USED)},
        {"One": tab(USED), "Two": tab(SENT, "Exported kWh")},
        {"Usage": tab(USED), "Production": tab([9] * 6), "Exports": tab(SENT), "Net": tab(NET)},
        {
            "One": [["Meter", "Start", "kWh"], *zip(["M1"] * 6, TIMES, USED, strict=True)],
            "Two": tab(SENT, "Export kWh"),
        },
    ],
    ids=range(5),
)
def test_on_a_tab_of_their_own(read, tabs):
    assert flows(read(workbook(**tabs))) == (15, 9)


def test_a_tab_named_export_can_be_the_usage(read):
    assert flows(read(workbook(Export=tab(USED), Notes=[["Thank you"]]))) == (15, 0)


def test_under_the_meters_number_with_a_letter(read):
    lines = [*rows(["5501"] * 6, USED), *rows(["5501-R"] * 6, MINUS)]
    assert flows(read(table("Start,Meter,kWh", lines))) == (15, 9)


def test_an_idle_second_meter_is_no_export(read):
    lines = [*rows(["55"] * 6, USED), *rows(["551"] * 6, NONE)]
    assert totals(read(table("Start,Meter,kWh", lines))) == [("electric", "15"), ("electric", "0")]


def test_water_that_flows_back_is_named_and_left_out(read):
    usage = read(table("Start,Water (ccf),Reverse flow", rows(USED, SENT)))
    assert (totals(usage), "Reverse flow" in told(usage)) == ([("water", "15")], True)


def blocks_of(*blocks, heading="kWh"):
    return "".join(table(f"Start,{heading}", rows(block)) for block in blocks)


@pytest.mark.parametrize(("error", "meters"), [(Decimal("0.011"), 1), (Decimal("0.012"), 3)])
def test_a_net_may_be_out_by_its_rounding(read, error, meters):
    assert len(read(blocks_of(USED, SENT, [NET[0] + error, *NET[1:]])).meters) == meters


def test_a_total_and_its_two_parts_are_no_exports(read):
    house, shop = [5, 3, 4, 6, 2, 7], [1, 3, 1, 2, 3, 4]
    site = [one + other for one, other in zip(house, shop, strict=True)]
    assert totals(read(blocks_of(site, house, shop))) == [("electric", each) for each in ("41", "27", "14")]


def test_an_idle_block_of_gas_is_no_export(read):
    usage = read(blocks_of(USED) + blocks_of(NONE, heading="Therms"))
    assert totals(usage) == [("electric", "15"), ("gas", "0")]


def test_exports_share_most_of_their_times_with_the_usage(read):
    def is_export(shared):
        usage = read(table("Start,kWh", rows(USED)[:shared]) + blocks_of(MINUS))
        return "taken as energy sent" in told(usage)

    assert (is_export(3), is_export(4)) == (False, True)


def test_the_clerks_word_that_a_block_is_usage_stands(read):
    assert len(read(blocks_of(USED, MINUS), roles=("usage=2:B",)).meters) == 2
    with pytest.raises(Refused, match="disagree"):
        read(blocks_of(USED, SENT, NET), roles=("usage=3:B",))


def test_a_tab_named_export_that_repeats_the_usage_is_no_export(read):
    assert flows(read(workbook(Data=tab(USED), Export=tab(USED)))) == (15, 0)


def test_two_tabs_named_export_are_two_meters(read):
    assert len(read(workbook(**{"Export 1": tab(USED), "Export 2": tab(SENT)})).meters) == 2


def test_what_was_taken_for_exports_or_their_net_is_named(read):
    assert "Tab “Solar” is taken as generation." in told(read(workbook(Data=tab(USED), Solar=tab(SENT))))
    assert told(read(blocks_of(USED, SENT, NET))).startswith(
        "The table from line 9 is taken as energy sent to the grid. "
        "The table from line 16 is left out, as only the usage less the exports. Only part of the month"
    )


def test_rows_that_are_exports_leave_their_column_the_usage(read):
    lines, tables = [*rows(["5501"] * 6, USED), *rows(["5501-R"] * 6, MINUS)], []
    usage = read(zipped({"a": table("Start,Meter,kWh", lines), "b": "Read me"}), tables=tables)
    assert ("The rows like line 8 are taken as" in told(usage), tables[0].columns[2].role) == (True, "usage")
