"""A check of real bills as rows, for the office. Rows go by their lines, and no account is named."""

from collections.abc import Iterator, Sequence
from datetime import date

from bill_estimator.checking.causes import charges_name, implied_unit
from bill_estimator.checking.model import (
    Billed,
    Cause,
    Checked,
    DifferingBill,
    Dollars,
    Group,
    Implied,
    NotRated,
    places,
)
from bill_estimator.document.model import Answer, Block, Document, Row, Table, prose, together
from bill_estimator.figures import added, measure, money, signed_money
from bill_estimator.phrases import Phrase, month_and_year, verbatim
from bill_estimator.rating.estimate import Customer
from bill_estimator.tables.messages import counted, some
from bill_estimator.tariff.catalog import Catalog

_MOST_SHOWN = 10  # rows of one group
_MOST_GROUPS = 200
_MOST_CAUSES = 3
_MOST_REASONS = 40
NO_CAUSE = "no cause found"

# By a cause's kind: its name, and what to do about it.
_WHAT_TO_DO = {
    "charge": (
        "Another supply or current charge",
        "Compare it with the office's own figure for the month. If the bills are right, store it under "
        "Rates. If not, correct the billing system.",
    ),
    "sheet": (
        "One code's price for each unit",
        "Compare that code's prices in the billing system with its rate sheet, and correct the one that "
        "is not as in the ordinance. If both are, the billing system gives this code a current charge of "
        "its own.",
    ),
    "constant": ("A fixed amount", "Look on the accounts for a fee or a credit that the amount includes."),
    "tax": ("Sales tax", "See whether the accounts should pay tax, or add a column that says which do."),
    "choice": ("Another tap size or option", "Compare what the account has on record with what was billed."),
    "terms": (
        "Something that the row does not show",
        "See whether the account has it on record. If so, add it to the export as a column.",
    ),
    "location": ("Another location", "See which area the address is in, and correct the account's code."),
    "earlier_rates": (
        "The earlier rates",
        "The billing system seems to be on the rates from before the change. Have the new ones entered "
        "there, and decide whether to bill these again.",
    ),
    "rounding": ("A cent of rounding", "Nothing needs doing. The billing system rounds in another way."),
    "": (
        "No cause found",
        "Open the largest as estimates, and compare them line by line with the bills. Look for an "
        "adjustment, a past balance or a part month.",
    ),
}
REPEATED_ADVICE = "See whether the customer was billed twice, or the export only lists the bill twice."


def check_document(checked: Checked, catalog: Catalog) -> Document:
    blocks: list[Block] = []
    if checked.groups:
        blocks += [Table(tuple(_what_to_do(checked.differences))), Table(tuple(_differences(checked.groups)))]
    if checked.repeated:
        blocks.append(Table(tuple(_repeated(checked.repeated))))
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
        answer=Answer(sentence(checked), under=tuple(in_dollars(checked))),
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


def in_dollars(checked: Checked) -> Iterator[str]:
    if checked.groups:
        over, under = checked.dollars
        yield f"Those that differ were billed {money(over)} over the rates and {money(under)} under."
    if count := len(checked.repeated):
        extra = added(bill.amount for same in checked.repeated for bill in same[1:])
        are = "is" if count == 1 else "are"
        yield f"{counted(count, 'bill')} {are} listed more than once, which adds {money(extra)}."


def what_to_do(cause: Cause | None) -> str:
    return _WHAT_TO_DO[_kind(cause)][1]


def _kind(cause: Cause | None) -> str:
    return "" if not cause else "sheet" if cause.on_sheet else cause.kind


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
    if catalog.charges[implied.charges[0]].when_unset == "sheet_rate":
        yield f"It would price every code that pays it, and these bills are of {some(implied.codes)}."
    if implied.would_break:
        yield would_break(implied, catalog)


def would_break(implied: Implied, catalog: Catalog) -> str:
    bills = f"{counted(implied.would_break, 'bill')} that now agree{'s' * (implied.would_break == 1)}"
    return f"Storing {implied_name(implied, catalog)} would break {bills} to the cent."


def _what_to_do(differences: Sequence[DifferingBill]) -> Iterator[Row]:
    """The causes with the most dollars first."""
    by_kind: dict[str, list[DifferingBill]] = {}
    for each in differences:
        by_kind.setdefault(_kind(each.cause), []).append(each)
    dollars = {kind: Dollars.of(each) for kind, each in by_kind.items()}
    yield Row("columns", ("Causes, and what to do", "Rows", "Billed over", "Billed under"), keep=True)
    for kind in sorted(by_kind, key=lambda kind: -sum(dollars[kind])):
        name, advice = _WHAT_TO_DO[kind]
        line = Row("line", (name, f"{len(by_kind[kind]):,}", *map(money, dollars[kind])))
        yield from together([line, Row("note", (advice,))])


def _repeated(repeated: Sequence[Sequence[Billed]]) -> Iterator[Row]:
    yield Row("columns", ("Bills listed more than once", "Billed"), keep=True)
    yield Row("note", (REPEATED_ADVICE,), keep=True)
    for same in repeated[:_MOST_REASONS]:
        yield Row(
            "line", (f"{places([bill.source for bill in same])}: {same[0].code}", money(same[0].amount))
        )
    if len(repeated) > _MOST_REASONS:
        yield Row("note", (f"{len(repeated) - _MOST_REASONS:,} more are left out. The CSV has them all.",))


def _differences(groups: Sequence[Group]) -> Iterator[Row]:
    yield Row("columns", ("Differences", "Billed", "Estimated", "Difference"), keep=True)
    for group in groups[:_MOST_GROUPS]:
        count, shown = len(group.differences), group.differences[:_MOST_SHOWN]
        title = f"{group.code}, {month_and_year(group.month)}: {counted(count, 'row')}"
        utility = shown[0].billed.rated_service.pricer.schedule.utility
        yield Row(
            "heading",
            (title, "", "", signed_money(group.dollars.over - group.dollars.under)),
            utility,
            keep=True,
        )
        if count > len(shown):
            yield Row("note", (f"{causes_text(group)}. These are the {len(shown)} largest.",), keep=True)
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
