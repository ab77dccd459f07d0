"""What the heading of a column says that it holds."""

import re
import tomllib
from dataclasses import dataclass
from typing import Literal

from bill_estimator.bundled import RESOURCES
from bill_estimator.tables.formats.rows import letter_of
from bill_estimator.tables.roles import UNUSED, column_name
from bill_estimator.tables.units import units_in, words_of

Channel = Literal["usage", "net", "kwh_exported", "generated", "kw"]
Topic = Literal[
    "money", "other", "days", "length", "unit", "quality", "kind", "meter", "register",
    "reference",
    "demand", "export", "usage", "unknown",
]  # fmt: skip

# What a column can be taken for, by the names that `--column` uses.
ROLES = {
    "usage": "Usage",
    "part": "Part of the usage",
    "exported": "Sent to the grid",
    "demand": "Demand",
    "date": "Date",
    "time": "Time",
    "start": "Start",
    "end": "End",
    "unit": "Unit",
    "meter": "Meter",
    "service": "Service or direction",
    "estimated": "Marks of an estimate",
    "days": "Number of days",
    "length": "Length of interval",
    "year": "Year",
    "month": "Month",
    "day": "Day of month",
    "minute": "Minute",
}
USED_FIGURES = ("usage", "part", "exported", "demand")


def any_word(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{words})(?!\S)")


_TABLE = tomllib.loads((RESOURCES / "table-headings.toml").read_text(encoding="utf-8"))
WORDS = {name: any_word("|".join(words)) for name, words in _TABLE["words"].items()}
PIECES: dict[str, str] = _TABLE["pieces"]
TIME, USAGE, UNRELATED, NOT_BILLED = WORDS["time"], WORDS["usage"], WORDS["unrelated"], WORDS["not_billed"]
IMPORT, TIMES_OF_USE, TIERS = WORDS["imported"], WORDS["times_of_use"], WORDS["tiers"]
_TOPICS: dict[Topic, re.Pattern[str]] = {
    name: any_word("|".join(words)) for name, words in _TABLE["topics"].items()
}


@dataclass(frozen=True, repr=False)
class Heading:
    column: int  # in the rows being read, which for a table of many intervals to a row are not the file's
    in_file: int
    text: str
    words: str
    topic: Topic  # what the heading says
    role: str = UNUSED  # what the column is taken for
    said: bool = False  # whether by the clerk

    @property
    def letter(self) -> str:
        return letter_of(self.in_file)

    @property
    def name(self) -> str:
        return column_name(self.in_file, self.text)


def heading(column: int, text: str) -> Heading:
    words = " ".join(WORDS["instructions"].sub("", words_of(text)).split())
    return Heading(column, column, text, words, topic_of(words))


def flow_in(words: str) -> Channel | None:
    """Whether the words mark energy as net, as sent to the grid, or as all that the panels made."""

    def says(name: str) -> bool:
        return bool(WORDS[name].search(words))

    if says("from_customer") or (says("exported") and not says("from_utility")):
        return "generated" if says("generated") and not says("sent") else "kwh_exported"
    return "net" if "net" in words.split() else None


def part_in(words: str) -> str:
    """The time of use or the tier that the words name, if any."""
    return " ".join(match[0] for pattern in (TIMES_OF_USE, TIERS) for match in pattern.finditer(words))


def topic_of(words: str) -> Topic:
    # The length of an interval is no part of what was measured in it, and `15 min usage` is no minimum.
    words = re.sub(r"\b\d+ ?min\b", "interval", words)
    topic = next((topic for topic, pattern in _TOPICS.items() if pattern.search(words)), None)
    return "other" if topic != "money" and NOT_BILLED.search(words) else topic or _topic_of_figures(words)


def _topic_of_figures(words: str) -> Topic:
    units = units_in(words)
    if flow_in(words) in ("kwh_exported", "generated"):
        return "export"
    if {unit.measure for unit in units} == {"power"} or "demand" in words.split():
        return "demand"
    # "Usage amount" is usage, but "Electric amount" and "Gas bill" are money.
    is_money = re.search(r"amount|\bbill$", words) and not re.search("us(age|ed)|consum", words)
    if units or (USAGE.search(words) and not is_money):
        return "usage"
    if re.search(r"\b(amount|bill|billed)\b", words):
        return "money"
    return "reference" if re.search(r"\b(id|zip|invoice)\b", words) else "unknown"
