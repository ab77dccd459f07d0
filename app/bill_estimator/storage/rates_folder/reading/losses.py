"""What the rates folder has lost without a logged change.

A value that is new, or changed to something new, was edited by hand on purpose, and is no loss.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from bill_estimator.storage.rates_folder.contents.office import LOG, TABLES
from bill_estimator.storage.rates_folder.contents.values import (
    Place,
    Values,
    changed,
    dated_codes,
    is_well_formed,
    parsed,
    values_of,
)
from bill_estimator.storage.rates_folder.reading.ledger import Ledger, LogEntry, read_entries
from bill_estimator.storage.rates_folder.reading.snapshot import Snapshot, is_conflict_copy
from bill_estimator.tariff.book import RIDER_PREFIX

_GONE_BACK = "it has gone back to what it held before a logged change"


@dataclass(frozen=True)
class Loss:
    place: Place
    expected: str | None  # None for what was removed on purpose, and has come back
    cause: str


@dataclass(frozen=True)
class Audit:
    ledger: Ledger  # all that the folder and this PC know between them
    lost: tuple[Loss, ...] = ()
    is_recorded: bool = False  # the folder's own record shows a loss, so every PC sees it
    is_older: bool = False  # this PC has seen changes that the folder has no trace of
    read_all: bool = True  # of the log entries that it needed


def audit(snapshot: Snapshot, seen: Ledger | None) -> Audit:
    """Holds the folder against two accounts of what should be in it: its own, and this PC's (`seen`)."""
    found = values_of(snapshot.files)
    recorded = snapshot.record.ledger if snapshot.record else Ledger()
    if seen and recorded.accepted and recorded.accepted not in seen.log:
        seen = None  # a supervisor has since accepted the folder for every PC

    # Both accounts are brought up to date from the log.
    missed = recorded.log - seen.log if seen else frozenset()
    wanted = (snapshot.log - recorded.log) | missed
    entries = read_entries(snapshot.path(LOG), wanted)
    can_catch_up, read_all = missed <= entries.keys(), snapshot.log & wanted <= entries.keys()
    staged = read_entries(snapshot.path(LOG), snapshot.staged - recorded.log)
    entries |= _half_made(staged, recorded.after(entries, found), found)
    shared = recorded.after(entries, found)

    lost = tuple(_losses(shared, snapshot, found))
    by_the_folder = Audit(shared, lost, is_recorded=bool(lost), read_all=read_all)
    if not seen or not can_catch_up:
        return by_the_folder
    return _with_own_account(by_the_folder, seen.after(entries, found), snapshot, found, bool(missed))


def _with_own_account(result: Audit, own: Ledger, snapshot: Snapshot, found: Values, was_away: bool) -> Audit:
    """Only this PC knows of the hand edits that it saw, and of a later folder that an older one replaced."""
    shared = result.ledger
    is_older = bool(own.log - shared.log)
    if not is_older:  # whether a value has gone back is then for the folder's account to say
        own = replace(own, replaced=frozenset())

    # Where the two disagree, the one that saw the folder last is believed.
    later, earlier = (shared, own) if was_away else (own, shared)
    lost = {loss.place: loss for loss in _losses(later, snapshot, found)}
    for loss in _losses(earlier, snapshot, _mended(found, lost.values())):
        lost.setdefault(loss.place, loss)

    both = replace(
        shared,
        values=_mended({**earlier.values, **later.values}, lost.values()),
        log=shared.log | own.log,
        replaced=shared.replaced | own.replaced,
    )
    return replace(result, ledger=both, lost=tuple(lost.values()), is_older=is_older and bool(lost))


def unsettled_conflicts(snapshot: Snapshot, ledger: Ledger) -> dict[str, list[str]]:
    """The conflict copies that hold a value which is not in use, and which no logged change has replaced."""
    causes = {}
    for name, (table, text) in snapshot.conflict_copies.items():
        in_use = values_of({table: snapshot.files.get(table, "")})
        theirs = values_of({table: text}).items()
        if any(
            in_use.get(place) != value and not ledger.has_replaced(place, value) for place, value in theirs
        ):
            causes[name] = [f"it is a stray, with other values than {table}. Two PCs may have saved at once"]
    return causes


def looks_like_a_copy(name: str) -> bool:
    """As Explorer and the programs that keep folders in step name them."""
    return bool(re.search(r"\bcopy\b|\bcopia\b|\(\d+\)|conflict", name))


def _mended(values: Values, lost: Iterable[Loss]) -> Values:
    mended = {**values, **{loss.place: loss.expected for loss in lost}}
    return {place: value for place, value in mended.items() if value is not None}


def _half_made(staged: dict[str, LogEntry], ledger: Ledger, found: Values) -> dict[str, LogEntry]:
    """1.0.0 stages its entry first and puts it in place last. If killed between, it leaves part live."""
    unlogged = changed(ledger.values, found)
    return {
        name: entry
        for name, entry in staged.items()
        if any(place in unlogged and unlogged[place] == new for place, (_, new) in entry.steps.items())
    }


def _losses(ledger: Ledger, snapshot: Snapshot, found: Values) -> Iterator[Loss]:
    """A file that cannot be read is left to be reported as damaged."""
    differing = changed(ledger.values, found)
    names = {place.file for place in differing} & snapshot.files.keys()
    damaged = {
        name for name in names if not is_well_formed(name, snapshot.files[name])
    } | snapshot.unreadable.keys()
    new_books = {place.file: text for place, text in differing.items() if text and place.file not in TABLES}
    for place, value in differing.items():
        expected = ledger.values.get(place)
        if place.file in damaged:
            continue
        if value is not None and ledger.has_replaced(place, value):
            cause = _GONE_BACK
        elif expected is None:
            continue
        elif place.file not in TABLES:
            others = [
                text
                for name, text in new_books.items()
                if name != place.file and (text == expected or not _is_copy_of(place.file, name))
            ]
            cause = _book_loss(expected, value, others)
        elif place.file not in snapshot.files:
            cause = "it is missing"
        else:
            cause = "values are missing from it" if value is None else ""
        if cause:
            yield Loss(place, expected, cause)


def _is_copy_of(original: str, name: str) -> bool:
    return looks_like_a_copy(name) or is_conflict_copy(name, original)


def _book_loss(expected: str, text: str | None, others: list[str]) -> str:
    """A book may be renamed or split by hand, so it is looked for in the `others` that are new or changed."""
    if text is None:
        text = next((other for other in others if _is_same_book(expected, other)), None)
    if text is None:
        return "it is missing"
    gone = dated_codes(expected).difference(*map(dated_codes, others))
    if codes := sorted({code for _, code, _ in gone} - {code for _, code, _ in dated_codes(text)}):
        return f"it has lost the sheet for {', '.join(map(_in_words, codes))}"
    has_every_code = dated_codes(text) == dated_codes(expected)
    is_cut = has_every_code and expected.startswith(text.rstrip()) and parsed(text) != parsed(expected)
    return "it is cut short" if is_cut else ""


def _is_same_book(one: str, other: str) -> bool:
    first, second = (parsed(text) or {} for text in (one, other))
    has_same_heading = all(first.get(key) == second.get(key) for key in ("provider", "utility", "title"))
    return has_same_heading or bool(dated_codes(one) & dated_codes(other))


def _in_words(code: str) -> str:
    """An office's rider has a code that nobody typed."""
    is_rider = code.lower().startswith(RIDER_PREFIX)
    return f"the rider “{' '.join(code.lower().split('_')[2:])}”" if is_rider else code
