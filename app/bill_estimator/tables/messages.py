"""Headings, counts and lists inside a message about a table."""

import re
from collections.abc import Sequence


def shown(text: str) -> str:
    """A heading or a tab's name, for a message. A long number could be an account's, so it is cut."""
    short = re.sub(r"\d{2,}(\d{4})", r"…\1", text[:200])
    return f"“{short}”"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(names: Sequence[str]) -> str:
    """The first few of a list that could be long."""
    return ", ".join(names[:6]) + (f" and {len(names) - 6:,} more" if len(names) > 6 else "")
