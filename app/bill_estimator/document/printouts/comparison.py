"""A comparison as rows."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from bill_estimator.analysis.best_rate.advice import BestRates
from bill_estimator.analysis.comparison import Comparison, difference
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
    warnings,
)
from bill_estimator.document.printouts.best_rate import between, change_cells, ranking_table
from bill_estimator.document.printouts.bill import details, rates_of, sources
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import NO_CENTS, signed_money
from bill_estimator.phrases import Phrase, Wording, joined, say
from bill_estimator.rating.bill import ServiceBill, line_figures
from bill_estimator.rating.notes import ELIGIBILITY, Notice
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Catalog, Utility

_OF_ONE_SIDE = ("typed_charge", "charge_carried_forward", ELIGIBILITY)


def comparison_document(comparison: Comparison, rankings: Sequence[Table] = ()) -> Document:
    return _document(comparison, rankings, warnings(_by_side(comparison)))


def best_rate_document(best: BestRates, catalog: Catalog) -> Document:
    """Its headline has the warnings. It gives the terms of any schedule worth moving to."""
    shown = best.comparison.notices
    tables = [ranking_table(each, catalog, shown) for each in best.rankings if each.others or each.closed]
    tempting = [
        option.bill
        for ranking in best.rankings
        for option in ranking.others
        if option.bill and (option.is_cheaper or ranking.must_leave)
    ]
    document = _document(best.comparison, tables, [], tempting, say("This month"))
    return replace(document, slips=slips(best.notices))


def _document(
    comparison: Comparison,
    rankings: Sequence[Table],
    warned: Sequence[Phrase],
    options: Sequence[ServiceBill] = (),
    period: Phrase | None = None,
) -> Document:
    bills = [side.bill for side in comparison.sides]
    services = [*(service for bill in bills for service in bill.services), *options]
    blocks = (
        *prose("lead", [comparison.sentence]),
        *prose("warning", warned),
        *prose("notice", comparison.remarks),
        *rankings,
        *([_SideBySide(comparison).table(period or say("Each month"))] if len(bills) > 1 else []),
        *small_print([*customer_notices(_by_side(comparison)), *sources(bills)], services),
    )
    one_date = len({bill.bill_date for bill in bills}) == 1
    lines = details(bills[-1]) if one_date else (rates_of(bills[-1]),)
    last = bills[-1]
    return Document(
        comparison.question, last.provider, lines, last.customer, blocks, slips(comparison.notices)
    )


def _by_side(comparison: Comparison) -> Iterator[Notice]:
    """A price or a warning that not every side has says whose it is."""
    for notice in comparison.notices:
        having = [side.title for side in comparison.sides if notice in side.bill.notices]
        if notice.kind in _OF_ONE_SIDE and len(having) < len(comparison.sides):
            yield Notice(notice.kind, say("{side}: {facts}", side=all_of(having), facts=notice.text))
        else:
            yield notice


class _SideBySide:
    """Each side after the first has its amounts and their differences. Two leave room for percentages."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.sides = comparison, comparison.sides

    def table(self, period: Phrase) -> Table:
        heads = self._cells([side.title for side in self.sides], lambda _: (say("Difference"), "%"))
        rows = [Row("columns", (period, *heads), keep=True)]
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
        first, left_out = self.sides[0], self.comparison.left_out
        label = _without(left_out) if left_out else say("Estimated monthly bill")
        whole = {at: side.bill.total for at, side in enumerate(self.sides) if not side.no_rate}
        yield from self._sums(label, whole)
        for at, side in enumerate(self.sides):
            if side.no_rate and side.slots and (change := difference(first, side)):
                lacking = [first.services[slot].utility for slot in first.slots if slot in side.no_rate]
                totals = {0: change.before, at: change.after}
                yield from self._sums(_without(lacking), dict.fromkeys(totals) if change.partial else totals)
        yield from self._split()

    def _split(self) -> Iterator[Row]:
        labels = {
            "rates": say("Of the difference: rates"),
            "current_charges": say("Of the difference: supply costs and other current charges"),
            "usage": say("Of the difference: usage"),
        }
        for cause, part in self.comparison.split.parts if self.comparison.split else ():
            shown = say("assumed none") if cause in self.comparison.assumed else signed_money(part)
            yield Row("line", (labels[cause], shown, ""))

    def _sums(self, label: Phrase, totals: Mapping[int, Decimal | None]) -> Iterator[Row]:
        """`totals` are by side. A difference can be known where the totals are not."""
        shown = [amount(totals[at]) if at in totals else "—" for at in range(len(self.sides))]
        found = [
            difference(self.sides[0], side) if at in totals else None for at, side in enumerate(self.sides)
        ]
        changes = [change if change and change.dollars else None for change in found]
        yield Row("sum", (label, *self._cells(shown, lambda at: change_cells(changes[at]))))
        if len(self.sides) > 2 and any(change and change.percent is not None for change in changes):
            yield Row(
                "line", ("", *self._cells([""] * len(shown), lambda at: change_cells(changes[at])[::-1]))
            )

    def _amounts(self, amounts: Sequence[Decimal | None], no_rate: Sequence[bool] = ()) -> list[Wording]:
        absent = no_rate or [False] * len(amounts)

        def change(at: int) -> tuple[str, str]:
            return change_cells(None if absent[at] else between(amounts[0], amounts[at]))

        shown = [say("no rate") if gone else amount(each) for each, gone in zip(amounts, absent, strict=True)]
        return self._cells(shown, change)

    def _cells(
        self, shown: Sequence[Wording], change: Callable[[int], tuple[Wording, Wording]]
    ) -> list[Wording]:
        cells = [shown[0]]
        for at in range(1, len(shown)):
            cells += [shown[at], *change(at)[: 2 if len(shown) == 2 else 1]]
        return cells


def _without(utilities: Sequence[Utility]) -> Phrase:
    return say("Without {utilities}", utilities=all_of(map(say, utilities)))


def _same(one: ServiceBill, other: ServiceBill) -> bool:
    return (one.code, one.facts, line_figures(one.lines)) == (
        other.code,
        other.facts,
        line_figures(other.lines),
    )
