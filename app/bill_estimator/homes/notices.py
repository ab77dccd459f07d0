"""What every bill of a described home says about its usage."""

from collections.abc import Iterator, Mapping, Sequence

from bill_estimator.homes.description import burns_gas, cautions, in_words
from bill_estimator.homes.forecast import Forecast
from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical.model import Model
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.estimate import Home

DESCRIBED_USAGE = "described_usage"


def as_described(home: Home) -> Phrase:
    return say("The home as described: {answers}.", answers=in_words(home))


def usage_notices(home: Home, forecasts: Sequence[Forecast], model: Model) -> Iterator[Phrase]:
    estimated = [forecast for forecast in forecasts if forecast.estimated]
    if not estimated:
        return
    if home == Home() and all(forecast.typed for forecast in estimated):
        yield say(
            "Months that were not given are estimated from the usage given, with a typical home's seasons. "
            "A range covers four in five such homes."
        )
    else:
        yield as_described(home)
        yield joined(list(_sources(estimated, model)))
        yield from _about_fuels(home, {forecast.service.metered: forecast for forecast in forecasts})
    if far_off := tuple(say(each.service.schedule.utility) for each in estimated if each.far_off):
        yield say(
            "The usage given ({utilities}) is far from that of such a home, so the other months follow it "
            "only in part.",
            utilities=far_off,
        )
    yield from cautions(home)


def _about_fuels(home: Home, services: Mapping[Metered, Forecast]) -> Iterator[Phrase]:
    burns, gas = burns_gas(home), services.get("gas")
    if gas and gas.estimated and burns is False:
        yield say(
            "Neither the heating nor the water heater burns gas, so the gas here is for a stove, a dryer "
            "or the like. A home with no gas meter has no gas bill."
        )
    if not gas and burns:
        yield say("The home burns gas, which is not estimated here.")
    if not gas and burns is None and "electric" in services:
        yield say("The home is taken to have no gas.")
    if "other" in (home.heating, home.water_heater):
        yield say("Propane, oil and wood are not included.")


def _sources(estimated: Sequence[Forecast], model: Model) -> Iterator[Phrase]:
    yield say("A range covers four homes in five.")
    if any(forecast.service.metered != "water" for forecast in estimated):
        yield say(
            "Energy use is from the U.S. Energy Information Administration's {year} household survey.",
            year=str(model.survey_year),
        )
    if any(forecast.service.metered == "water" and not forecast.typed for forecast in estimated):
        yield say("Water is the Water Research Foundation's average, indoors only.")
    if any(forecast.typed for forecast in estimated):
        yield say("The usage given adjusts the other months.")
