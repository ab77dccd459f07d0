"""The review of an ordinance: what it changes, what follows from that, and what it does to a bill."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from bill_estimator.analysis.comparison import Difference
from bill_estimator.figures import measure, money, signed_money
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.charges.current import fee_as_charge, likely_slip, sheets_using, stored_charge
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.catalog import UTILITIES
from bill_estimator.tariff.ordinance import differences as ordinance_differences
from bill_estimator.tariff.ordinance.changes import changes_made
from bill_estimator.tariff.ordinance.next_book import NextOrdinance, books_of, later_ordinances
from bill_estimator.tariff.ordinance.prices import SheetPrice, sheet_name
from bill_estimator.tariff.rates import Rates

_USUAL_YEARS_APART = 3
_TOO_OLD = {2: "1.0.0", 3: "1.1.0 or 1.0.0"}  # the releases that cannot read a book of this version


@dataclass(frozen=True)
class BillEffect:
    whole: Difference
    by_figure: Mapping[SheetPrice, Decimal]  # only the figures on the estimate's own sheets
    complete: bool  # the dollars are right either way, but without every current charge the totals are not
    left_out: tuple[str, ...] = ()  # new monthly charges that are not set, and so are not in the dollars


@dataclass(frozen=True)
class Review:
    heading: str
    differences: tuple[ordinance_differences.SheetChange, ...]
    effect: BillEffect | None
    remarks: tuple[str, ...]
    saves_anything: bool
    home_lacks: tuple[str, ...] = ()  # the provider's utilities that the typical home does not have
    not_entered: tuple[str, ...] = ()  # those that it has, and whose new rates are still to come
    warnings: tuple[str, ...] = ()

    @property
    def effect_in_words(self) -> str:
        effect = self.effect
        if effect is None:
            return "There is no typical home to try it on."
        gaps = [f"The typical home has no {' or '.join(self.home_lacks)}."] if self.home_lacks else []
        gaps += [
            f"{utility.capitalize()} is not yet entered, so its change is not in this figure."
            for utility in self.not_entered
        ]
        return " ".join([self._change_in_words(effect), *gaps])

    @staticmethod
    def _change_in_words(effect: BillEffect) -> str:
        if not effect.complete:
            unset = f", not counting {' and '.join(effect.left_out)}" if effect.left_out else ""
            return f"A typical home's monthly bill changes by {signed_money(effect.whole.dollars)}{unset}."
        before, after = money(effect.whole.before), money(effect.whole.after)
        return f"A typical home pays {effect.whole.in_words()}: from {before} to {after}."

    def effect_of(self, difference: ordinance_differences.SheetChange) -> str:
        if self.effect and difference.figure and difference.figure in self.effect.by_figure:
            return signed_money(self.effect.by_figure[difference.figure])
        return ""


def review(ordinance: NextOrdinance, rates: Rates, home: Estimate | None, today: date = date.min) -> Review:
    corrects = books_of(rates, ordinance.provider, ordinance.saved_on)
    span = f"from {long_date(ordinance.effective)} through {long_date(ordinance.confirmed_through)}"
    after = ordinance.applied_to(rates)
    remarks = (
        *_about_utilities(ordinance, rates, after),
        *_about_charges(ordinance, rates, after),
        *_about_other_ordinances(ordinance, rates),
    )
    editions = rates.by_code(ordinance.provider, ordinance.saved_on)
    codes = [service.code for service in home.services] if home else []
    served = {each.book.utility for each in editions.values()}
    at_home = {editions[code].book.utility for code in codes if code in editions}
    awaited = set(ordinance.untouched).difference(ordinance.reprinted(rates))
    return Review(
        f"{'Correction of ' if corrects else ''}{ordinance.title}, {span}",
        tuple(changes_made(ordinance, rates)),
        effect_on(home, ordinance, rates) if home else None,
        remarks,
        bool(ordinance.revisions(rates)),
        tuple(each for each in UTILITIES if each in served - at_home),
        tuple(each for each in UTILITIES if each in awaited & at_home),
        tuple(_warnings(ordinance, rates, today)),
    )


def effect_on(estimate: Estimate, ordinance: NextOrdinance, rates: Rates) -> BillEffect | None:
    """None if the estimate cannot be rated, before or after, on the day that the ordinance takes effect."""
    ordinance = ordinance.unmoved
    estimate = replace(estimate, bill_date=ordinance.effective)

    def bill(changes: Mapping[SheetPrice, Decimal]) -> Bill | None:
        return attempt(estimate, replace(ordinance, changes=changes).applied_to(rates)).bill

    before, after = attempt(estimate, rates).bill, bill(ordinance.changes)
    if not before or not after:
        return None
    codes, by_figure = {service.code for service in estimate.services}, {}
    for figure, new in ordinance.changes.items():
        if codes & set(figure.edition.sheet.codes):
            alone, unchanged = bill({figure: new}), bill({figure: figure.value})
            if alone and unchanged:
                by_figure[figure] = alone.priced_so_far - unchanged.priced_so_far
    known = {charge.name for charge in before.charges}
    left_out = tuple(each.label for each in after.charges if each.value is None and each.name not in known)
    whole = Difference(before.priced_so_far, after.priced_so_far)
    return BillEffect(whole, by_figure, before.complete and after.complete, left_out)


def _warnings(ordinance: NextOrdinance, rates: Rates, today: date) -> Iterator[str]:
    if ordinance.effective < today:
        since = long_date(ordinance.effective)
        yield f"It starts before today. Once saved, it applies at once to bills dated from {since}."
    for figure, new in ordinance.changes.items():
        if figure.per == "%" and (question := likely_slip(fee_as_charge(rates.catalog, figure.place), new)):
            yield question
    changed = [book or rates.own[file] for file, book in ordinance.revisions(rates)]
    yield from later_ordinances(
        changed, (each for each in rates.books if each.effective != ordinance.saved_on)
    )


def _about_utilities(ordinance: NextOrdinance, rates: Rates, after: Rates) -> Iterator[str]:
    reprinted = ordinance.reprinted(rates)
    if reprinted:
        names = ", ".join(reprinted).capitalize()
        yield f"{names}: the figures that are not listed carry over, and bills cite {ordinance.title}."
    older = [
        sheet_name(each)
        for each in after.in_force(ordinance.provider, ordinance.effective)
        if each.book.utility in reprinted and each.effective < ordinance.effective
    ]
    if older:
        yield f"Not reprinted, and still cited from older ordinances: {', '.join(sorted(older))}."
    for utility in ordinance.untouched:
        if utility not in reprinted:
            book = ordinance.current_sheets(utility)[0].book
            since = after.confirmed_through(book) + timedelta(days=1)
            yield (
                f"{utility.capitalize()} is not yet entered. Bills keep the prices of {book.title}, "
                f"and from {long_date(since)} say that newer rates may apply."
            )
    if any(figure.path[-1] == "floor" for figure in ordinance.changes):
        yield "A moved floor changes what is billed. The range of demand that a code is meant for stays."


def _about_charges(ordinance: NextOrdinance, rates: Rates, after: Rates) -> Iterator[str]:
    day = ordinance.effective
    for name, charge in after.catalog.charges.items():
        if name not in rates.catalog.charges:
            yield f"{charge.label} joins the current charges. Bills with it have no total until it is set."
        elif charge.when_unset == "sheet_rate" and (users := sheets_using(after, name, day)):
            was = stored_charge(rates, name, day)
            now = stored_charge(after, name, day, max(each.effective for each in users))
            if was.month and was.value is not None and now.value is None:
                yield (
                    f"{charge.label} of {measure(was.value, charge.unit)}, stored for "
                    f"{month_and_year(was.month)}, ends. "
                    "Bills use the new sheets' own rate until another is stored."
                )


def _about_other_ordinances(ordinance: NextOrdinance, rates: Rates) -> Iterator[str]:
    others = {
        book.effective: book.title
        for book in rates.books
        if book.provider == ordinance.provider and book.effective != ordinance.saved_on
    }
    if ordinance.moved_from:
        yield from _about_move(ordinance.moved_from, ordinance.effective, others)
    if others and (years := ordinance.effective.year - max(others).year) > _USUAL_YEARS_APART:
        yield f"It takes effect {years} years after the last ordinance. Check the year."
    books = [each.book for each in ordinance.revisions(rates) if each.book]
    if too_old := _TOO_OLD.get(max((book.version for book in books), default=1)):
        yield f"A PC that still has version {too_old} cannot use all of this, and warns until it is updated."


def _about_move(old: date, new: date, others: Mapping[date, str]) -> Iterator[str]:
    first, end = sorted((old, new))
    passed = sorted(day for day in others if first < day < end)
    last = (passed[0] if passed else end) - timedelta(days=1)
    comes = "come under it" if new == first else "no longer come under it"
    yield f"Bills dated {long_date(first)} to {long_date(last)} {comes}."
    if passed:
        title = others[passed[-1]]
        if new == first:
            yield f"It now comes before {title}, so bills from {long_date(old)} on take that one's prices."
        else:
            yield f"It now comes after {title}, and replaces that one's prices from {long_date(new)}."
