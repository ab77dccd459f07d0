"""“What if I change something?” for a described home: two years side by side."""

from dataclasses import dataclass, replace

from bill_estimator.analysis.comparison import Difference, services_changed
from bill_estimator.analysis.year.twelve_bills import Year
from bill_estimator.figures import dollars, rounded
from bill_estimator.homes.bills import plan_home_year, rate_home
from bill_estimator.homes.description import burns_gas
from bill_estimator.homes.notices import as_described
from bill_estimator.homes.services import HomeService, home_services
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.engine import distinct
from bill_estimator.rating.estimate import Estimate, Home
from bill_estimator.rating.notes import Notice
from bill_estimator.tariff.rates import Rates


@dataclass(frozen=True)
class HomeSide:
    title: Phrase
    home: Home
    year: Year


@dataclass(frozen=True)
class HomeChange:
    pinned: HomeSide
    changed: HomeSide
    remarks: tuple[Phrase, ...]

    @property
    def sides(self) -> tuple[HomeSide, HomeSide]:
        return self.pinned, self.changed

    @property
    def difference(self) -> Difference | None:
        before, after = self.pinned.year.total, self.changed.year.total
        return None if before is None or after is None else Difference(before, after)

    @property
    def sentence(self) -> Phrase:
        if not (change := self.difference):
            gaps = {str(gap): gap for side in self.sides for gap in side.year.gaps()}
            return say("There is no answer for the year. {reasons}", reasons=joined(list(gaps.values())))
        before, after = (list(filter(None, side.year.parts)) for side in self.sides)
        sentences = [self._in_dollars(change), *services_changed(before, after)]
        if "gas" in after and burns_gas(self.changed.home) is False:
            sentences.append(say("It keeps a gas meter, as for a stove."))
        return joined(sentences)

    def _in_dollars(self, change: Difference) -> Phrase:
        more = rounded(change.after, 0) - rounded(change.before, 0)  # as the printed whole dollars differ
        amount = dollars(abs(more))
        if not more:
            return say("With the change, a typical home pays about the same over a year.")
        if more < 0:
            return say("With the change, a typical home pays about {amount} less a year.", amount=amount)
        return say("With the change, a typical home pays about {amount} more a year.", amount=amount)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Without the two descriptions, which stand with their sides."""
        descriptions = [as_described(side.home) for side in self.sides]
        notices = distinct(notice for side in self.sides for notice in side.year.notices)
        return tuple(notice for notice in notices if notice.text not in descriptions)


def compare_homes(pinned: Estimate, estimate: Estimate, rates: Rates) -> HomeChange:
    """Both are described, so that both years have seasons."""
    for each in (pinned, estimate):
        rate_home(each, rates)  # what is wrong with an estimate itself is a refusal, not twelve gaps
    remarks = [
        say(
            "This compares typical homes, and is not a promised saving or cost. "
            "It leaves out the price of equipment, and of fuels such as propane."
        )
    ]
    before, after = pinned, estimate
    if pinned.home != estimate.home:
        before, after = _as_typical(pinned, estimate, rates), _as_typical(estimate, pinned, rates)
    if (before, after) != (pinned, estimate):
        remarks.append(say("The usage that was given is left out, since it is of only one of the two homes."))
    sides = (_side(say("Now"), before, rates), _side(say("With the change"), after, rates))
    remarks += [
        say("{side}: {facts}", side=side.title, facts=flat)
        for side in sides
        for flat in side.year.flat_remarks
    ]
    return HomeChange(*sides, tuple(remarks))


def _side(title: Phrase, estimate: Estimate, rates: Rates) -> HomeSide:
    return HomeSide(title, estimate.home or Home(), plan_home_year(estimate, rates))


def _as_typical(estimate: Estimate, other: Estimate, rates: Rates) -> Estimate:
    """A January's kWh from a home with gas heat would make a heat pump look nearly free.

    So typed usage stays only where the two sides differ in it, which shows that it was meant for that side.
    """
    theirs = {each.schedule.utility: _figures(each) for each in home_services(other, rates)}
    services = list(estimate.services)
    for each in home_services(estimate, rates):
        if each.typed and theirs.get(each.schedule.utility, _figures(each)) == _figures(each):
            service = each.given
            inputs = {name: value for name, value in service.inputs.items() if name != each.name}
            year = {name: months for name, months in service.year.items() if name != each.name}
            services[each.index] = replace(service, inputs=inputs, year=year, readings=None, basis=None)
    return replace(estimate, services=tuple(services))


def _figures(service: HomeService) -> dict[int, str]:
    return {month: str(value) for month, value in service.typed.items()}
