"""Made-up loads for the benchmarks and tests. One seed always gives the same load."""

import random
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

from bill_estimator.usage.model import HourlyLoad
from bill_estimator.usage.zone import HOUR, ORANGEBURG

QUARTER_HOUR = HOUR // 4

_POINT = "https://utility.example/espi/1_1/resource/Subscription/1/UsagePoint/1"
_HEAD = f"""<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:espi="http://naesb.org/espi">
  <entry>
    <link rel="self" href="{_POINT}"/>
    <content><espi:UsagePoint>
      <espi:ServiceCategory><espi:kind>0</espi:kind></espi:ServiceCategory>
    </espi:UsagePoint></content>
  </entry>
  <entry>
    <link rel="self" href="{_POINT}/MeterReading/1"/>
    <link rel="related" href="ReadingType/1"/>
    <content><espi:MeterReading/></content>
  </entry>
  <entry>
    <link rel="self" href="ReadingType/1"/>
    <content><espi:ReadingType>
      <espi:flowDirection>1</espi:flowDirection>
      <espi:powerOfTenMultiplier>0</espi:powerOfTenMultiplier>
      <espi:uom>72</espi:uom>
    </espi:ReadingType></content>
  </entry>
"""
_BLOCK = f"""  <entry>
    <link rel="self" href="{_POINT}/MeterReading/1/IntervalBlock/{{number}}"/>
    <link rel="up" href="{_POINT}/MeterReading/1/IntervalBlock"/>
    <content><espi:IntervalBlock>
{{readings}}    </espi:IntervalBlock></content>
  </entry>
"""
_READING = """      <espi:IntervalReading>
        <espi:ReadingQuality><espi:quality>17</espi:quality></espi:ReadingQuality>
        <espi:timePeriod>
          <espi:duration>{seconds}</espi:duration>
          <espi:start>{start}</espi:start>
        </espi:timePeriod>
        <espi:value>{value}</espi:value>
      </espi:IntervalReading>
"""
_TO_A_BLOCK = 96


def new_year(year: int) -> datetime:
    return datetime(year, 1, 1, tzinfo=ORANGEBURG)


def quarter_hours(start: datetime, end: datetime, seed: int = 1) -> list[int]:
    """The Wh in each quarter of an hour at a small business: about 25 kW by night, and 75 kW when open."""
    chance = random.Random(seed)
    load = []
    for instant in range(int(start.timestamp()), int(end.timestamp()), QUARTER_HOUR):
        clock = datetime.fromtimestamp(instant, UTC).astimezone(ORANGEBURG)
        is_open = clock.weekday() < 6 and 7 <= clock.hour < 20
        cooling = 4000 if is_open and 6 <= clock.month <= 9 else 0
        load.append(chance.randrange(4000, 8500) + 12_500 * is_open + cooling)
    return load


def hours_of(quarters: Sequence[int]) -> list[int]:
    return [sum(quarters[index : index + 4]) for index in range(0, len(quarters), 4)]


def hourly_year(year: int = 2026, seed: int = 1) -> HourlyLoad:
    watt_hours = hours_of(quarter_hours(new_year(year), new_year(year + 1), seed))
    return HourlyLoad(new_year(year), [Decimal(value).scaleb(-3) for value in watt_hours])


def green_button(start: datetime, seconds: int, watt_hours: Sequence[int]) -> Iterator[str]:
    """The text of a Green Button file, a block at a time."""
    origin = int(start.timestamp())
    yield _HEAD
    for first in range(0, len(watt_hours), _TO_A_BLOCK):
        readings = (
            _READING.format(seconds=seconds, start=origin + index * seconds, value=value)
            for index, value in enumerate(watt_hours[first : first + _TO_A_BLOCK], first)
        )
        yield _BLOCK.format(number=first, readings="".join(readings))
    yield "</feed>\n"


def write_green_button(path: Path, years: int = 3, seed: int = 1) -> Decimal:
    """Writes `years` of 15-minute readings, up to the end of 2025, and returns their kWh."""
    start = new_year(2026 - years)
    load = quarter_hours(start, new_year(2026), seed)
    with path.open("w", encoding="utf-8") as file:
        file.writelines(green_button(start, QUARTER_HOUR, load))
    return Decimal(sum(load)).scaleb(-3)
