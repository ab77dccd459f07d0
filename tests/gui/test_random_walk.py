"""A seeded walk by a hurried clerk. It notes what it meant, and each total must be that note's.

Nothing is read back from the window but the totals.
"""

import random
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date

import pytest

from bill_estimator.errors import Refused
from bill_estimator.figures import money, rounded
from bill_estimator.homes.bills import Bills
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.rating.engine import rate
from tests.support import ALL_CHARGES, estimate_of, store_charges, with_stored

TODAY = date.today()
KEYS = {"electric": "Ctrl+1", "gas": "Ctrl+2", "water": "Ctrl+3"}
USAGE = {"electric": "kwh", "gas": "therms", "water": "ccf"}
KINDS = ["home", "business", "apartments", "motel", "industry"]
COUNTED = {"apartments": "units", "motel": "guest_rooms"}
TAPS = {"1": "1", "1.5": "1-1/2", "2": "2"}
TAKES = {"2A": ["kwh"], "2C": ["kwh", "kw"], "2E": ["kwh", "kw", "power_factor"]}
SEWERS = {"home": "AD", "business": "BE", "apartments": "HI", "motel": "HI", "industry": "CF"}
HEADINGS = {"electric": "kWh", "gas": "Gas (therms)", "water": "Water (ccf)"}


@dataclass
class Meant:
    """The rules for who gets which code, written again apart from the program's."""

    said: str = ""  # the kind, once it has been clicked
    outside: bool = False
    codes: dict = field(default_factory=dict)  # those that were picked, by utility
    typed: dict = field(default_factory=dict)  # by input
    months: dict = field(default_factory=dict)

    @property
    def kind(self):
        return self.said or "home"

    @property
    def used(self):
        return [utility for utility in KEYS if USAGE[utility] in self.typed]

    def code(self, utility):
        if utility in self.codes or self.kind == "home":
            return self.codes.get(utility, "2A" if utility == "electric" else "3A")
        if utility == "gas":
            return "3C" if int(self.typed.get("therms", 0)) >= 4000 else "3B"
        if "kw" not in self.typed:
            return "2E" if self.kind == "industry" else "2C"
        kw = int(self.typed["kw"])
        return "2C" if kw < 50 else "2E" if kw < 200 else "2H"

    def stops(self, utility):
        """After the usage."""
        if utility == "water":
            return [] if self.kind == "home" else [*filter(None, [COUNTED.get(self.kind)]), "tap"]
        if utility == "gas" or utility in self.codes:
            return []
        return ["kw", "power_factor"] if self.kind == "industry" else ["kw"] * (self.code(utility) > "2C")

    def energy(self, utility):
        code, usage = self.code(utility), USAGE[utility]
        names = TAKES.get(code, TAKES["2E"]) if utility == "electric" else [usage]
        service = {name: self.typed[name] for name in names if name in self.typed}
        year = {usage: self.months[usage]} if usage in self.months else {}
        if code == "3C":
            service = {"dth": f"{service['therms']} therms"}
            year = {"dth": [each and f"{each} therms" for each in year["therms"]]} if year else {}
        return {"code": code, **service, "year": year, "taxable": self.kind in ("business", "motel")}

    def water(self):
        tap = TAPS.get(self.typed.get("tap"), "3/4" if self.kind == "home" else None)
        counts = {name: self.typed.get(name) for name in filter(None, [COUNTED.get(self.kind)])}
        usage = {
            "ccf": self.typed["ccf"],
            "year": {"ccf": self.months["ccf"]} if "ccf" in self.months else {},
        }
        is_shared = self.kind in COUNTED and tap != "2"
        water = {"code": "4" + ("HI" if is_shared else "AD")[self.outside], "tap": tap, **usage}
        sewer = {"code": "5" + SEWERS[self.kind][self.outside], **usage, **counts}
        return [{**water, **counts} if is_shared else water, sewer]

    def estimate(self):
        services = [self.energy(utility) for utility in self.used if utility != "water"]
        services += self.water() if "water" in self.used else []
        return estimate_of(*services, day=TODAY.isoformat(), customer={"kind": self.kind})


class Walk:
    def __init__(self, clerk, seed):
        self.clerk, self.random = clerk, random.Random(seed)
        self.rates = with_stored(**{f"m{TODAY:%Y_%m}": ALL_CHARGES})
        self.notes, self.at, self.first = [Meant()], 0, 0  # `first` is where this customer's notes begin

    @property
    def meant(self):
        return self.notes[self.at]

    def step(self):
        steps = {self.type: 30, self.say_who: 14, self.code: 5, self.move: 4, self.stray: 6, self.paste: 12}
        steps |= {self.undo: 18, self.redo: 10, self.new: 3}
        self.random.choices(list(steps), list(steps.values()))[0]()

    def note(self, changed):
        """The next customer's first change puts the last one out of reach."""
        if changed != self.meant:
            start = self.first if self.at >= self.first else 0
            self.notes = [*self.notes[start : self.at + 1], changed]
            self.at, self.first = len(self.notes) - 1, 0

    def figure(self, name):
        choices = {
            "tap": list(TAPS),
            "power_factor": range(60, 99),
            "ccf": range(1, 40),
            "kwh": range(1000, 8000),
            "kw": [*range(21, 49), *range(51, 199, 4), *range(201, 400, 6)],
            "therms": [*range(20, 400), *range(4001, 6000, 9)],
        }.get(name, range(2, 60))
        return self.random.choice([str(each) for each in choices if str(each) != self.meant.typed.get(name)])

    def enter(self, name):
        changed = deepcopy(self.meant)
        changed.typed[name] = self.figure(name)
        self.clerk.keys(changed.typed[name])
        self.note(changed)

    def answer(self, name):
        if self.random.random() < 0.85:
            self.enter(name)
        self.clerk.keys(self.random.choice("\t\n"))

    def type(self):
        """From one utility's first box on through the others, by Tab or Enter, skipping some boxes."""
        utilities = list(KEYS)[self.random.randrange(3) :]
        self.clerk.shortcut(KEYS[utilities[0]])
        for utility in utilities:
            self.answer(USAGE[utility])
            for name in self.meant.stops(utility) if utility in self.meant.used else ():
                self.answer(name)

    def say_who(self):
        changed = deepcopy(self.meant)
        changed.said, changed.codes = self.random.choice(KINDS), {}
        self.clerk.click(changed.said.capitalize())
        self.note(changed)

    def code(self):
        code = self.random.choice(["2A", "2C", "3A", "3B"])
        utility = "electric" if code[0] == "2" else "gas"
        if self.meant.said:
            self.clerk.shortcut(KEYS[utility])
            self.clerk.code(code)
            changed = deepcopy(self.meant)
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
            self.enter(USAGE[utility])
            self.clerk.keys("\t")

    def paste(self):
        if not self.meant.used or self.total() is None:
            return
        utility = self.random.choice(self.meant.used)
        if utility == "gas" and self.meant.code(utility) == "3C":
            return
        low, high = {"electric": (1000, 8000), "gas": (20, 400), "water": (1, 40)}[utility]
        figures = [
            str(self.random.randint(low, high)) if self.random.random() < 0.8 else None for _ in MONTHS
        ]
        rows = [f"{month}\t{figure or 'n/a'}\t$12.34" for month, figure in zip(MONTHS, figures, strict=True)]
        self.clerk.view("Year")
        self.clerk.paste("Usage by month", 0, 1, "\n".join([f"Month\t{HEADINGS[utility]}\tAmount", *rows]))
        changed = deepcopy(self.meant)
        changed.months[USAGE[utility]] = figures
        self.note(changed)
        total = Bills(changed.estimate(), self.rates).seasonal_year.total
        assert self.clerk.total in (money(total), f"${rounded(total, 0):,}")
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
    assert len(totals) > 10
