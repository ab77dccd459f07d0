"""The languages that a printout can be printed in."""

import tomllib
from functools import cache

from bill_estimator.bundled import RESOURCES
from bill_estimator.phrases import Language, Translation


@cache
def translation(language: Language) -> Translation:
    """Words that a translation lacks, such as an office's own, stay as they are.

    English has a few too: a customer's words for those that only a clerk would know.
    """
    words: dict[str, str] = {}
    for path in sorted((RESOURCES / "languages" / language).glob("*.toml")):  # a file for each subject
        words |= tomllib.loads(path.read_text(encoding="utf-8"))
    return words
