"""A comparison as rows."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal

from bill_estimator.analysis.best_rate import BestRates, Option, Ranking
from bill_estimator.analysis.comparison import Comparison, Difference, difference
from bill_estimator.document.bill_printout import details, rates_of, sources
from bill_estimator.document.model import (
    Document,
    Row,
    Table,
    amount,
    customer_notices,
    prose,
    slips,
    together,
    utility_name,
)
from bill_estimator.figures import NO_CENTS, money, signed_money
from bill_estimator.phrases import Phrase, Wording, joined, say
from bill_estimator.rating.bill import ServiceBill, line_figures
from bill_estimator.tariff.catalog import Catalog


def comparison_document(comparison: Comparison, rankings: Sequence[Table] = ()) -> Document:
    bills = [side.bill for side in comparison.sides]
    blocks = (
        *prose("lead", [comparison.sentence]),
        *prose("notice", comparison.remarks),
        *rankings,
        *([_SideBySide(comparison).table()] if len(bills) > 1 else []),
        *prose("notice", [*customer_notices(comparison.notices), *sources(bills)]),
    )
    one_date = len({bill.bill_date for bill in bills}) == 1
    lines = details(bills[-1]) if one_date else (rates_of(bills[-1]),)
    return Document(
        comparison.question, bills[-1].provider, lines, bills[-1].customer, blocks, slips(comparison.notices)
    )


def best_rate_document(best: BestRates, catalog: Catalog) -> Document:
    return comparison_document(best.comparison, [_ranking(each, catalog) for each in best.rankings])


class _SideBySide:
    """Each side after the first has its amounts and their differences. Two leave room for percentages."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.sides = comparison, comparison.sides

    def table(self) -> Table:
        heads = self._cells([side.title for side in self.sides], lambda _: (say("Difference"), "%"))
        rows = [Row("columns", (say("Each month"), *heads), keep=True)]
        for slot in self.comparison.slots:
            rows += together(list(self._service(slot)))
        if items := self.comparison.other_items():
            rows.append(Row("heading", (utility_name(None),), keep=True))
            rows += [Row("line", (item.label, *self._amounts(item.amounts))) for item in items]
        rows[-1:] = together([rows[-1], *self._totals()])
        return Table(tuple(rows))

    def _service(self, slot: Hashable) -> Iterator[Row]:
        services = [side.services.get(slot) for side in self.sides]
        first = next(filter(None, services))
        no_rate = [slot in side.no_rate for side in self.sides]
        subtotals = [service.subtotal if service else NO_CENTS for service in services]
        if all(service and _same(service, first) for service in services):  # so that what differs is in view
            name = say("{name} ({code})", name=utility_name(first.utility), code=first.code)
            yield Row("heading", (name, *self._amounts(subtotals)), first.utility)
            yield Row("note", (joined([say("No difference."), *self._assumed(services)]),))
            return
        codes = self._cells([service.code if service else "" for service in services], lambda _: ("", ""))
        yield Row("heading", (utility_name(first.utility), *codes), first.utility)
        yield from (Row("note", (text,)) for text in self._assumed(services))
        for line in self.comparison.lines(slot):
            yield Row("line", (line.label, *self._amounts(line.amounts, no_rate)))
        yield Row("subtotal", (say("Subtotal"), *self._amounts(subtotals, no_rate)))

    def _assumed(self, services: Sequence[ServiceBill | None]) -> list[Phrase]:
        """Once where the sides agree, and else for each."""
        facts = [
            (side, each.facts) for side, each in zip(self.sides, services, strict=True) if each and each.facts
        ]
        if all(own == facts[0][1] for _, own in facts):
            return [say("Assumed: {facts}", facts=own) for _, own in facts[:1]]
        return [say("{side}: {facts}", side=side.title, facts=own) for side, own in facts]

    def _totals(self) -> Iterator[Row]:
        """A side that lacks a service has no whole bill, so it is compared again without that service."""
        first, bills = self.sides[0], [side.bill for side in self.sides]
        yield from self._sums(
            say("Estimated monthly bill"),
            [bill.total for bill in bills],
            [bool(side.no_rate) for side in self.sides],
        )
        for side in self.sides:
            if side.no_rate and side.slots and (change := difference(first, side)):
                lacking = dict.fromkeys(
                    first.services[slot].utility for slot in first.slots if slot in side.no_rate
                )
                label = say("Without {utilities}", utilities=tuple(map(say, lacking)))
                totals = [change.before, *(change.after if each is side else None for each in self.sides[1:])]
                yield from self._sums(label, totals, [total is None for total in totals])
        if split := self.comparison.split:
            yield Row("line", (say("Of the difference: rates"), signed_money(split.rates), ""))
            yield Row(
                "line",
                (
                    say("Of the difference: supply costs and other current charges"),
                    signed_money(split.current_charges),
                    "",
                ),
            )
            yield Row("line", (say("Of the difference: usage"), signed_money(split.usage), ""))

    def _sums(self, label: Phrase, totals: Sequence[Decimal | None], absent: Sequence[bool]) -> Iterator[Row]:
        shown = ["—" if gone else amount(total) for total, gone in zip(totals, absent, strict=True)]
        changes = [
            None if gone else _between(totals[0], total) for total, gone in zip(totals, absent, strict=True)
        ]
        yield Row("sum", (label, *self._cells(shown, lambda at: _change(changes[at]))))
        if len(self.sides) > 2 and any(changes):
            yield Row("line", ("", *self._cells([""] * len(shown), lambda at: _change(changes[at])[::-1])))

    def _amounts(self, amounts: Sequence[Decimal | None], no_rate: Sequence[bool] = ()) -> list[Wording]:
        absent = no_rate or [False] * len(amounts)

        def change(at: int) -> tuple[str, str]:
            return _change(None if absent[at] else _between(amounts[0], amounts[at]))

        shown = [say("no rate") if gone else amount(each) for each, gone in zip(amounts, absent, strict=True)]
        return self._cells(shown, change)

    def _cells(
        self, shown: Sequence[Wording], change: Callable[[int], tuple[Wording, Wording]]
    ) -> list[Wording]:
        cells = [shown[0]]
        for at in range(1, len(shown)):
            cells += [shown[at], *change(at)[: 2 if len(shown) == 2 else 1]]
        return cells


def _same(one: ServiceBill, other: ServiceBill) -> bool:
    return (one.code, one.facts, line_figures(one.lines)) == (
        other.code,
        other.facts,
        line_figures(other.lines),
    )


def _between(before: Decimal | None, after: Decimal | None) -> Difference | None:
    """None where the two agree, so that the lines that differ stand out."""
    return None if before is None or after is None or before == after else Difference(before, after)


def _change(change: Difference | None) -> tuple[str, str]:
    if change is None:
        return "", ""
    percent = "" if change.percent is None else f"{change.percent:+,f}%".replace("-", "−")
    return signed_money(change.dollars), percent


def _ranking(ranking: Ranking, catalog: Catalog) -> Table:
    utility = ranking.present.bill.utility if ranking.present.bill else None
    rows = [Row("heading", (utility_name(utility), say("A month"), say("Difference"), "%"), utility)]
    for option in ranking.options:
        cost, change = option.cost, _change(_between(ranking.present.cost, option.cost))
        label = say("{title}, now", title=option.title) if option is ranking.present else option.title
        rows.append(Row("line", (label, say("not priced") if cost is None else money(cost), *change)))
        rows += [Row("note", (note,)) for note in _notes(option, ranking, catalog)]
    if ranking.ruled_out:
        rows.append(Row("note", (say("Not open to this customer: {codes}.", codes=ranking.ruled_out),)))
    return Table(tuple(together(rows)))


def _notes(option: Option, ranking: Ranking, catalog: Catalog) -> Iterator[Phrase]:
    if option is ranking.present and not ranking.eligible:
        yield say("The customer is outside this schedule's range.")
    if option.condition:
        yield say(option.condition)
    if option.needs:
        yield say("Needs: {inputs}.", inputs=tuple(say(catalog.inputs[name].label) for name in option.needs))
    if option.missing:
        yield say("Not set: {charges}.", charges=tuple(say(charge.label) for charge in option.missing))
