"""The changes that save an ordinance, and that choose between the office's copy of one and the release's."""

from collections.abc import Collection, Iterator
from itertools import count

from bill_estimator.phrases import long_date
from bill_estimator.storage.rates_folder.contents.office import CHOICES, CONFIRMATIONS, Office
from bill_estimator.storage.rates_folder.writing.changes import Change, Detail, Edit, books_in, edit
from bill_estimator.storage.rates_folder.writing.office_edits import book_file
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.loading import examine_books
from bill_estimator.tariff.ordinance.changes import changes_made
from bill_estimator.tariff.ordinance.duplicates import DuplicateOrdinance, duplicate_ordinances, unsettled
from bill_estimator.tariff.ordinance.next_book import NextOrdinance, books_of, later_ordinances
from bill_estimator.tariff.ordinance.writing import book_text


def add_ordinance(office: Office, ordinance: NextOrdinance) -> Change:
    rates = office.rates
    edits = (*_book_edits(office, ordinance), *_confirmation(office, ordinance), *_choice(office, ordinance))
    details = [Detail(each.what, each.old, each.new) for each in changes_made(ordinance, rates)]
    for utility in ordinance.reprinted(rates):
        old = ordinance.current_sheets(utility)[0].book.title
        details.append(Detail(f"{utility.capitalize()} is billed under", old, ordinance.title))
    summary = f"{ordinance.title}, effective {long_date(ordinance.effective)}"
    corrects = books_of(rates, ordinance.provider, ordinance.saved_on)
    summary = f"Corrected {summary}" if corrects else summary
    return Change(summary, edits, tuple(details), books_seen=books_in(office.files))


def keep_own(office: Office, duplicate: DuplicateOrdinance) -> Change:
    choice = edit(office.files, CHOICES, duplicate.release.provider, duplicate.key, duplicate.digest)
    details = (
        Detail(f"{each.what} (the release has {each.old})", each.new, each.new)
        for each in duplicate.differences
    )
    return Change(f"Kept the office's copy of {duplicate.release.title}", (choice,), tuple(details))


def use_release(office: Office, duplicate: DuplicateOrdinance) -> Change:
    edits = tuple(edit(office.files, file, "", "", None) for file in duplicate.own)
    details = tuple(Detail(each.what, each.new, each.old) for each in duplicate.differences)
    return Change(f"Took the release's copy of {duplicate.release.title}", edits, details)


def left_by_undoing(office: Office, change: Change) -> list[str]:
    """Warnings of the later ordinances that the undo does not reach."""
    texts = {each.file: each.old or each.new or "" for each in change.edits if not each.key}
    changed, _ = examine_books(office.rates, texts)
    others = (book for file, book in office.rates.own.items() if file not in texts)
    return later_ordinances(changed.values(), others)


def _book_edits(office: Office, ordinance: NextOrdinance) -> Iterator[Edit]:
    """A book stays in its file, whatever that is called, unless the date in the usual name would be wrong."""
    taken = set(office.files)
    for file, book in ordinance.revisions(office.rates):
        stays = bool(file) and not ordinance.moved_from
        if file and not (book and stays):
            yield edit(office.files, file, "", "", None)
        if book:
            name = file if stays else _free_name(book, taken)
            taken.add(name)
            yield edit(office.files, name, "", "", book_text(book))


def _free_name(book: Book, taken: Collection[str]) -> str:
    usual = book_file(book)
    numbered = (usual.replace(".toml", f"-{number}.toml") for number in count(2))
    return next(name for name in numbered if name not in taken) if usual in taken else usual


def _confirmation(office: Office, ordinance: NextOrdinance) -> Iterator[Edit]:
    """It is kept by title, so it has to follow a corrected one."""
    provider = ordinance.provider
    saved = books_of(office.rates, provider, ordinance.saved_on)
    if saved and saved[-1].title != ordinance.title:
        old = saved[-1].title
        if through := office.rates.confirmations.get(provider, {}).get(old):
            yield edit(office.files, CONFIRMATIONS, provider, ordinance.title, through.isoformat())
            if not any(book.title == old and book not in saved for book in office.rates.books):
                yield edit(office.files, CONFIRMATIONS, provider, old, None)


def _choice(office: Office, ordinance: NextOrdinance) -> Iterator[Edit]:
    """Whoever corrects the release's copy has just reviewed the difference, and is not asked again."""
    waiting = {(each.release.provider, each.key) for each in unsettled(office.rates, office.choices)}
    for duplicate in duplicate_ordinances(ordinance.applied_to(office.rates)):
        provider = duplicate.release.provider
        is_this = (provider, duplicate.release.effective) == (ordinance.provider, ordinance.effective)
        if is_this and (provider, duplicate.key) not in waiting:
            choice = edit(office.files, CHOICES, provider, duplicate.key, duplicate.digest)
            if choice.old != choice.new:
                yield choice
