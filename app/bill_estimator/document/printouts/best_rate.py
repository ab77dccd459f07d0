"""One service's schedules as rows, cheapest first, and then those that are closed to it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from bill_estimator.analysis.best_rate.options import Option, Ranking, only_if
from bill_estimator.analysis.comparison import Difference
from bill_estimator.document.model import Row, Table, customer_notices, together, utility_name
from bill_estimator.figures import money, signed_money
from bill_estimator.phrases import Phrase, Wording, say
from bill_estimator.rating.notes import Notice
from bill_estimator.tariff.catalog import Catalog


def ranking_table(ranking: Ranking, catalog: Catalog, shown: Sequence[Notice]) -> Table:
    """`shown` are the notices at the foot of the printout, which an option need not repeat."""
    present = ranking.present
    utility = present.bill.utility if present.bill else None
    periods = (say("This month"), say("The year")) if present.yearly else (say("This month"),)
    changes = (say("Difference"), "%") if any(each.change for each in ranking.others) else ()
    rows = [Row("heading", (utility_name(utility), *periods, *changes), utility)]
    for option in ranking.options:
        label = say("{title}, now", title=option.title) if option is present else option.title
        rows.append(Row("line", (label, *_figures(option, present)[: len(periods) + len(changes)])))
        rows += [Row("note", (note,)) for note in _notes(option, ranking, catalog, shown)]
    if ranking.closed:
        rows.append(Row("heading", (say("Not open to this customer"),)))
        rows += [Row("note", (each.reason,)) for each in ranking.closed]
    return Table(tuple(together(rows)))


def between(before: Decimal | None, after: Decimal | None) -> Difference | None:
    """None where the two agree, so that the lines that differ stand out."""
    return None if before is None or after is None or before == after else Difference(before, after)


def change_cells(change: Difference | None) -> tuple[str, str]:
    if change is None:
        return "", ""
    is_gone = not change.after  # a line that one side lacks has not become 100% cheaper
    percent = "" if change.percent is None or is_gone else f"{change.percent:+,f}%".replace("-", "−")
    return signed_money(change.dollars), percent


def _figures(option: Option, present: Option) -> list[Wording]:
    costs = (option.cost, option.year_cost) if present.yearly else (option.cost,)
    is_like = option is not present and option.yearly == present.yearly
    return [
        *(say("not priced") if cost is None else money(cost) for cost in costs),
        *change_cells(option.change if is_like else None),
    ]


def _notes(option: Option, ranking: Ranking, catalog: Catalog, shown: Sequence[Notice]) -> Iterator[Phrase]:
    if option is ranking.present and ranking.must_leave:
        yield say("The customer cannot stay on this schedule.")
    if option.only_if:
        yield only_if(option.only_if)
    if option.needs:
        yield say(
            "To price it, we need: {inputs}.",
            inputs=tuple(say(catalog.inputs[name].label) for name in option.needs),
        )
    if option.missing:
        yield say("Not set: {charges}.", charges=tuple(say(charge.label) for charge in option.missing))
    if option.change and option.yearly != ranking.present.yearly:
        yield say("Only this month can be compared: {change}.", change=option.change.in_words("this month"))
    own = [notice for notice in option.notices if notice not in shown]
    yield from customer_notices(
        each for each in own if option is not ranking.present or each.kind != "typed_charge"
    )
