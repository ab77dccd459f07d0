"""Small pieces of sentences."""

from collections.abc import Iterable
from typing import TypeVar

from bill_estimator.phrases import Phrase, Wording, say

T = TypeVar("T")


def all_of(members: Iterable[str | Phrase]) -> Wording:
    """`electric, gas and water`, each only once."""
    *first, last = each_once(members)
    return say("{first} and {last}", first=tuple(first), last=last) if first else last


def each_once(members: Iterable[T]) -> list[T]:
    """In their order. A phrase cannot be put in a set."""
    found: list[T] = []
    for member in members:
        if member not in found:
            found.append(member)
    return found


def mid_sentence(name: str) -> str:
    """`Small business` loses its capital, and `DPU's own` keeps it."""
    return name if name[1:2].isupper() else name[:1].lower() + name[1:]
