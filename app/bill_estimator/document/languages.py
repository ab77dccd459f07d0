"""The languages that a sheet can be printed in."""

import tomllib
from functools import cache

from bill_estimator.bundled import RESOURCES
from bill_estimator.phrases import ENGLISH, Language, Translation


@cache
def translation(language: Language) -> Translation:
    """Words that a translation lacks, such as an office's own, stay in English."""
    if language == "en":
        return ENGLISH
    return tomllib.loads((RESOURCES / "languages" / f"{language}.toml").read_text(encoding="utf-8"))
