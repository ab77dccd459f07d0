"""An estimate with a described home, to a plain one that rating and the comparisons can take."""

from collections.abc import Sequence
from dataclasses import replace

from bill_estimator.homes.description import readable
from bill_estimator.homes.forecast import Forecast
from bill_estimator.homes.notices import DESCRIBED_USAGE, usage_notices
from bill_estimator.homes.typical.model import Model
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service


def filled_from(estimate: Estimate, found: Sequence[Forecast], model: Model) -> Estimate:
    """The home's blank usage is filled in and marked. Whatever is wrong is left for rating to report."""
    services = list(estimate.services)
    for forecast in found:
        services[forecast.service.index] = _filled_service(forecast)
    texts = usage_notices(readable(estimate.home), found, model) if estimate.home else ()
    notices = (*estimate.notices, *((DESCRIBED_USAGE, text) for text in texts))
    return replace(estimate, services=tuple(services), home=None, notices=notices)


def _filled_service(forecast: Forecast) -> Service:
    service, name, estimated = forecast.service.given, forecast.service.name, forecast.estimated
    # A month that only repeats the bill's typed usage stays blank, so it keeps what the bill says of it.
    months = tuple(
        forecast.usage(month) if month in estimated else forecast.service.typed.get(month)
        for month in range(1, 13)
    )
    service = replace(
        service, year={**service.year, name: months}, estimated={name: estimated} if estimated else {}
    )
    if THE_BILL not in estimated:
        return replace(service, inputs={**service.inputs, name: forecast.usage(THE_BILL)})
    inputs = forecast.inputs(THE_BILL)
    return replace(
        service,
        inputs={**service.inputs, **inputs},
        estimated={**dict.fromkeys(inputs, frozenset({THE_BILL})), name: estimated},
        basis=say("estimated"),
    )
