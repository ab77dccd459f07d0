"""Two PCs save, correct and undo at random, while saves are killed, files are held and things go missing.
Their settings are damaged too, and they are signed out in the middle of a save.

The model is a plain dictionary of made-up figures. Every bill is the model's or carries a warning, and once
nothing is lost there is no warning either.
"""

import os
import random
import re
import shutil
import tomllib
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.reading import folder as rates_folder
from bill_estimator.storage.rates_folder.reading import usable_files as standing
from bill_estimator.storage.rates_folder.reading.folder import this_pcs_office
from bill_estimator.storage.rates_folder.writing import changes, repairs
from bill_estimator.storage.rates_folder.writing.changes import Conflict, read_log, undoing
from bill_estimator.storage.rates_folder.writing.cut_short import save_cut_short
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from bill_estimator.storage.rates_folder.writing.saving import tidy
from bill_estimator.storage.settings import change_settings
from tests.storage.share import (
    CODES,
    SERVICES,
    Killed,
    Pc,
    book_name,
    listing_of,
    mishaps,
    ordinance,
    read_as_1_0,
    save_as_1_0,
)
from tests.support import bill_of, notices

SEEDS, STEPS = int(os.environ.get("MODEL_SEEDS", "6")), 40
YEARS = (2027, 2028)
MONTHS = (date(2027, 12, 1), date(2028, 1, 1))
CHARGES = "current-charges.toml"


@cache
def _loaded(files):
    return load_office(dict(files))


def load(files):
    return _loaded(tuple(files.items()))


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    # Here a file that is not found has always been removed. A share's cache has tests of its own.
    monkeypatch.setattr(rates_folder, "NEW_FILE_GRACE", timedelta())
    monkeypatch.setattr(rates_folder, "fetch_patiently", rates_folder.fetch)
    monkeypatch.setattr(changes, "load_office", load)
    for module in (standing, rates_folder):
        monkeypatch.setattr(module, "checked_office", load)


@cache
def bundled_price(utility, supply):
    service = next(each for each in SERVICES if each["code"] == CODES[utility])
    return bill_of(service, day="2027-12-01", charges={"supply_small": str(supply)}).total


def expected(model):
    """The total for each month. Keys are a month, for its supply charge, or a year and a utility."""
    totals = []
    for month in MONTHS:
        supply = next((model[each] for each in MONTHS[::-1] if each <= month and each in model), None)
        amounts = []
        for utility in CODES if supply else ():
            own = [model[year, utility] for year in YEARS if year <= month.year and (year, utility) in model]
            used = 100 * supply if utility == "electric" else 0
            amounts.append(own[-1] + used if own else bundled_price(utility, supply))
        totals.append(sum(amounts) if supply else None)
    return totals


def bills(office):
    return [bill_of(*SERVICES, rates=office.rates, day=month.isoformat()) for month in MONTHS]


def figures_of(change):
    """What a change sets, in the model's terms."""
    found = {}
    for each in change.edits:
        if each.key:
            found[date.fromisoformat(f"{each.section}-01")] = each.new and Decimal(each.new)
        else:
            year, utility = re.fullmatch(r"books/(\d+)-(\w+).toml", each.file).groups()
            found[int(year), utility] = each.new and Decimal(re.search(r"rate = (\d+)", each.new)[1])
    return found


def figures_on_disk(folder):
    found = {}
    with suppress(FileNotFoundError):
        for month, values in tomllib.loads((folder / CHARGES).read_text()).items():
            if month != "version" and values:
                found[date.fromisoformat(f"{month}-01")] = Decimal(values["supply_small"])
    for key in ((year, utility) for year in YEARS for utility in CODES):
        with suppress(FileNotFoundError):
            text = (folder / book_name(key[1], key[0])).read_text()
            found[key] = Decimal(re.search(r"rate = (\d+)", text)[1])
    return found


class Walk:
    def __init__(self, folder, seed):
        self.folder, self.random = folder, random.Random(seed)
        self.pcs, self.new_pc = [Pc(folder, "one"), Pc(folder, "two")], Pc(folder, "new")
        self.model, self.older = {}, folder.parent / "older"
        self.is_damaged = False  # so a warning is allowed
        self.is_rewound = False  # which only a PC that saw the later folder can know
        self.seen = {pc: pc.read().office for pc in self.pcs}
        self.damaged_settings = set()  # the PCs that may speak of them
        for pc in self.pcs:
            with pc.at():
                change_settings(rates_folder=str(folder))

    def step(self):
        moves = [self.charges] * 3 + [self.ordinance] * 3 + [self.undo] * 2 + [self.save_as_1_0, self.lose]
        moves += [self.rewind, self.tidy, self.damage_settings, self.save_settings] + [self.mend] * (
            5 if self.is_damaged else 0
        )
        self.random.choice(moves)(self.random.choice(self.pcs))
        looking = [pc for pc in self.pcs if self.random.random() < 0.6]
        self.check([self.model], looking)
        for pc in self.damaged_settings.intersection(looking):
            self.check_by_its_settings(pc)

    def check_by_its_settings(self, pc):
        """It prices from the office's folder, or every bill warns."""
        with pc.at():
            loaded = this_pcs_office()
        assert loaded.folder == self.folder or loaded.is_folder_unknown
        for bill, total in zip(bills(loaded.office), expected(self.model), strict=True):
            assert notices(bill, "rates_unavailable") or bill.total == total

    def damage_settings(self, pc):
        """Now and then their copy goes too."""
        path = pc.home / "settings.json"
        path.write_text((text := path.read_text())[: self.random.randint(0, len(text))])
        if self.random.random() < 0.4:
            (pc.home / "settings-last-good.json").unlink(missing_ok=True)
        self.damaged_settings.add(pc)

    def save_settings(self, pc):
        """The text size is saved, and now and then someone chooses the folder as well."""
        chosen = {"rates_folder": str(self.folder)} if self.random.random() < 0.3 else {}
        with pc.at():
            change_settings(text_size=115, **chosen)
            assert not chosen or not this_pcs_office().is_folder_unknown

    def check(self, models, pcs):
        right = [expected(model) for model in models]
        for pc in pcs if self.is_rewound else [*pcs, self.new_pc.forget()]:
            loaded = pc.read()
            priced = bills(loaded.office)
            assert all(bool(notices(bill, "rates_unavailable")) == bool(loaded.trouble) for bill in priced)
            assert self.is_damaged or not loaded.trouble
            assert loaded.trouble or [bill.total for bill in priced] in right
        if not self.is_damaged and (office := read_as_1_0(self.folder, load=load)):
            assert [bill.total for bill in bills(office)] in right

    def view(self, pc):
        """Now and then it is an old one, as when the supervisor began typing long ago."""
        if self.random.random() < 0.8:
            self.seen[pc] = pc.read().office
        return self.seen[pc]

    def new_charges(self, office):
        months = self.random.sample(MONTHS, self.random.randint(1, 2))
        values = [None, *(Decimal(cents) / 100 for cents in range(5, 10))]
        return set_months(office, {month: {"supply_small": self.random.choice(values)} for month in months})

    def charges(self, pc):
        self.save(pc, self.new_charges(self.view(pc)))

    def ordinance(self, pc):
        """A new one, or a correction that may replace one book and remove another."""
        utilities = self.random.sample(sorted(CODES), self.random.choice([1, 2, 2]))
        prices = {each: self.random.choice([None, "21", "32", "43", "54"]) for each in utilities}
        self.save(pc, ordinance(self.view(pc), self.random.choice(YEARS), **prices))

    def undo(self, pc):
        if log := read_log(self.folder)[:4]:
            self.save(pc, undoing(self.random.choice(log)))

    def after(self, change):
        return {key: value for key, value in (self.model | figures_of(change)).items() if value}

    def save(self, pc, change):
        after = self.after(change)
        try:
            is_saved = self.risk(pc, lambda: pc.commit(change), after)
        except Conflict as conflict:
            assert after != self.model
            if conflict.insisting:
                self.save(pc, conflict.insisting)
        else:
            self.model = after if is_saved else self.model

    def risk(self, pc, act, after):
        """Whether it was saved, which the log and the next start must both tell truly."""
        logged, luck = len(read_log(self.folder)), self.random.random()
        kill_at = self.random.randrange(12) if luck < 0.35 else None
        held = self.random.sample([*listing_of(self.folder), "record.json"], 1) if luck > 0.8 else ()
        watch = (
            (lambda: self.check([self.model, after], self.pcs[:1])) if self.random.random() < 0.15 else None
        )
        try:
            with mishaps(self.folder, kill_at, held, watch):
                act()
        except Killed:  # signed out
            is_saved = len(read_log(self.folder)) > logged
            assert bool(self.sign_in(pc)) != is_saved
            return is_saved
        except Conflict:
            raise
        except Refused:
            assert held or self.is_damaged
            assert len(read_log(self.folder)) == logged
            return False
        finally:
            assert not self.sign_in(pc)
        return True

    def sign_in(self, pc):
        with pc.at():
            return save_cut_short(self.folder, rates_folder.fetch(self.folder))

    def save_as_1_0(self, pc):
        """Also over a save that was cut short."""
        with suppress(FileNotFoundError):
            files = {CHARGES: (self.folder / CHARGES).read_text()}
            if not self.is_damaged and not load(files).faults:
                change = self.new_charges(load(files))
                save_as_1_0(self.folder, change)
                self.model = self.after(change)

    def tidy(self, pc):
        with pc.at():
            tidy(self.folder)
        assert self.is_damaged or read_as_1_0(self.folder, load=load)

    def lose(self, pc):
        name = self.random.choice([*listing_of(self.folder), CHARGES, "books", "record.json"])
        path = self.folder / name
        if not path.exists() or (name in ("books", "record.json") and self.is_damaged):
            return
        logged = len(read_log(self.folder))
        if name == "record.json" and len(list(self.folder.glob("log/*.json"))) > logged:
            self.tidy(pc)  # with no record, a save that got as far as its log entry counts as made
        self.is_damaged = True
        if path.is_dir():
            shutil.rmtree(path)
        elif name == CHARGES and self.random.random() < 0.6:
            lines = path.read_text().splitlines(keepends=True)
            path.write_text("".join(lines[: self.random.randrange(len(lines) + 1)]))
        else:
            path.unlink()

    def rewind(self, pc):
        """IT copies the folder, or puts its copy back."""
        if self.is_damaged:
            return
        if not self.older.exists():
            shutil.copytree(self.folder, self.older)
            return
        self.check([self.model], self.pcs)
        shutil.rmtree(self.folder)
        self.older.rename(self.folder)
        self.is_damaged = self.is_rewound = True

    def mend(self, pc):
        if self.random.random() < 0.6:
            if self.risk(pc, lambda: pc.mend(repairs.put_back), self.model):
                self.is_damaged = self.is_rewound = False
        else:
            pc.mend(repairs.accept)
            self.is_rewound, self.is_damaged = False, bool(pc.read().trouble)
            kept = {key: value for key, value in self.model.items() if key in MONTHS and self.is_damaged}
            self.model = kept | figures_on_disk(self.folder)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_bill_is_the_models_or_carries_a_warning(folder, seed):
    walk = Walk(folder, seed)
    for _ in range(STEPS):
        walk.step()
