"""“Am I on the best rate?”: the answer, then each service's schedules, cheapest first."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from bill_estimator.analysis.best_rate.advice import BestRates
from bill_estimator.analysis.best_rate.options import Closed, Option, Ranking, only_if
from bill_estimator.document.model import (
    Answer,
    Document,
    Row,
    Table,
    customer_notices,
    prose,
    slips,
    together,
    utility_name,
)
from bill_estimator.document.printouts.bill import details, sources
from bill_estimator.document.printouts.glossary import Glossary
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import money, signed_money
from bill_estimator.phrases import Phrase, Wording, joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.notes import TYPED_CHARGE
from bill_estimator.rating.wording.fragments import all_of, each_once
from bill_estimator.tariff.catalog import Catalog

# The other notices are about prices, and are left off a page that has none.
_ALWAYS = ("example", "rates_unavailable", "rates_unconfirmed")


def best_rate_answer(best: BestRates) -> Answer:
    verdict = best.verdict
    caption = f"{verdict.in_short}: {verdict.period} would cost" if verdict.period else verdict.in_short
    return Answer(verdict.sentence, verdict.figure or "", verdict.reasons, caption=caption)


def best_rate_document(best: BestRates, catalog: Catalog) -> Document:
    """It gives the terms of any schedule that is worth moving to."""
    bills = [side.bill for side in best.comparison.sides]
    tables = [_table(each, catalog) for each in best.rankings if each.others or each.must_leave]
    tempting = [
        option.bill
        for ranking in best.rankings
        for option in (ranking.better, *ranking.possibilities)
        if option and option.bill
    ]
    shown = [each for each in best.notices if (each.kind != TYPED_CHARGE if tables else each.kind in _ALWAYS)]
    notes = [*_assumptions(best.rankings), *customer_notices(shown), *sources(bills)]
    return Document(
        best.comparison.question,
        bills[0].provider,
        details(bills[0]),
        bills[0].customer,
        (*(tables or _kept(bills[0])), *small_print(notes, tempting)),
        slips(best.notices),
        best_rate_answer(best),
    )


def _kept(bill: Bill) -> tuple[Table, ...]:
    names = (
        say("{code}: {text}", code=utility_name(each.utility), text=each.title) for each in bill.services
    )
    return prose("line", names)


def _table(ranking: Ranking, catalog: Catalog) -> Table:
    present = ranking.present
    options = [each for each in ranking.options if each not in ranking.passed_over]
    utility = present.bill.utility if present.bill else None
    facts = Glossary().facts(present.bill) if present.bill else ""
    heads = [say("This month")]
    if present.yearly:
        is_later = any(each.first_year_cost for each in options)
        heads.append(say("Each later year") if is_later else say("The year"))
    if any(each.change for each in ranking.others):
        heads.append(say("Difference"))
    rows = [Row("heading", (utility_name(utility), *heads), utility, aside=facts)]
    for option in options:
        label = say("{title}, now", title=option.title) if option is present else option.title
        rows.append(Row("line", (label, *_figures(option, present)[: len(heads)])))
    notes = (*_notes(ranking, catalog), *_closed(ranking.closed))
    return Table((*together(rows), *(Row("note", (text,)) for text in notes)))


def _figures(option: Option, present: Option) -> list[Wording]:
    costs = (option.cost, option.year_cost) if present.yearly else (option.cost,)
    change = option.change if option is not present and option.yearly == present.yearly else None
    return [*map(_price, costs), signed_money(change.dollars) if change else ""]


def _price(cost: Decimal | None) -> Wording:
    return say("not priced") if cost is None else money(cost)


def _notes(ranking: Ranking, catalog: Catalog) -> Iterator[Phrase]:
    """Each once, with the codes that it is true of."""
    notes = [(option.code, text) for option in ranking.others for text in _about(option, ranking, catalog)]
    for text in each_once(text for _, text in notes):
        yield say("{code}: {text}", code=all_of(code for code, each in notes if each == text), text=text)


def _about(option: Option, ranking: Ranking, catalog: Catalog) -> Iterator[Phrase]:
    """Without what the answer has already said of it."""
    is_in_answer = option in ranking.possibilities
    if option.only_if and not is_in_answer:
        yield only_if(option.only_if)
    if option.needs:
        inputs = tuple(say(catalog.inputs[name].label) for name in option.needs)
        yield say("Needed for a price: {inputs}.", inputs=inputs)
    if option.missing:
        yield say("Not set: {charges}.", charges=tuple(say(charge.label) for charge in option.missing))
    if option.change and option.yearly != ranking.present.yearly and not is_in_answer:
        yield say("Only this month can be compared: {change}.", change=option.change.in_words("this month"))


def _closed(closed: Sequence[Closed]) -> list[Phrase]:
    """Those that one answer closes share a sentence, and the customer's size is given once."""
    by_answer = [
        say(
            "{code}: {text}",
            code=all_of(each.code for each in closed if each.why.only_if == condition),
            text=say("Open only if {this}.", this=condition),
        )
        for condition in each_once(filter(None, (each.why.only_if for each in closed)))
    ]
    by_size = [each.why for each in closed if not each.why.only_if]
    sentences = [
        *(each.rule for each in by_size),
        *each_once(fact for each in by_size for fact in each.facts),
    ]
    return [*by_answer, *([joined(sentences)] if sentences else [])]


def _assumptions(rankings: Sequence[Ranking]) -> Iterator[Phrase]:
    if assumed := [
        each for ranking in rankings if ranking.eligible or ranking.better for each in ranking.assumed
    ]:
        yield say("This answer holds only if {this}.", this=all_of(assumed))
    if passed_over := [each.title for ranking in rankings for each in ranking.passed_over]:
        yield say(
            "We did not compare {schedules}, because that takes the home's use hour by hour.",
            schedules=all_of(passed_over),
        )
