"""The line on which each key of a TOML text stands, so that a fault can name it."""

import re
from collections import Counter
from collections.abc import Iterator

Keys = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""\#[^\n]* | "{3}(?:\\.|[^\\])*?"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
        | [][{}=,.\n] | [^][{}=,.\s"'\#]+""",
    re.VERBOSE | re.DOTALL,
)


class TomlLines:
    """For a text that is TOML. A list's members are counted from 0."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Keys, int] = {}
        self._tokens, self._line = self._tokens_of(text), 1
        self._token = ""
        self._repeated: Counter[Keys] = Counter()  # how often each [[table]] has stood
        table: Keys = ()
        while self._next():
            if self._token == "[":
                table = self._heading()
            elif self._token != "\n":
                self._pair(table)

    def placed(self, keys: Keys, message: str) -> str:
        """With the line of `keys`, or else of the nearest thing that holds it."""
        found = (self._lines.get(keys[:length]) for length in range(len(keys), 0, -1))
        return f"line {line}, {message}" if (line := next(filter(None, found), None)) else message

    def _tokens_of(self, text: str) -> Iterator[str]:
        for token in _TOKEN.findall(text):
            if not token.startswith("#"):
                yield token
            self._line += token.count("\n")

    def _next(self) -> str:
        self._token = next(self._tokens, "")
        return self._token

    def _key(self, within: Keys) -> Keys:
        """A dotted one, up to the sign that ends it."""
        while self._token not in ("=", "]", ""):
            if self._token != ".":
                if self._repeated[within]:
                    within = (*within, self._repeated[within] - 1)
                within = (*within, self._token.strip("\"'"))
                self._lines.setdefault(within, self._line)
            self._next()
        return within

    def _heading(self) -> Keys:
        if self._next() != "[":
            return self._key(())
        self._next()
        keys = self._key(())
        self._next()
        member = (*keys, self._repeated[keys])
        self._repeated[keys] += 1
        self._lines[member] = self._line
        return member

    def _pair(self, within: Keys) -> None:
        keys = self._key(within)
        self._next()
        self._value(keys)

    def _value(self, keys: Keys) -> None:
        """It ends on the first token after the value."""
        if self._token in ("[", "{"):
            self._members(keys, is_list=self._token == "[")
        while self._token not in (",", "]", "}", "\n", ""):
            self._next()

    def _members(self, keys: Keys, *, is_list: bool) -> None:
        count = 0
        self._next()
        while self._token not in ("]", "}", ""):
            if self._token in (",", "\n"):
                self._next()
            elif is_list:
                self._lines[(*keys, count)] = self._line
                self._value((*keys, count))
                count += 1
            else:
                self._pair(keys)
        self._next()
