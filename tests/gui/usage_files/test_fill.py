from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.usage_files.fill import fill_bill
from bill_estimator.usage.model import Meter, Period
from tests.towns import TOWN, TOWN_RATES
from tests.usage.files import rates

PEAKS = {date(2025, 12, 1): 990, date(2026, 1, 1): 500, date(2026, 2, 1): 800, date(2026, 3, 1): 600}
PERIODS = tuple(
    Period(month, month.replace(day=28), Decimal(1), True, month, {"weekday_peak_kw": Decimal(kw)})
    for month, kw in PEAKS.items()
)


@pytest.mark.parametrize(("chosen", "peak"), [(1, "500"), (2, "800"), (3, "800")])
def test_the_years_peak_is_the_greatest_from_january_to_the_chosen_month(chosen, peak):
    service, schedule = ServiceDraft("electric"), rates().schedule("orangeburg-dpu", "2I", date(2026, 3, 15))
    fill_bill(service, schedule, Meter("electric", "kWh", Decimal(4), PERIODS, True), PERIODS[chosen])
    assert service.values["year_peak_kw"] == peak


@pytest.mark.parametrize(("unit", "kgal"), [("kgal", "10"), ("ccf", "7.481")])
def test_water_goes_into_the_sheets_own_unit(unit, kgal):
    day = date(2026, 3, 1)
    service, period = ServiceDraft("water"), Period(day, day.replace(day=31), Decimal(10), True, day)
    fill_bill(
        service,
        TOWN_RATES.schedule(TOWN, "2N", day),
        Meter("water", unit, Decimal(10), (period,), False),
        period,
    )
    assert service.values == {"kgal": kgal}
