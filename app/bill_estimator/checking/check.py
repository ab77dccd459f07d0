"""Checking an export of real bills against the rates."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import localcontext
from functools import partial

from bill_estimator.checking.causes import charges_name, implied_unit, with_causes
from bill_estimator.checking.export.answers import Answers
from bill_estimator.checking.export.roles import ACCOUNT, METER
from bill_estimator.checking.export.rows import WHOLE_MONTH, RowReader
from bill_estimator.checking.export.shapes import ServiceRows
from bill_estimator.checking.implied.charges import implied_charges
from bill_estimator.checking.implied.offers import Withheld, offers
from bill_estimator.checking.model import Billed, Checked, DifferingBill, Group, Implied, NotRated
from bill_estimator.checking.repricing import Names
from bill_estimator.checking.variations import waiving_codes
from bill_estimator.errors import Refused
from bill_estimator.figures import measure
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.estimate import Service
from bill_estimator.tables.messages import some
from bill_estimator.tables.progress import without_collecting
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.rates import Rates

_RATING_SHARE = 0.8  # of the work
NO_RULE_FOR_PART_MONTHS = (
    f"It is a part month (under {WHOLE_MONTH[0]} days or over {WHOLE_MONTH[-1]}) and does not agree "
    "as a whole one. The office's rule for part months is not set under Rates."
)


def check_export(
    rows: ServiceRows,
    answers: Answers,
    rates: Rates,
    provider: str,
    progress: Callable[[float], None] = lambda share: None,
) -> Checked:
    """`progress` may raise `Cancelled`."""
    columns = rows.columns
    reader, found = RowReader(rows, answers, rates, provider), _Findings(rates.catalog, provider)
    by_month: dict[date, list[Billed]] = defaultdict(list)
    with localcontext(EXACT), without_collecting():
        for row in reader.read(lambda share: progress(share * _RATING_SHARE)):
            if isinstance(row, NotRated):
                found.not_rated.append(row)
            else:
                by_month[row.rated_service.pricer.month].append(row)
        repeated = [same for bills in by_month.values() for same in _repeated(bills, columns)]
        for done, (month, bills) in enumerate(sorted(by_month.items())):
            pause = partial(progress, _RATING_SHARE + (1 - _RATING_SHARE) * done / len(by_month))
            found.add(month, _with_partners(bills, columns[ACCOUNT]) if ACCOUNT in columns else bills, pause)
    if not by_month and not found.not_rated:
        raise Refused("It has no rows of bills.")
    tabs = {table.name: at for at, table in enumerate(rows.tables)}
    return Checked(
        provider,
        columns,
        rows.header,
        tuple(found.agreeing),
        tuple(sorted(found.groups, key=lambda each: (-sum(each.dollars), each.code))),
        tuple(sorted(found.not_rated, key=lambda each: (tabs[each.source.tab], each.source.line))),
        tuple(found.implied),
        (*found.withheld, *rows.remarks, *reader.remarks(), *_remarks_on_rates(found.groups, rates)),
        tuple(tabs),
        tuple(sorted(by_month)),
        tuple(sorted(repeated, key=lambda each: (tabs[each[0].source.tab], each[0].source.line))),
    )


def _repeated(bills: Sequence[Billed], columns: Mapping[str, int]) -> list[tuple[Billed, ...]]:
    """Bills with the same account, meter, date, code, figures and amount."""
    if ACCOUNT not in columns:
        return []
    account, meter = columns[ACCOUNT], columns.get(METER, columns[ACCOUNT])
    first: dict[tuple[object, ...], Billed] = {}
    again: dict[tuple[object, ...], list[Billed]] = defaultdict(list)
    for bill in bills:
        cells = bill.source.cells
        # Rows with the same date, code and figures share one rating.
        key = cells[account], cells[meter], id(bill.rated_service), bill.amount
        if cells[account] and first.setdefault(key, bill) is not bill:
            again[key].append(bill)
    return [(first[key], *later) for key, later in again.items()]


def _remarks_on_rates(groups: Sequence[Group], rates: Rates) -> Iterator[str]:
    """A difference may be the fault of our rates and not of the bill, if they are out of date."""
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
    def __init__(self, catalog: Catalog, provider: str) -> None:
        self._catalog = catalog
        self._prorates = bool(catalog.providers[provider].days_in_month)
        self.agreeing: list[Billed] = []
        self.groups: list[Group] = []
        self.not_rated: list[NotRated] = []
        self.implied: list[Implied] = []
        self.withheld: list[str] = []

    def add(self, month: date, bills: Sequence[Billed], pause: Callable[[], object]) -> None:
        agreeing, differences, reasons = [], [], dict[Names, str]()
        for bill in bills:
            if (total := bill.rated_service.total) is None:
                if (missing := bill.rated_service.missing) not in reasons:
                    reasons[missing] = self._not_set(missing, month)
                self.not_rated.append(NotRated(bill.source, reasons[missing], bill))
            elif total == bill.amount:
                agreeing.append(bill)
            elif bill.rated_service.pricer.days and not self._prorates:
                self.not_rated.append(NotRated(bill.source, NO_RULE_FOR_PART_MONTHS, bill))
            else:
                differences.append(DifferingBill(bill, total))
        self.agreeing += agreeing
        implied = self._implied(bills, pause) if differences or reasons else []
        by_code: dict[str, list[DifferingBill]] = defaultdict(list)
        differences.sort(key=lambda each: -abs(each.amount))
        for each in with_causes(differences, agreeing, implied, pause):
            by_code[each.billed.code].append(each)
        self.groups += (Group(code, month, tuple(each)) for code, each in by_code.items())

    def _implied(self, bills: Sequence[Billed], pause: Callable[[], object]) -> list[Implied]:
        """A part month that does not agree may just be prorated in another way, so it has no say."""
        whole = [bill for bill in bills if not bill.rated_service.pricer.days or bill.agrees]
        offered, withheld = offers(implied_charges(whole, pause), whole)
        self.implied += sorted(offered, key=lambda each: (len(each.charges) > 1, -len(each.bills)))
        self.withheld += map(self._why_withheld, withheld)
        return offered

    def _why_withheld(self, withheld: Withheld) -> str:
        implied, catalog = withheld.implied, self._catalog
        return (
            f"In {month_and_year(implied.month)}, bills of {some(implied.codes)} would fit "
            f"{charges_name(catalog, implied.charges, implied.times)} at "
            f"{measure(implied.value, implied_unit(catalog, implied))}. It is not offered for storing, "
            f"because it also prices {some(withheld.codes)}, whose bills do not fit it."
        )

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
