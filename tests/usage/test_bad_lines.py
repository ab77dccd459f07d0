"""One bad line never stops the rest, and is named."""

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import channel, feed, flows, kinds, local, reading, spans, table, told, totals, zipped

BILLS = ["1/15/2025,2/13/2025,1200", "2/14/2025,3/16/2025,950"]


@pytest.mark.parametrize("at", [0, 1])
@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("3/17/2025,4/15/2025,1,200", "has more cells than the header"),
        ("3/17/2025,4/31/2025,5", "has no date or time like the others in column B"),
        ("17/3/2025,15/4/2025,5", "has no date or time like the others in column A"),
        ("Mar 2025,4/15/2025,5", "has no date or time like the others in column A"),
        (",4/15/2025,5", "has no date or time like the others in column A"),
        ("4/17/2025,3/15/2025,5", "ends before it begins"),
        ("4/17/2025,4/16/2025,5", "ends before it begins"),
        ("3/17/2025,4/21/2026,5", "covers more than 400 days"),
        ("3/17/2025,4/15/2025,1e999999", "has no usable number in column C"),
        ("3/17/2025,4/15/2025,Smith", "has no usable number in column C"),
        ("3/17/2025,4/15/2025,5 therms", "is in a different kind of unit"),
        ("unknown,,7", "has a figure but no date"),
    ],
)
def test_a_bad_bill(read, line, fault, at):
    usage = read(table("Start,End,kWh", [*BILLS[:at], line, *BILLS[at:]]))
    assert (totals(usage), kinds(usage)) == ([("electric", "2150")], {"left_out"})
    assert f"Line {at + 2} {fault}" in told(usage)
    assert "Smith" not in told(usage)


def hours(**spoilt):
    return table("Time,kWh", [spoilt.get(f"h{hour}", f"1/15/2025 {hour}:00,1") for hour in range(10)])


def test_one_line_in_five_may_be_bad_and_no_more(read):
    bad = {"h3": "1/15/2025 3:99,1", "h5": "1/15/2025 55:00,1"}
    usage = read(hours(**bad))
    assert (totals(usage), "gap" in kinds(usage)) == ([("electric", "8")], True)
    assert (
        "Line 5 has no date or time like the others in column A, and is left out. The same goes for line 7."
        in told(usage)
    )
    with pytest.raises(Refused, match="Line 5 has no date"):
        read(hours(**bad, h7="1/15/2025 7:99,1"))


def test_the_only_line_cannot_be_left_out(read):
    with pytest.raises(Refused, match="Line 2 ends before"):
        read("Start,End,kWh\n4/17/2025,3/15/2025,5")


def test_a_bad_line_is_named_with_its_file(read):
    good, bad = (table("Start,End,kWh", [*BILLS, f"3/17/2025,4/15/2025,{cell}"]) for cell in "5x")
    assert "File 2 of 2: Line 4 has no usable number" in told(read(zipped({"a": good, "b": bad})))
    with pytest.raises(Refused, match=r"^File 2 of 2: Line 3 has no usable"):
        read(zipped({"a": good, "b": bad.replace("950", "x")}))


def test_the_date_of_an_unreadable_figure_still_begins_the_next_bill(read):
    usage = read("Read date,kWh\n1/15/2025,5\n2/14/2025,x\n3/16/2025,7")
    assert spans(usage)[-1] == ("2025-02-15", "2025-03-16", "7")


def test_a_bill_with_an_unreadable_part_is_not_counted_short(read):
    usage = read("Month,On-peak kWh,Off-peak kWh\nJan 2025,1,2\nFeb 2025,x,20\nMar 2025,100,200")
    assert (totals(usage), "blank" in kinds(usage)) == ([("electric", "303")], False)


@pytest.mark.parametrize(
    ("text", "total", "fault"),
    [
        (
            "Read date,Days,kWh\n1/15/2025,30,5\n2/14/2025,x,6\n3/16/2025,-,7",
            12,
            "Line 3 has no number of days",
        ),
        ("Year,Month,kWh\n2025,1,5\n2025,13,6\n2025,3,7", 12, "Line 3 has no usable year and month"),
        ("Month,Therms\nJan 2025,5\nFeb 2025,-6\nMar 2025,0", 5, "Line 3 has negative usage"),
        ("Month,kWh,kW\nJan 2025,5,0\nFeb 2025,6,-1", 11, "Line 3 has negative demand"),
        ("Month,kWh,kWh received\nJan 2025,5,1\nFeb 2025,6,-1", 11, "Line 3 has negative generation"),
        ("Month,kWh,kWh received\nJan 2025,5,1\nFeb 2025,-6,1", 5, "Line 3 has negative usage"),
        (
            "Start,End,kWh\n1/15/25 1:00,1/15/25 2:00,5\n1/15/25 2:00,1/18/25 3:00,6\n"
            "1/15/25 3:00,1/15/25 4:00,7",
            12,
            "Line 3 does not end within a day",
        ),
        ("Year,Jan,Feb,Mar,Apr,May,Jun\n2024,1,1,1,1,1,1\n2025,1,200,1,1,1,1,1", 6, "Line 3 has more cells"),
        ("Month,kWh\nJan 2025,5\nFeb 2025,6\nFeb 2025,60\nMar 2025,7", 12, "(line 3 and 4)"),
    ],
    ids=range(9),
)
def test_other_bad_lines(read, text, total, fault):
    usage = read(text, unit="kWh")
    assert flows(usage)[0] == total
    assert fault in told(usage)


@pytest.mark.parametrize("value", ["NaN", "2,000"])
def test_a_bad_reading_in_green_button(read, value):
    readings = [reading(local(2025, 1, 15, hour), each) for hour, each in enumerate([1000, value, 3000])]
    usage = read(feed(channel(readings, uom=72)))
    assert totals(usage) == [("electric", "4")]
    assert "Line 4 has a value that is not a usable number, and is left out." in told(usage)
