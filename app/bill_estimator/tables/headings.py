"""What the heading of a column says that it holds."""

import re
from dataclasses import dataclass
from typing import Literal

from bill_estimator.tables.formats.rows import letter_of
from bill_estimator.tables.roles import UNUSED, column_name
from bill_estimator.tables.units import units_in, words_of

Channel = Literal["usage", "net", "kwh_exported", "generated", "kw"]
Topic = Literal[
    "money", "other", "days", "length", "unit", "quality", "kind", "meter", "register",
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


TIME = any_word(
    r"dates?|times?|datetime|timestamp|day|months?|year|hour|hr|he|period|interval|start|end|from|to|when"
    r"|begin(ning)?|starting|ending|dt|dttm|(read|bill|start|end|usage)(date|time)"
)
USAGE = any_word(
    r"usage|use|used|consumption|consumed|delivered|del|import(s|ed)?|energy|quantity|qty|volume|value|net"
    r"|electric(ity)?|gas|water|load|purchased|flow|from (the )?grid|^(grid|forward|fwd)$"
)
NOT_BILLED = any_word(r"k?varh?s?|kvah?|kqh|reactive|volts?|voltage|amps?|sewer|wastewater|waste water")
_EXPORT = any_word(
    r"export(s|ed)?|generat(ion|ed)|gen|solar|pv|produc(tion|ed)|received|rec|returned|reverse|surplus|sold"
    r"|rev(?= \w*wh)|(?<=wh )rev|excess|outflow|sent|feed in|to (the )?grid"
)
IMPORT = any_word(r"from (the )?(grid|utility)|import(s|ed)?|delivered|del|forward|fwd|purchased|inflow")
# Another utility's hours and blocks. Each family adds up to the whole, so the two are never added together.
TIMES_OF_USE = any_word(
    r"((on|off|mid|super|critical|part|partial|semi|non) ?)*peak|shoulder|(over)?night|day(time)?"
    r"|week(day|end)s?|tou ?[a-e0-9]"
)
TIERS = any_word(r"(tier|block|step) ?(\d|i+)?")
_GENERATED = any_word(r"generat(ion|ed)|gen|solar|pv|produc(tion|ed)")
_SENT = any_word(r"export(s|ed)?|received|returned|surplus|sold|excess|sent|net|to (the )?grid")
_FROM_UTILITY = any_word(r"from (the )?(grid|utility)")
_FROM_CUSTOMER = any_word(r"(delivered )?(to (the )?(grid|utility)|by customer)")
_MONEY = r"\$|usd|dollars?|cents|costs?|charges?|price|tax(es)?|fees?|balance|due|paid|payments?|rate|credit"
_WEATHER = r"temp|temperature|°|degrees?|hdd|cdd|humidity|weather"
_COMPARISON = (
    r"%|percent|factor|multiplier|constant|(last|prior|previous) (year|month)s?|neighbou?rs?|similar"
    r"|co2|carbon|emissions|baseline|budget|forecast|ytd|to date (usage|kwh)|bank(ed)?|contract"
)
UNRELATED = any_word(
    r"due|paid|payment|next|updated|revision|revised|created|modified|downloaded|peak|demand|max|posted"
)
PIECES = {
    "year": r"(bill(ing)? )?(year|yr)",
    "month": r"(bill(ing)? |usage )?(month|mo)",
    "day": r"day( of month)?",
    "hour": r"(start |end )?(hour|hr|he|hb)( (of day|ending|end|beginning|starting|start))?"
    r"( [ecmp][sdp]?t| utc)?",
    "minute": r"min(ute)?",
}
# The first that fits decides.
_TOPICS: list[tuple[Topic, re.Pattern[str]]] = [
    ("money", any_word(_MONEY)),
    ("other", any_word(f"{_WEATHER}|{_COMPARISON}")),
    ("other", NOT_BILLED),
    ("other", re.compile(r"\b(per day|(kwh|therms?|ccf|gal|gallons|usage|use) day)\b")),
    ("other", re.compile(r"^(?!.*\b(kw|demand)\b).*\b(avg|average|mean|min(imum)? [a-z]+|max|maximum)\b")),
    ("days", any_word(r"days")),
    ("length", re.compile(r"\b(duration|length)\b|^(interval )?(minutes|seconds)$")),
    ("unit", re.compile(r"^(?!demand)(\w+ )?(units?|uom)( of meas\w*| type| name)?$")),
    ("quality", re.compile(r"\b(quality|status|flag|notes?|read(ing)? (type|code))\b")),
    ("quality", re.compile(r"^(is )?(actual (or )?)?est(imat(ed?|ion))?( actual| read(ing)?| indicator)?$")),
    ("kind", re.compile(r"\b(type|commodity|direction|flow dir\w*)\b")),
    (
        "kind",
        re.compile(r"^(service|utility|fuel|channel|flow|register|description|consumption \w*generation)$"),
    ),
    ("kind", re.compile(r"^(tou|time of use|tier)( period| name| bucket)?$")),
    ("meter", re.compile(r"^(meter|account|acct|premises?|esi ?id|site|location|(service )?address)$")),
    (
        "meter",
        re.compile(r"\b(meter|account|acct|service|premises?|point|recorder) (number|no|num|nbr|id|name|#)$"),
    ),
    ("meter", re.compile(r"^service (point|agreement)$")),
    ("other", re.compile(r" (id|uid|key|ref|reference|number|no|num|nbr|#|code|seq)$")),
    ("register", re.compile(r"^(?!.*\b(usage|consumption)\b).*\b(read(ing)?s?|register|dials?|index)\b")),
    ("register", any_word(r"cumulative|running")),
]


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
    words = words_of(text)
    return Heading(column, column, text, words, topic_of(words))


def flow_in(words: str) -> Channel | None:
    """Whether the words mark energy as net, as sent to the grid, or as all that the panels made."""
    if _FROM_CUSTOMER.search(words) or (_EXPORT.search(words) and not _FROM_UTILITY.search(words)):
        return "generated" if _GENERATED.search(words) and not _SENT.search(words) else "kwh_exported"
    return "net" if "net" in words.split() else None


def part_in(words: str) -> str:
    """The time of use or the tier that the words name, if any."""
    return " ".join(match[0] for pattern in (TIMES_OF_USE, TIERS) for match in pattern.finditer(words))


def topic_of(words: str) -> Topic:
    # The length of an interval is no part of what was measured in it, and `15 min usage` is no minimum.
    words = re.sub(r"\b\d+ ?min\b", "interval", words)
    for topic, pattern in _TOPICS:
        if pattern.search(words):
            return topic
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
    return "other" if re.search(r"\b(id|zip|invoice)\b", words) else "unknown"
