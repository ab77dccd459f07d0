"""A rates folder that several PCs use, and the things that go wrong with it. Every rate here is made up."""

import json
import os
import shutil
from contextlib import contextmanager, nullcontext
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.values import with_values
from bill_estimator.storage.rates_folder.reading.folder import fetch, settle
from bill_estimator.storage.rates_folder.writing.changes import Change, commit, edit
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from tests.support import bill_of

MONTH = date(2027, 1, 1)
CODES = {"electric": "2A", "gas": "3A"}
SERVICES = ({"code": "2A", "kwh": "100"}, {"code": "3A", "therms": "0"})

_BOOK = """version = 1
provider = "orangeburg-dpu"
utility = "{utility}"
title = "Made-up ordinance of {year}"
effective = {year}-01-01
confirmed_through = {year}-12-31
"""
_SHEET = """
[[sheets]]
codes = ["{code}"]
name = "Made up"
type = "Home"
required = ["{unit}"]

[[sheets.charges]]
kind = "rate"
label = "Service charge"
unit = "meter"
rate = {price}
"""
_SUPPLY = """
[[sheets.charges]]
kind = "current"
label = "Supply"
quantity = "kwh"
charges = ["supply_small"]
"""


def book(utility, price, year=2027, codes=None):
    """A service charge, and for electricity the supply charge."""
    unit, supply = ("kwh", _SUPPLY) if utility == "electric" else ("therms", "")
    sheets = (_SHEET.format(code=code, unit=unit, price=price) + supply for code in codes or [CODES[utility]])
    return _BOOK.format(utility=utility, year=year) + "".join(sheets)


def book_name(utility, year=2027):
    return f"books/{year}-{utility}.toml"


def ordinance(office, year=2027, **prices):
    """A price of None removes that utility's book."""
    edits = (
        edit(office.files, book_name(utility, year), "", "", price and book(utility, price, year))
        for utility, price in prices.items()
    )
    return Change(f"Ordinance of {year}", tuple(edits), ())


def total(office, day=MONTH):
    return bill_of(*SERVICES, rates=office.rates, day=day.isoformat()).total


class Pc:
    """A counter with a last good copy of its own."""

    def __init__(self, folder, name):
        self.folder, self.home = folder, folder.parent / f"{name} pc"

    def at(self):
        return patch.dict(os.environ, BILL_ESTIMATOR_HOME=str(self.home))

    def read(self):
        with self.at():
            return settle(self.folder, fetch(self.folder))

    def commit(self, change):
        with self.at():
            commit(self.folder, change)

    def store(self, month=MONTH, **values):
        figures = {name: value and Decimal(value) for name, value in values.items()}
        self.commit(set_months(self.read().office, {month: figures}))

    def enact(self, year=2027, **prices):
        self.commit(ordinance(self.read().office, year, **prices))

    def mend(self, repair, *arguments):
        shown = self.read().fetched
        with self.at():
            repair(self.folder, shown, *arguments)

    def forget(self):
        shutil.rmtree(self.home / "last-good", ignore_errors=True)
        return self


def listing_of(folder):
    """The files that 1.0.0 would read."""
    tables = ("current-charges.toml", "confirmations.toml", "letterhead.toml", "starting-points.toml")
    names = [path.name for path in folder.iterdir()]
    books = [f"books/{path.name}" for path in (folder / "books").glob("[!.]*.toml") if "books" in names]
    return [name for name in tables if name in names] + books


def read_as_1_0(folder, listing=None, load=load_office):
    """The office by its files alone, or None where 1.0.0 shows its warning."""
    try:
        office = load({name: (folder / name).read_text("utf-8") for name in listing or listing_of(folder)})
    except (FileNotFoundError, PermissionError):  # Windows says the second of a file that is being replaced
        return None
    return None if office.faults else office


def save_as_1_0(folder, change, time=None):
    """The files and then the entry, with no record."""
    files = {name: (folder / name).read_text("utf-8") for name in listing_of(folder)}
    after = with_values(files, {each.place: each.new for each in change.edits})
    for name in {each.file for each in change.edits}:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(after[name], "utf-8") if name in after else (folder / name).unlink()
    time = time or datetime.now(UTC)
    edits = [vars(each) for each in change.edits]
    entry = {"version": 1, "summary": change.summary, "edits": edits, "details": [], "time": time.isoformat()}
    (folder / "log").mkdir(exist_ok=True)
    (path := folder / "log" / f"{time:%Y%m%d-%H%M%S-%f}-{os.urandom(2).hex()}.json").write_text(
        json.dumps(entry)
    )
    return path


class Killed(BaseException):
    pass


@contextmanager
def mishaps(folder, kill_at=None, held=(), watch=None):
    """Kills the saver at its numbered write to `folder`, after which it writes nothing more.

    A `held` file cannot be replaced or removed, as on Windows. `watch` is called before every write.
    """
    writes, watching = [], []

    def guarded(real, position):
        def call(*arguments, **options):
            target = Path(arguments[position])
            if folder in target.parents and not watching:
                writes.append(target)
                if kill_at is not None and len(writes) > kill_at:
                    raise Killed
                if watch:
                    watching.append(True)
                    watch()
                    watching.clear()
                if target.relative_to(folder).as_posix() in held and target.exists():
                    raise PermissionError
            return real(*arguments, **options)

        return call

    def unlink(path, **options):
        is_gone = not options and not os.path.lexists(path)
        return (real_unlink if is_gone else guarded(real_unlink, 0))(path, **options)

    real_unlink = os.unlink
    with (
        patch.multiple(os, replace=guarded(os.replace, 1), rmdir=guarded(os.rmdir, 0), unlink=unlink),
        patch("bill_estimator.storage.files._PAUSE_SECONDS", 0) if held else nullcontext(),
    ):
        yield writes


@contextmanager
def stale_listings(folder):
    """Listings stay as they are now, as Windows keeps a share's for ten seconds."""
    kept = {path: list(path.iterdir()) for path in (folder, *folder.iterdir()) if path.is_dir()}
    real = Path.iterdir
    with patch.object(Path, "iterdir", lambda path: iter(kept[path]) if path in kept else real(path)):
        yield


@contextmanager
def cached_share(folder):
    """Gives what makes a PC see only the files that are there now, whether it lists them or asks by name."""
    there, real_open, real_iterdir = {folder, *folder.rglob("*")}, Path.open, Path.iterdir

    def is_hidden(path):
        return folder in path.parents and path not in there

    def opened(path, *arguments, **options):
        if is_hidden(path):
            raise FileNotFoundError
        return real_open(path, *arguments, **options)

    def listed(path):
        return (each for each in real_iterdir(path) if not is_hidden(each))

    yield lambda: patch.multiple(Path, open=opened, iterdir=listed)
