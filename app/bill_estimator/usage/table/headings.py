"""What the heading of a column says that it holds."""

import re
from dataclasses import dataclass
from typing import Literal

from bill_estimator.usage.series import Channel
from bill_estimator.usage.units import KW, units_in, words_of

Role = Literal[
    "other", "days", "length", "unit", "quality", "kind", "meter", "register",
    "demand", "export", "usage", "unknown",
]  # fmt: skip


def any_word(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{words})(?!\S)")


TIME = any_word(
    r"dates?|times?|datetime|timestamp|day|months?|year|hour|hr|he|period|interval|start|end|from|to|when"
    r"|begin(ning)?|starting|ending|dt|dttm|(read|bill|start|end|usage)(date|time)"
)
USAGE = any_word(
    r"usage|use|used|consumption|consumed|delivered|del|import(s|ed)?|energy|quantity|qty|volume|value|net"
    r"|electric(ity)?|gas|water|load|purchased|from (the )?grid"
)
NOT_BILLED = any_word(r"k?varh?s?|kvah?|kqh|reactive|volts?|voltage|amps?|sewer|wastewater|waste water")
_EXPORT = any_word(
    r"export(s|ed)?|generat(ion|ed)|gen|solar|pv|produc(tion|ed)|received|rec|returned|reverse|surplus|sold"
    r"|excess|outflow|sent|feed in|to (the )?grid"
)
_IMPORT = any_word(r"from (the )?(grid|utility)")
_FROM_CUSTOMER = any_word(r"(delivered )?(to (the )?(grid|utility)|by customer)")
_MONEY_OR_WEATHER = (
    r"\$|usd|dollars?|cents|costs?|charges?|price|tax(es)?|fees?|balance|due|paid|payments?|rate|credit"
    r"|temp|temperature|°|degrees?|hdd|cdd|humidity|weather"
)
_COMPARISON = (
    r"%|percent|factor|multiplier|constant|(last|prior|previous) (year|month)s?|neighbou?rs?|similar"
    r"|co2|carbon|emissions|baseline|budget|forecast|ytd|to date (usage|kwh)|bank(ed)?|contract"
)
# The first that fits decides.
_ROLES: list[tuple[Role, re.Pattern[str]]] = [
    ("other", any_word(f"{_MONEY_OR_WEATHER}|{_COMPARISON}")),
    ("other", NOT_BILLED),
    ("other", re.compile(r"\b(per day|(kwh|therms?|ccf|gal|gallons|usage|use) day)\b")),
    ("other", re.compile(r"^(?!.*\b(kw|demand)\b).*\b(avg|average|mean|min(imum)? [a-z]+|max|maximum)\b")),
    ("days", any_word(r"days")),
    ("length", re.compile(r"\b(duration|length)\b|^(interval )?(minutes|seconds)$")),
    ("unit", re.compile(r"^((usage|consumption|energy) )?(units?|uom)( of meas\w*| type| name)?$")),
    ("quality", re.compile(r"\b(quality|status|flag|notes?|read(ing)? (type|code))\b")),
    ("quality", re.compile(r"^(is )?(actual (or )?)?est(imated?)?( actual| read(ing)?| indicator)?$")),
    ("kind", re.compile(r"\b(type|commodity|direction|flow dir\w*)\b")),
    (
        "kind",
        re.compile(r"^(service|utility|fuel|channel|flow|register|description|consumption \w*generation)$"),
    ),
    ("meter", re.compile(r"^(meter|account|acct|premises?|esi ?id|site|location|(service )?address)$")),
    (
        "meter",
        re.compile(
            r"\b(meter|account|acct|service|premises?|point|recorder) "
            r"(number|no|num|nbr|id|name|#)(?!\S)"
        ),
    ),
    ("meter", re.compile(r"^service (point|agreement)$")),
    ("register", re.compile(r"^(?!.*\b(usage|consumption)\b).*\b(read(ing)?s?|register|dials?|index)\b")),
    ("register", any_word(r"cumulative|running")),
]
# What a column's name may show of its heading. Any other word could be a customer's name or number.
_HARMLESS = any_word(
    r"total|on|off|mid|super|peak|shoulder|tier|meter|billed|actual|estimated|adjusted|metered|measured|gross"
    r"|main|house|garage|shop|barn|pump|pool|irrigation|indoor|outdoor|day|night|reading|read|demand|amount"
    r"|channel|of|in|[a-z0-9]"
)


@dataclass(frozen=True, repr=False)
class Heading:
    column: int
    text: str
    words: str
    role: Role

    @property
    def letter(self) -> str:
        """As a spreadsheet heads the column."""
        letters, rest = "", self.column + 1
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters

    @property
    def label(self) -> str:
        shown = [word if _is_harmless(word) else "…" for word in self.words.split()]
        name = self.text if "…" not in shown else " ".join(shown)
        return f"Column {self.letter}, {name[:60]}" if name else f"Column {self.letter}"

    def answers_to(self, name: str) -> bool:
        return bool(self.words) and words_of(name) == self.words


def heading(column: int, text: str) -> Heading:
    words = words_of(text)
    return Heading(column, text, words, _role(words))


def flow_in(words: str) -> Channel | None:
    """Whether the words mark energy as net, or as sent to the grid."""
    if _FROM_CUSTOMER.search(words) or (_EXPORT.search(words) and not _IMPORT.search(words)):
        return "kwh_exported"
    return "net" if "net" in words.split() else None


def _role(words: str) -> Role:
    for role, pattern in _ROLES:
        if pattern.search(words):
            return role
    units = units_in(words)
    if flow_in(words) == "kwh_exported":
        return "export"
    if units == {KW} or "demand" in words.split():
        return "demand"
    # "Usage amount" is usage, but "Electric amount" is money.
    if units or (USAGE.search(words) and ("amount" not in words or re.search("us(age|ed)|consum", words))):
        return "usage"
    return "other" if re.search(r"\b(amount|bill|billed|id|zip|invoice)\b", words) else "unknown"


def _is_harmless(word: str) -> bool:
    return (bool(units_in(word)) and word.isalpha()) or any(
        each.fullmatch(word) for each in (_HARMLESS, USAGE, _EXPORT)
    )
