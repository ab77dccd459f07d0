"""Energy sent to the grid, wherever a file puts it."""

import pytest

from tests.usage.files import flows, table, told, totals, workbook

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
