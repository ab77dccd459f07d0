"""`@frozen` is `@dataclass(frozen=True)`, made in half the time.

A dataclass compiles each of its methods whenever its module is imported, and the window needs some seventy
classes before it can open. Comparing, hashing and printing need no compiling.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import partial
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@overload
def frozen(cls: type[T], /) -> type[T]: ...
@overload
def frozen(*, kw_only: bool) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Any = None, /, *, kw_only: bool = False) -> Any:
    if cls is None:
        return partial(frozen, kw_only=kw_only)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or dataclass would work one out from the signature
    dataclass(cls, frozen=True, kw_only=kw_only, eq=False, repr=False)
    values = attrgetter("__class__", *(each.name for each in fields(cls) if each.compare))

    def equals(self: object, other: object) -> Any:
        return values(self) == values(other) if type(other) is type(self) else NotImplemented

    cls.__eq__, cls.__hash__ = equals, lambda self: hash(values(self))
    if "__repr__" not in vars(cls):
        cls.__repr__ = _written_out
    return cls


def _written_out(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
