"""A seeded walk by a hurried clerk. It notes what it meant, and each total must be that note's.

Nothing is read back from the window but the totals.
"""

import random
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date

import pytest

from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.errors import Refused
from bill_estimator.figures import money
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.rating.engine import rate
from tests.support import ALL_CHARGES, estimate_of, store_charges, with_stored

TODAY = date.today()
KEYS = {"electric": "Ctrl+1", "gas": "Ctrl+2", "water": "Ctrl+3"}
USAGE = {"electric": "kwh", "gas": "therms", "water": "ccf"}
BOXES = {
    "2A": ["kwh"],
    "2C": ["kwh", "kw"],
    "2E": ["kwh", "kw", "power_factor", "contract_kw"],
    "2H": ["kwh", "kw", "power_factor", "contract_kw"],
    "3A": ["therms"],
    "3B": ["therms"],
    "4A": ["ccf"],
}
BUSINESS = {"2C", "2E", "2H", "3B"}
HEADINGS = {"electric": "kWh", "gas": "Gas (therms)", "water": "Water (ccf)"}


@dataclass
class Meant:
    outside: bool = False
    codes: dict = field(default_factory=dict)  # those that were chosen, by utility
    typed: dict = field(default_factory=dict)  # by input
    months: dict = field(default_factory=dict)
    used: list = field(default_factory=list)  # the utilities that were typed in

    def code(self, utility):
        is_business = bool(BUSINESS & set(self.codes.values()))
        usual = {"electric": ("2A", "2C"), "gas": ("3A", "3B"), "water": ("4A", "4A")}
        return self.codes.get(utility, usual[utility][is_business])

    def boxes(self, utility):
        """A small business's demand is behind More, which opens only if there is one."""
        code = self.code(utility)
        return ["kwh"] if code == "2C" and "kw" not in self.typed else BOXES[code]

    def estimate(self):
        services = []
        for utility in (each for each in KEYS if each in self.used):
            code, usage = self.code(utility), USAGE[utility]
            service = {"code": code, **{name: self.typed[name] for name in BOXES[code] if name in self.typed}}
            service |= {"year": {usage: self.months[usage]}} if usage in self.months else {}
            if utility == "water":
                is_business = bool(BUSINESS & set(self.codes.values()))
                services.append({**service, "code": "4D" if self.outside else "4A", "tap": "3/4"})
                service["code"] = (("5A", "5B"), ("5D", "5E"))[self.outside][is_business]
            services.append(service)
        return estimate_of(*services, day=TODAY.isoformat())


class Walk:
    def __init__(self, clerk, seed):
        self.clerk, self.random = clerk, random.Random(seed)
        self.rates = with_stored(**{f"m{TODAY:%Y_%m}": ALL_CHARGES})
        self.notes, self.at, self.first = [Meant()], 0, 0  # `first` is where this customer's notes begin

    @property
    def meant(self):
        return self.notes[self.at]

    def step(self):
        steps = {self.type: 30, self.code: 10, self.move: 4, self.stray: 6, self.paste: 12}
        steps |= {self.undo: 18, self.redo: 10, self.new: 3}
        self.random.choices(list(steps), list(steps.values()))[0]()

    def note(self, changed):
        """The next customer's first change puts the last one out of reach."""
        if changed != self.meant:
            start = self.first if self.at >= self.first else 0
            self.notes = [*self.notes[start : self.at + 1], changed]
            self.at, self.first = len(self.notes) - 1, 0

    def with_use_of(self, utility):
        changed = deepcopy(self.meant)
        changed.used = sorted({*changed.used, utility})
        return changed

    def figure(self, name):
        low, high = {"power_factor": (60, 99), "ccf": (1, 40), "kwh": (300, 14000)}.get(name, (20, 400))
        figure = self.random.randint(low, high)
        return figure if str(figure) != self.meant.typed.get(name) else figure + 1

    def enter(self, utility, name):
        changed = self.with_use_of(utility)
        changed.typed[name] = str(self.figure(name))
        self.clerk.keys(changed.typed[name])
        self.note(changed)

    def type(self):
        """From one utility's first box on through the others, by Tab or Enter, skipping some boxes."""
        utilities = list(KEYS)[self.random.randrange(3) :]
        self.clerk.shortcut(KEYS[utilities[0]])
        for utility in utilities:
            for name in self.meant.boxes(utility):
                if self.random.random() < 0.75:
                    self.enter(utility, name)
                self.clerk.keys(self.random.choice("\t\n"))

    def code(self):
        code = self.random.choice([each for each in BOXES if each != "4A"])
        utility = "electric" if code[0] == "2" else "gas"
        self.clerk.shortcut(KEYS[utility])
        self.clerk.code(code)
        changed = self.with_use_of(utility)
        changed.codes[utility] = code
        self.note(changed)

    def move(self):
        changed = deepcopy(self.meant)
        changed.outside = not changed.outside
        self.clerk.click("Outside city" if changed.outside else "Inside city")
        self.note(changed)

    def stray(self):
        """A figure typed on a link lands in the empty usage box."""
        utility = self.random.choice(list(KEYS))
        if USAGE[utility] not in self.meant.typed:
            self.clerk.shortcut(KEYS[utility])
            self.clerk.find(self.random.choice(["More", "Meter readings", "Service type"])).setFocus()
            self.enter(utility, USAGE[utility])
            self.clerk.keys("\t")

    def paste(self):
        if not self.meant.used or self.total() is None:
            return
        utility = self.random.choice(self.meant.used)
        figures = [str(self.figure(USAGE[utility])) if self.random.random() < 0.8 else None for _ in MONTHS]
        rows = [f"{month}\t{figure or 'n/a'}\t$12.34" for month, figure in zip(MONTHS, figures, strict=True)]
        self.clerk.view("Year")
        self.clerk.paste("Usage by month", 0, 1, "\n".join([f"Month\t{HEADINGS[utility]}\tAmount", *rows]))
        changed = deepcopy(self.meant)
        changed.months[USAGE[utility]] = figures
        self.note(changed)
        assert f"comes to {money(plan_year(changed.estimate(), self.rates).total)}" in self.clerk.says()
        self.clerk.view("Bill")

    def undo(self):
        self.clerk.shortcut("Ctrl+Z")
        self.at = max(self.at - 1, 0)

    def redo(self):
        self.clerk.shortcut("Ctrl+Y")
        self.at = min(self.at + 1, len(self.notes) - 1)

    def new(self):
        if self.meant.used:
            self.clerk.shortcut("Ctrl+N")
            self.notes = [*self.notes[: self.at + 1], Meant()]
            self.at = self.first = len(self.notes) - 1

    def total(self):
        try:
            return rate(self.meant.estimate(), self.rates).total
        except Refused:
            return None


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_total_is_always_that_of_what_was_meant(open_window, seed):
    store_charges(ALL_CHARGES)
    walk, totals = Walk(open_window(), seed), set()
    for _ in range(70):
        walk.step()
        total = walk.total()
        assert walk.clerk.total == ("No total yet" if total is None else money(total))
        totals.add(total)
    assert len(totals) > 15
