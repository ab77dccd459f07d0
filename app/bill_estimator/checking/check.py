"""Checking an export of real bills against the rates."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import localcontext
from functools import partial

from bill_estimator.checking.causes import with_causes
from bill_estimator.checking.export.headings import ACCOUNT, NEEDED, Headings
from bill_estimator.checking.export.rows import RowReader
from bill_estimator.checking.export.tables import Export
from bill_estimator.checking.implied.charges import implied_charges
from bill_estimator.checking.model import Billed, Checked, DifferingBill, Group, Implied, NotRated
from bill_estimator.checking.repricing import Names
from bill_estimator.checking.variations import waiving_codes
from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.estimate import Service
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.job import without_collecting
from bill_estimator.usage.roles import UNUSED

_RATING_SHARE = 0.8  # of the work


def lacking(roles: Mapping[int, str]) -> list[str]:
    """The roles that some column must still be given."""
    return [role for role in NEEDED if role not in roles.values()]


def check_export(
    export: Export,
    roles: Mapping[int, str],
    rates: Rates,
    provider: str,
    progress: Callable[[float], None] = lambda share: None,
) -> Checked:
    """`progress` may raise `Cancelled`."""
    if needed := lacking(roles):
        labels = Headings(rates, provider).labels
        raise Refused(
            f"No column was found for the {' or the '.join(labels[role].lower() for role in needed)}."
        )
    columns = {role: at for at, role in sorted(roles.items()) if role != UNUSED}
    reader, found = RowReader(export, columns, rates, provider), _Findings(rates.catalog)
    by_month: dict[date, list[Billed]] = defaultdict(list)
    with localcontext(EXACT), without_collecting():
        for row in reader.read(lambda share: progress(share * _RATING_SHARE)):
            if isinstance(row, NotRated):
                found.not_rated.append(row)
            else:
                by_month[row.rated_service.pricer.month].append(row)
        for done, (month, bills) in enumerate(sorted(by_month.items())):
            pause = partial(progress, _RATING_SHARE + (1 - _RATING_SHARE) * done / len(by_month))
            found.add(month, _with_partners(bills, columns[ACCOUNT]) if ACCOUNT in columns else bills, pause)
    if not by_month and not found.not_rated:
        raise Refused("It has no rows of bills.")
    tabs = {table.name: at for at, table in enumerate(export.tables)}
    return Checked(
        provider,
        columns,
        export.header,
        tuple(found.agreeing),
        tuple(sorted(found.groups, key=lambda each: (-len(each.differences), -abs(each.amount), each.code))),
        tuple(sorted(found.not_rated, key=lambda each: (tabs[each.source.tab], each.source.line))),
        tuple(found.implied),
        (*export.remarks, *reader.remarks(), *_doubts(found.groups, rates)),
        tuple(tabs),
        tuple(sorted(by_month)),
    )


def _doubts(groups: Sequence[Group], rates: Rates) -> Iterator[str]:
    """About the rates themselves, since a difference can lie on either side."""
    pricers = {each.billed.rated_service.pricer for group in groups for each in group.differences}
    past = {
        (edition.book.title, edition.confirmed_through)
        for pricer in pricers
        if pricer.day > (edition := pricer.schedule.edition).confirmed_through
    }
    for title, day in sorted(past):
        yield f"{title} is confirmed only through {long_date(day)}, and some bills that differ are later."
    if rates.caution:
        yield str(rates.caution)


class _Findings:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self.agreeing: list[Billed] = []
        self.groups: list[Group] = []
        self.not_rated: list[NotRated] = []
        self.implied: list[Implied] = []

    def add(self, month: date, bills: Sequence[Billed], pause: Callable[[], object]) -> None:
        differences, reasons = [], dict[Names, str]()
        for bill in bills:
            if (total := bill.rated_service.total) is None:
                if (missing := bill.rated_service.missing) not in reasons:
                    reasons[missing] = self._not_set(missing, month)
                self.not_rated.append(NotRated(bill.source, reasons[missing], bill))
            elif total == bill.amount:
                self.agreeing.append(bill)
            else:
                differences.append(DifferingBill(bill, total))
        implied = implied_charges(bills, pause) if differences or reasons else []
        self.implied += sorted(implied, key=lambda each: (len(each.charges) > 1, -len(each.bills)))
        by_code: dict[str, list[DifferingBill]] = defaultdict(list)
        for each in with_causes(differences, implied, pause):
            by_code[each.billed.rated_service.pricer.schedule.code].append(each)
        self.groups += (Group(code, month, tuple(each)) for code, each in by_code.items())

    def _not_set(self, names: Names, month: date) -> str:
        labels = [self._catalog.charges[name].label for name in dict.fromkeys(names)]
        listed = f"{', '.join(labels[:-1])} and {labels[-1]} are" if len(labels) > 1 else f"{labels[0]} is"
        return f"{listed} not set for {month_and_year(month)}."


def _with_partners(bills: Sequence[Billed], account: int) -> Sequence[Billed]:
    """A service's charge can be waived by another service of the same account, on a row of its own."""
    waived_by = {
        pricer: waiving_codes(pricer.schedule) for pricer in {bill.rated_service.pricer for bill in bills}
    }
    if not (codes := frozenset().union(*waived_by.values())):
        return bills
    services: dict[str, list[Service]] = defaultdict(list)
    for bill in bills:
        if (code := bill.rated_service.pricer.schedule.code) in codes and bill.source.cells[account]:
            services[bill.source.cells[account]].append(Service(code, bill.rated_service.inputs))

    def partnered() -> Iterator[Billed]:
        for bill in bills:
            pricer, others = bill.rated_service.pricer, services.get(bill.source.cells[account])
            if others and (partners := tuple(each for each in others if each.code in waived_by[pricer])):
                beside = pricer.changed(beside=frozenset(each.code for each in partners))
                yield Billed(bill.source, beside.rate(bill.rated_service.inputs), bill.amount, partners)
            else:
                yield bill

    return list(partnered())
