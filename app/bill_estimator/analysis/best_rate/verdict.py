"""Best rate's answer in words: one sentence, and then the reasons for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from bill_estimator.analysis.best_rate.options import Option, Ranking
from bill_estimator.analysis.comparison import Difference, Side, not_set
from bill_estimator.figures import added, money
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.eligibility.notice import none_open
from bill_estimator.rating.wording.fragments import all_of, each_once


@dataclass(frozen=True)
class Verdict:
    in_short: Literal["Yes", "No", "Perhaps not", "No answer yet"]
    sentence: Phrase  # it leads up to `figure`, or is whole where there is none
    figure: Phrase | None = None  # "$27.50 more"
    reasons: tuple[Phrase, ...] = ()
    period: Phrase | None = None  # that the figure is for

    @property
    def in_full(self) -> Phrase:
        whole = self.sentence
        if self.figure:
            whole = say("{sentence} {figure}.", sentence=self.sentence, figure=self.figure)
        return joined([whole, *self.reasons])


def verdict(rankings: Sequence[Ranking], now: Side, has_home_rates: bool) -> Verdict:
    reasons = each_once(reason for ranking in rankings for reason in _reasons(ranking))
    lacks_charge = any(map(_lacks_charge, rankings))
    if lacks_charge:
        reasons.append(not_set([now]))
    if unfit := [each for each in rankings if not each.eligible and not each.better]:
        moves = [_move(each, each.better) for each in rankings if each.better]
        return Verdict("No", _no_way_out(unfit[0]), None, (*reasons, *moves))
    if moving := [(each, each.better) for each in rankings if each.better]:
        return _moves(moving, reasons)
    if any(each.possibilities for each in rankings):
        return Verdict(
            "Perhaps not", say("Perhaps not: another schedule might cost less."), None, tuple(reasons)
        )
    if lacks_charge:
        return Verdict("No answer yet", reasons[-1], None, tuple(reasons[:-1]))
    if so_far := _so_far(rankings):
        return Verdict("No answer yet", so_far, None, tuple(reasons))
    return Verdict("Yes", _yes(rankings, has_home_rates), None, tuple(reasons))


def _more_or_less(change: Difference) -> Phrase:
    amount = money(abs(change.dollars))
    if change.dollars < 0:
        return say("{amount} less", amount=amount)
    return say("{amount} more", amount=amount) if change.dollars else say("the same")


def _lacks_charge(ranking: Ranking) -> bool:
    return ranking.present.cost is None and not all(each.change for each in ranking.others)


def _no_way_out(ranking: Ranking) -> Phrase:
    if not ranking.must_leave:
        return say("No. {schedule} does not fit this estimate as it stands.", schedule=ranking.present.title)
    if ranking.others:
        return say("No. This customer cannot stay on {schedule}.", schedule=ranking.present.title)
    return joined([say("No."), none_open()])


def _moves(moving: Sequence[tuple[Ranking, Option]], reasons: Sequence[Phrase]) -> Verdict:
    """The moves make one figure where they are all priced, and over the same period."""
    options = [option for _, option in moving]
    titles, changes = all_of(each.title for each in options), [each.change for each in options if each.change]
    must = all(ranking.must_leave for ranking, _ in moving)
    if len(changes) < len(options) or len({each.yearly for each in options}) > 1:
        lead = (
            say("No. This customer belongs on {schedules}.", schedules=titles)
            if must
            else say("No. This customer should be on {schedules}.", schedules=titles)
        )
        return Verdict("No", lead, None, (*reasons, *(_move(*each) for each in moving if each[1].change)))
    period = say("a year") if options[0].yearly else say("this month")
    if must:
        lead = say(
            "No. This customer belongs on {schedules}, where {period} would cost",
            schedules=titles,
            period=period,
        )
    else:
        lead = say("No. On {schedules}, {period} would cost", schedules=titles, period=period)
    whole = Difference(added(each.before for each in changes), added(each.after for each in changes))
    return Verdict("No", lead, _more_or_less(whole), tuple(reasons), period)


def _so_far(rankings: Sequence[Ranking]) -> Phrase | None:
    others = [(ranking, option) for ranking in rankings for option in ranking.others]
    if unpriced := [option.title for _, option in others if not option.change]:
        return say(
            "Nothing cheaper so far, but {schedules} cannot be priced yet.", schedules=all_of(unpriced)
        )
    if monthly := [option.title for ranking, option in others if option.yearly != ranking.present.yearly]:
        return say(
            "Nothing cheaper so far, but {schedules} can be priced only for this month.",
            schedules=all_of(monthly),
        )
    return None


def _yes(rankings: Sequence[Ranking], has_home_rates: bool) -> Phrase:
    if has_home_rates and not any(each.others for each in rankings):
        return say("Yes. This is the right rate for a home.")
    if not rankings:
        return say("Each of these services has only one schedule, so there is no other rate to move to.")
    if all(each.present.yearly for each in rankings):
        return say("Yes. No other schedule that is open to this customer costs less in the long run.")
    return say("Yes. No other schedule that is open to this customer costs less this month.")


def _reasons(ranking: Ranking) -> Iterator[Phrase]:
    """Why the service cannot stay, what might cost less still, and how the first year differs."""
    yield from (*ranking.must_leave, *ranking.warnings)
    if unpriced := [each.title for each in ranking.possibilities if not each.change and not each.only_if]:
        yield say("{schedules} may fit, but cannot be priced yet.", schedules=all_of(unpriced))
    yield from (_possibility(each) for each in ranking.possibilities if each.change or each.only_if)
    if ranking.must_leave and ranking.others and all(each.only_if for each in ranking.others):
        yield say("Otherwise no schedule is open, so please ask the utility's office.")
    for option in ranking.others:
        first, later = option.first_year_change, option.change
        if first and later and min(first.dollars, later.dollars) < 0:
            yield say(
                "{schedule} would cost {first} in the first year, and {later} in each year after it.",
                schedule=option.title,
                first=_more_or_less(first),
                later=_more_or_less(later),
            )


def _move(ranking: Ranking, option: Option) -> Phrase:
    if not option.change:
        return say("{schedule} fits.", schedule=option.title)
    return say(
        "In place of Code {present}, {schedule} would cost {change}.",
        schedule=option.title,
        change=_in_words(option.change, option),
        present=ranking.present.code,
    )


def _possibility(option: Option) -> Phrase:
    if option.change:
        text = say(
            "{schedule} would cost {change}", schedule=option.title, change=_in_words(option.change, option)
        )
    else:
        text = say("{schedule} may fit", schedule=option.title)
    if option.only_if:
        return say("{text}, but only if {this}.", text=text, this=all_of(option.only_if))
    return say("{text}, but its other months cannot be priced.", text=text)


def _in_words(change: Difference, option: Option) -> Phrase:
    return change.in_words("year" if option.yearly else "this month")
