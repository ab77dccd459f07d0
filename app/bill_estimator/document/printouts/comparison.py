"""A comparison as rows."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from decimal import Decimal

from bill_estimator.analysis.comparison import Comparison, Difference, difference
from bill_estimator.document.answers import more_or_less
from bill_estimator.document.model import (
    Answer,
    Document,
    Row,
    Table,
    amount,
    customer_notices,
    slips,
    together,
    utility_name,
    warnings,
)
from bill_estimator.document.printouts.bill import details, rates_of, sources
from bill_estimator.document.printouts.glossary import Glossary
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import NO_CENTS, money, signed_money
from bill_estimator.phrases import Phrase, Wording, say
from bill_estimator.rating.bill import ServiceBill, line_figures
from bill_estimator.rating.notes import CARRIED_FORWARD, ELIGIBILITY, TYPED_CHARGE, Notice
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Utility

_OF_ONE_SIDE = (TYPED_CHARGE, CARRIED_FORWARD, ELIGIBILITY)


def comparison_document(comparison: Comparison) -> Document:
    bills = [side.bill for side in comparison.sides]
    notes = [*comparison.remarks, *customer_notices(_by_side(comparison)), *sources(bills)]
    blocks = (
        *([_SideBySide(comparison).table()] if len(bills) > 1 else []),
        *small_print(notes, (service for bill in bills for service in bill.services)),
    )
    last, one_date = bills[-1], len({bill.bill_date for bill in bills}) == 1
    return Document(
        comparison.question,
        last.provider,
        details(last) if one_date else (rates_of(last),),
        last.customer,
        blocks,
        slips(comparison.notices),
        comparison_answer(comparison),
    )


def comparison_answer(comparison: Comparison) -> Answer:
    """The largest figure is the difference, where there is just one."""
    first, *others = comparison.sides
    change = difference(first, others[0]) if len(others) == 1 and others[0].slots else None
    figure = more_or_less(change.dollars, money) if change else ""
    warned = tuple(warnings(_by_side(comparison)))
    caption = str(_period(comparison)) if figure else "No difference" if change else "No answer yet"
    return Answer(comparison.sentence, figure, warnings=warned, caption=caption)


def _period(comparison: Comparison) -> Phrase:
    return say("Each month") if comparison.period == "month" else say("This month")


def _by_side(comparison: Comparison) -> Iterator[Notice]:
    """A price or a warning that not every side has says whose it is."""
    for notice in comparison.notices:
        having = [side.title for side in comparison.sides if notice in side.bill.notices]
        if notice.kind in _OF_ONE_SIDE and len(having) < len(comparison.sides):
            (text,) = customer_notices([notice]) or [notice.text]
            yield Notice(notice.kind, say("{side}: {facts}", side=all_of(having), facts=text))
        else:
            yield notice


class _SideBySide:
    """Each side after the first has its amounts and their differences. Two leave room for percentages."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.sides, self.glossary = comparison, comparison.sides, Glossary()

    def table(self) -> Table:
        heads = self._cells([side.title for side in self.sides], lambda _: (say("Difference"), "%"))
        rows = [Row("columns", (_period(self.comparison), *heads), keep=True)]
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
            aside = (say("no difference"), *self.glossary.facts(first))
            yield Row("heading", (name, *self._amounts(subtotals)), first.utility, aside=aside)
            return
        codes = self._cells([service.code if service else "" for service in services], lambda _: ("", ""))
        is_alike = all(service.facts == first.facts for service in filter(None, services))
        aside = self.glossary.facts(first) if is_alike else ()
        yield Row("heading", (utility_name(first.utility), *codes), first.utility, aside=aside)
        for side, service in zip(self.sides, services, strict=True):
            if service and service.facts and not is_alike:
                facts = self.glossary.facts(service)
                yield Row("note", (say("{side}: {facts}", side=side.title, facts=facts),))
        for line in self.comparison.lines(slot):
            meaning = self.glossary.of_charge(line.label, first)
            yield Row("line", (line.label, *self._amounts(line.amounts, no_rate)), aside=meaning)
        yield Row("subtotal", (say("Subtotal"), *self._amounts(subtotals, no_rate)))

    def _totals(self) -> Iterator[Row]:
        """A side that lacks a service has no whole bill, so it is compared again without that service."""
        first, left_out = self.sides[0], self.comparison.left_out
        label = _without(left_out) if left_out else say("Total")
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
        yield Row("sum", (label, *self._cells(shown, lambda at: _change_cells(changes[at]))))
        if len(self.sides) > 2 and any(change and change.percent is not None for change in changes):
            yield Row(
                "line", ("", *self._cells([""] * len(shown), lambda at: _change_cells(changes[at])[::-1]))
            )

    def _amounts(self, amounts: Sequence[Decimal | None], no_rate: Sequence[bool] = ()) -> list[Wording]:
        absent = no_rate or [False] * len(amounts)

        def change(at: int) -> tuple[str, str]:
            return _change_cells(None if absent[at] else _between(amounts[0], amounts[at]))

        shown = [say("no rate") if gone else amount(each) for each, gone in zip(amounts, absent, strict=True)]
        return self._cells(shown, change)

    def _cells(
        self, shown: Sequence[Wording], change: Callable[[int], tuple[Wording, Wording]]
    ) -> list[Wording]:
        cells = [shown[0]]
        for at in range(1, len(shown)):
            cells += [shown[at], *change(at)[: 2 if len(shown) == 2 else 1]]
        return cells


def _between(before: Decimal | None, after: Decimal | None) -> Difference | None:
    """None where the two agree, so that the lines that differ stand out."""
    return None if before is None or after is None or before == after else Difference(before, after)


def _change_cells(change: Difference | None) -> tuple[str, str]:
    if change is None:
        return "", ""
    is_gone = not change.after  # a line that one side lacks has not become 100% cheaper
    percent = "" if change.percent is None or is_gone else f"{change.percent:+,f}%".replace("-", "−")
    return signed_money(change.dollars), percent


def _without(utilities: Sequence[Utility]) -> Phrase:
    return say("Without {utilities}", utilities=all_of(map(say, utilities)))


def _same(one: ServiceBill, other: ServiceBill) -> bool:
    return (one.code, one.facts, line_figures(one.lines)) == (
        other.code,
        other.facts,
        line_figures(other.lines),
    )
