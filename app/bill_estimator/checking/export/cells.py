"""Codes, dates and inputs as billing systems write them, and as a spreadsheet leaves them."""

import re
from collections.abc import Collection, Sequence
from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import month_number
from bill_estimator.parsing.meters import tap_size
from bill_estimator.tables.amounts import is_missing
from bill_estimator.tables.dates import numbered_stamp, stamps_in
from bill_estimator.tables.units import words_of

_CODE = re.compile(r"(?i)(?:(?:rate|code|schedule) )*0*(\d{1,2})[-. ]?([a-z]{1,3})(?:[ :].*|-.{2,})?")
_CLOCK = re.compile(r"(?i)(\d\d?):00(?::00)?(?: ?([ap])m)?")
_LETTERS = str.maketrans("01", "OI")
_FLAGS = dict.fromkeys(("y", "yes", "t", "true", "1", "-1", "x"), True) | dict.fromkeys(
    ("n", "no", "f", "false", "0"), False
)
_DAY_AND_MONTH = re.compile(
    r"(?i)(?P<day>\d\d?)[- ](?P<month>[a-z]{3})|(?P<name>[a-z]{3})[- ](?P<late>\d\d?)"
)
_COUNT = re.compile(r"""([A-Za-z][\w ,]*?)["']?\s*[:=]\s*["']?([0-9.]+)""")
_TOTAL = re.compile(r"(?i)\b(sub|grand)? ?totals?\b")
_NAME_THEN_CODE = re.compile(r"(?i)[a-z].*[ (](?=\S*\d)([\w-]+)\)?")


def code_in(cell: str, codes: Collection[str]) -> str:
    """`2a`, `02-A`, `2A Residential` and `Residential (2A)` are all 2A.

    So is `2:00 AM`, which Excel makes of `2 A`. The ordinances themselves print 4O as 40 and 2I as 21.
    """
    spellings = [cell.upper(), cell.lower()]
    if match := _CODE.fullmatch(cell[:80]):
        spellings.append(f"{match[1]}{match[2].upper()}")
    elif match := _CLOCK.fullmatch(cell):
        hour = int(match[1])
        spellings.append(f"{hour % 12}{(match[2] or ('p' if hour >= 12 else 'a')).upper()}")
    elif match := re.fullmatch(r"([0-9])([01])(?:\.0+)?", cell):
        spellings.append(match[1] + match[2].translate(_LETTERS))
    elif (
        (match := _NAME_THEN_CODE.fullmatch(cell[:80])) and not says_total([cell]) and not match[1].isdigit()
    ):
        spellings.append(code_in(match[1], codes))
    return next((each for each in spellings if each in codes), cell.upper())


def day_in(cell: str, order: str = "mdy") -> date | None:
    """A month alone stands for its first day, and a period for its last."""
    stamps = stamps_in(cell, order) or (numbered_stamp(cell),)
    return stamps[-1] and stamps[-1].day


def is_given(cell: str) -> bool:
    return cell[:1].isdigit() or not is_missing(cell)


def is_zero(cell: str) -> bool:
    return "0" in cell and not cell.strip("0.,$% ")


def says_total(cells: Sequence[str]) -> bool:
    return any(map(_TOTAL.search, cells))


def flag_in(cell: str) -> bool | str:
    """What is neither yes nor no is left for rating to refuse."""
    return _FLAGS.get(cell.lower(), cell)


def choice_in(cell: str, choices: Collection[str]) -> str:
    """Excel takes a tap of `3/4` for March 4, and one of `1-1/2` for January 1, 2002."""
    if (size := tap_size(cell)) in choices:
        return size
    if match := _DAY_AND_MONTH.fullmatch(cell):
        month, day, year = (
            month_number(match["month"] or match["name"]),
            int(match["day"] or match["late"]),
            0,
        )
    elif found := day_in(cell):
        month, day, year = found.month, found.day, found.year % 100
    else:
        return cell
    typed = (f"{month}-{day}/{year}", f"{month}/{day}", f"{day}/{month}")
    return next((each for each in typed if each in choices), cell)


def counts_in(cell: str, choices: dict[str, str]) -> dict[str, str]:
    """`low_standard: 2; high_standard: 1`, where the kinds have no columns of their own."""
    keys = {words_of(text): key for key, label in choices.items() for text in (key, label)}
    if not (counts := _COUNT.findall(cell[:400])):
        raise Refused(f"must say how many of each kind, as in “{next(iter(choices))}: 2”")
    return {keys.get(words_of(kind), kind): count for kind, count in counts}
