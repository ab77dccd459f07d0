"""Putting sheets into an office's books and taking codes out, while all else in them stays as it is."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from bill_estimator.tariff.book import Book, Sheet


def patched(books: Sequence[Book], sheets: Sequence[Sheet], withdrawn: Sequence[str]) -> list[Book]:
    """`books` are of one date and utility. A sheet takes the place of the one with its codes."""
    waiting = [kept for sheet in sheets for kept in _less(sheet, withdrawn)]
    printed = {code for sheet in waiting for code in sheet.codes}
    result = []
    for book in books:
        placed: list[Sheet] = []
        for old in book.sheets:
            if old.effective in (None, book.effective):
                placed += [each for each in waiting if set(each.codes) & set(old.codes)]
                waiting = [each for each in waiting if each not in placed]
                placed += _less(old, {*printed, *withdrawn})
            else:
                placed.append(old)
        still_withdrawn = tuple(code for code in book.withdrawn if code not in printed)
        result.append(replace(book, sheets=tuple(placed), withdrawn=still_withdrawn))
    first = result[0]
    result[0] = replace(first, sheets=(*first.sheets, *waiting), withdrawn=(*first.withdrawn, *withdrawn))
    return result


def without_codes(book: Book, codes: Collection[str]) -> Book:
    """With no mention of codes that no book has any more. A rider that rode on them alone goes too."""
    sheets = (
        replace(sheet, rider_on=_others(sheet.rider_on, codes), riders=_riders_without(sheet, codes))
        for sheet in book.sheets
        if not sheet.rider_on or _others(sheet.rider_on, codes)
    )
    return replace(book, sheets=tuple(sheets), withdrawn=_others(book.withdrawn, codes))


def _riders_without(sheet: Sheet, codes: Collection[str]) -> dict[str, str]:
    kept = _others(list(sheet.riders), codes)
    return {rider: sheet.codes[0] if sheet.riders[rider] in codes else sheet.riders[rider] for rider in kept}


def _less(sheet: Sheet, codes: Collection[str]) -> list[Sheet]:
    rest = _others(sheet.codes, codes)
    return [replace(sheet, codes=rest)] if rest else []


def _others(codes: Sequence[str], gone: Collection[str]) -> tuple[str, ...]:
    return tuple(code for code in codes if code not in gone)
