"""An estimate with a described home, to a plain one that rating and the comparisons can take."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bill_estimator.errors import Refused
from bill_estimator.figures import added, plain, rounded
from bill_estimator.homes.description import readable
from bill_estimator.homes.forecast import Forecast, Level, forecasts
from bill_estimator.homes.model import Model, bundled_model
from bill_estimator.homes.notices import DESCRIBED_USAGE, usage_notices
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service, is_blank
from bill_estimator.rating.inputs import read_number
from bill_estimator.tariff.quantities import Capped
from bill_estimator.tariff.rates import Rates


def filled(estimate: Estimate, rates: Rates) -> Estimate:
    """The home's blank usage is filled in and marked. Whatever is wrong is left for rating to report."""
    if estimate.home is None:
        return estimate
    model = bundled_model()
    return with_notices(estimate, forecasts(estimate, rates, model), model)


def with_notices(estimate: Estimate, found: Sequence[Forecast], model: Model) -> Estimate:
    texts = usage_notices(readable(estimate.home), found, model) if estimate.home else ()
    notices = (*estimate.notices, *((DESCRIBED_USAGE, text) for text in texts))
    return replace(at_level(estimate, found, "typical"), notices=notices)


def at_level(estimate: Estimate, found: Sequence[Forecast], level: Level) -> Estimate:
    services = list(estimate.services)
    for forecast in found:
        index = forecast.service.index
        services[index] = _filled_service(services[index], forecast, level)
    return replace(estimate, services=tuple(services), home=None)


def _filled_service(service: Service, forecast: Forecast, level: Level) -> Service:
    name = forecast.service.name
    # A month that only repeats the bill's typed usage stays blank, so it keeps what the bill says of it.
    months = tuple(
        forecast.usage(month, level) if month in forecast.estimated else forecast.service.typed.get(month)
        for month in range(1, 13)
    )
    service = replace(
        service,
        inputs={**service.inputs, name: forecast.usage(THE_BILL, level)},
        year={**service.year, name: months},
    )
    if forecast.estimated:
        service = replace(service, estimated={name: forecast.estimated})
    if THE_BILL not in forecast.estimated:
        return service
    averages = dict(_winter_averages(service, forecast, level))
    return replace(
        service,
        inputs={**service.inputs, **averages},
        estimated={**service.estimated, **dict.fromkeys(averages, frozenset({THE_BILL}))},
        part_month=None,
        basis=say("usage estimated, not a reading"),
    )


def _winter_averages(service: Service, forecast: Forecast, level: Level) -> Iterator[tuple[str, str]]:
    """Indoor use goes on all winter, so a large household's wastewater does not stop at the usual cap."""
    schedule, name = forecast.service.schedule, forecast.service.name
    for cap in schedule.quantities:
        if not isinstance(cap, Capped) or cap.of != name or not is_blank(service.inputs.get(cap.or_up_to)):
            continue
        rule = schedule.inputs[cap.or_up_to].from_year
        if not rule or not rule.months:
            continue
        try:
            winter = [
                read_number(forecast.usage(month, level), schedule.inputs[name]) for month in rule.months
            ]
        except Refused:
            continue
        if (average := added(winter) / len(winter)) > cap.limit:
            yield cap.or_up_to, plain(rounded(average, 2))
