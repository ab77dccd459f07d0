"""A check of real bills as rows, for the office. Rows go by their lines, and no account is named."""

from collections.abc import Iterator, Sequence
from datetime import date

from bill_estimator.checking.causes import charges_name, implied_unit
from bill_estimator.checking.model import Cause, Checked, Group, Implied, NotRated, places
from bill_estimator.document.model import Block, Document, Row, Table, prose, together
from bill_estimator.figures import measure, money, signed_money
from bill_estimator.phrases import Phrase, month_and_year, verbatim
from bill_estimator.rating.estimate import Customer
from bill_estimator.tariff.catalog import Catalog

_MOST_SHOWN = 10  # rows of one group
_MOST_GROUPS = 200
_MOST_CAUSES = 3
_MOST_REASONS = 40
NO_CAUSE = "no cause found"


def check_document(checked: Checked, catalog: Catalog) -> Document:
    blocks: list[Block] = [*prose("lead", [sentence(checked)])]
    if checked.groups:
        blocks.append(Table(tuple(_differences(checked.groups))))
    if checked.implied:
        blocks.append(Table(tuple(_charges(checked.implied, catalog))))
    if checked.not_rated:
        blocks.append(Table(tuple(_not_rated(checked.not_rated))))
    blocks += prose("notice", checked.remarks)
    rates = verbatim(f"Rates: {catalog.providers[checked.provider].name}")
    return Document(
        verbatim("Check against real bills"),
        checked.provider,
        (*_span(checked.months), rates),
        Customer(),
        tuple(blocks),
    )


def _span(months: Sequence[date]) -> list[Phrase]:
    ends = dict.fromkeys(str(month_and_year(month)) for month in (*months[:1], *months[-1:]))
    return [verbatim(f"Bills of {' to '.join(ends)}")] if ends else []


def sentence(checked: Checked) -> str:
    agree, differ, not_rated = len(checked.agreeing), checked.differing, len(checked.not_rated)
    rest = [f"{differ:,} differ{'s' * (differ == 1)}"] if differ else []
    rest += [f"{not_rated:,} could not be rated"] if not_rated else []
    first = f"{agree:,} of {checked.rows:,} agree{'s' * (agree == 1)} to the cent."
    return f"{first} {' and '.join(rest)}." if rest else first


def rows_counted(count: int) -> str:
    return f"{count:,} row{'s' * (count != 1)}"


def cause_text(cause: Cause | None) -> str:
    text = cause.in_english if cause else NO_CAUSE
    return text[0].upper() + text[1:]


def causes_text(group: Group) -> str:
    """`Sales tax of 7% (12); Tap size 1″ (2)`."""
    causes = group.causes
    if len(causes) == 1:
        return cause_text(causes[0][0])
    told = [f"{cause_text(cause)} ({count:,})" for cause, count in causes[:_MOST_CAUSES]]
    others = sum(count for _, count in causes[_MOST_CAUSES:])
    return "; ".join(told + [f"others ({others:,})"] * bool(others))


def by_reason(not_rated: Sequence[NotRated]) -> list[tuple[str, list[NotRated]]]:
    """The commonest first."""
    found: dict[str, list[NotRated]] = {}
    for each in not_rated:
        found.setdefault(each.reason, []).append(each)
    return sorted(found.items(), key=lambda each: -len(each[1]))


def implied_name(implied: Implied, catalog: Catalog) -> str:
    return str(charges_name(catalog, implied.charges, implied.times))


def implied_values(implied: Implied, catalog: Catalog) -> tuple[str, str]:
    """What the bills imply, and what is in force."""
    unit = implied_unit(catalog, implied)
    in_force = "not set" if implied.in_force is None else str(measure(implied.in_force, unit))
    return str(measure(implied.value, unit)), in_force


def implied_cautions(implied: Implied, catalog: Catalog) -> Iterator[str]:
    if len(implied.charges) > 1:
        yield "The bills show only their sum. Once all but one are entered, the last is worked out."
    if not implied.confirmed:
        yield "It rests on bills of one size, and some figure fits any amount. Make sure of it elsewhere."
    if implied.resting_on:
        yield f"It takes what is stored for {charges_name(catalog, implied.resting_on)} to be right."


def _differences(groups: Sequence[Group]) -> Iterator[Row]:
    yield Row("columns", ("Differences", "Billed", "Estimated", "Difference"), keep=True)
    for group in groups[:_MOST_GROUPS]:
        count, shown = len(group.differences), group.differences[:_MOST_SHOWN]
        title = f"{group.code}, {month_and_year(group.month)}: {rows_counted(count)}"
        utility = shown[0].billed.rated_service.pricer.schedule.utility
        yield Row("heading", (title, "", "", signed_money(group.amount)), utility, keep=True)
        if count > len(shown):
            yield Row("note", (f"{causes_text(group)}. These are the first {len(shown)} rows.",), keep=True)
        for each in shown:
            label = f"{each.billed.source.place}: {each.cause.text if each.cause else NO_CAUSE}"
            yield Row(
                "line", (label, money(each.billed.amount), money(each.estimated), signed_money(each.amount))
            )
    if len(groups) > _MOST_GROUPS:
        yield Row(
            "note", (f"{len(groups) - _MOST_GROUPS:,} smaller groups are left out. The CSV has every row.",)
        )


def _charges(implied: Sequence[Implied], catalog: Catalog) -> Iterator[Row]:
    yield Row("columns", ("Charges from the bills", "Bills imply", "Rows"), keep=True)
    for each in implied:
        value, in_force = implied_values(each, catalog)
        name = f"{implied_name(each, catalog)}, {month_and_year(each.month)}"
        notes = [] if each.in_force is None else [f"The estimates used {in_force}."]
        notes += implied_cautions(each, catalog)
        line = Row("line", (name, value, f"{len(each.bills):,} of {each.out_of:,}"))
        yield from together([line, *([Row("note", (" ".join(notes),))] if notes else [])])


def _not_rated(not_rated: Sequence[NotRated]) -> Iterator[Row]:
    yield Row("columns", ("Not rated", "Rows"), keep=True)
    reasons = by_reason(not_rated)
    for reason, rows in reasons[:_MOST_REASONS]:
        where = places([each.source for each in rows])
        yield from together([Row("line", (reason, f"{len(rows):,}")), Row("note", (where,))])
    if len(reasons) > _MOST_REASONS:
        yield Row(
            "note", (f"{len(reasons) - _MOST_REASONS:,} more reasons are left out. The CSV has them all.",)
        )
