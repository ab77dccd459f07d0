"""A year of hourly load to twelve bills, by this program and by NREL PySAM's Utilityrate5.

PySAM's rates are written out here from the ordinance and not taken from `tariffs/`, so that the check covers
the data as well as the engine. The supply charges are made up.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.tariff.loading import bundled_rates
from bill_estimator.tariff.rates import DEFAULT_PROVIDER, Rates
from bill_estimator.usage.model import HourlyLoad
from bill_estimator.usage.periods.months import monthly_periods

SUPPLY = {
    "supply_small": "0.095",
    "supply_medium": "0.09",
    "supply_2e": "0.075",
    "supply_on_peak": "0.12",
    "supply_shoulder": "0.09",
    "supply_off_peak": "0.06",
}
_DAY = date(2026, 1, 1)  # every month is rated under Ordinance 2025-12, whatever the load's own year
_NO_LIMIT = 1e38
_ONE_PERIOD = [1] * 24
_WEEKDAY_PERIODS = [3] * 6 + [1] * 12 + [2] * 4 + [3] * 2


@dataclass(frozen=True)
class _Tariff:
    service: float
    energy: Sequence[tuple[int, int, float, float]]  # period, tier, up to kWh, $ a kWh
    demand: float = 0  # $ a kW, in period 1
    by_time: bool = False


_TARIFFS = {
    "2A": _Tariff(18.50, [(1, 1, 500, 0.04743 + 0.095), (1, 2, _NO_LIMIT, 0.03795 + 0.095)]),
    "2C": _Tariff(44.00, [(1, 1, 1000, 0.04494 + 0.09), (1, 2, _NO_LIMIT, 0.03745 + 0.09)]),
    "2E": _Tariff(164.00, [(1, 1, _NO_LIMIT, 0.075)], 8.95),
    "2F": _Tariff(
        44.00,
        [(at, 1, _NO_LIMIT, 0.03370 + each) for at, each in enumerate((0.12, 0.09, 0.06), 1)],
        9.98,
        True,
    ),
}


def our_rates() -> Rates:
    """With the supply charges stored, as an office has them."""
    return replace(bundled_rates(), stored={_DAY: {name: Decimal(value) for name, value in SUPPLY.items()}})


def our_bills(code: str, load: HourlyLoad, rates: Rates) -> list[Bill]:
    required = rates.schedule(DEFAULT_PROVIDER, code, _DAY).sheet.required
    bills = []
    for period in monthly_periods(load, rates):
        figures = {"kwh": period.usage, **period.figures}
        service = Service(code, {name: figures[name] for name in required})
        bills.append(rate(Estimate(_DAY, (service,)), rates))
    return bills


def pysam_model(code: str) -> Any:
    from PySAM import Utilityrate5

    tariff, model = _TARIFFS[code], Utilityrate5.new()
    weekdays = [_WEEKDAY_PERIODS if tariff.by_time else _ONE_PERIOD] * 12
    weekends = [[3] * 24 if tariff.by_time else _ONE_PERIOD] * 12
    periods = sorted({period for period, *_ in tariff.energy})
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * 8760, "degradation": [0]})
    model.ElectricityRates.assign(
        {
            "en_electricity_rates": 1,
            "rate_escalation": [0],
            "ur_metering_option": 0,
            "ur_monthly_fixed_charge": tariff.service,
            "ur_ec_sched_weekday": weekdays,
            "ur_ec_sched_weekend": weekends,
            "ur_ec_tou_mat": [[period, tier, top, 0, price, 0] for period, tier, top, price in tariff.energy],
            "ur_dc_enable": 1,
            "ur_dc_sched_weekday": weekdays,
            "ur_dc_sched_weekend": weekends,
            "ur_dc_tou_mat": [
                [period, 1, _NO_LIMIT, tariff.demand if period == 1 else 0] for period in periods
            ],
            "ur_dc_flat_mat": [[month, 1, _NO_LIMIT, 0] for month in range(12)],
        }
    )
    return model


def pysam_bills(model: Any, kwh: Sequence[float]) -> list[float]:
    model.Load.load = kwh
    model.execute()
    return list(model.Outputs.year1_monthly_utility_bill_w_sys)
