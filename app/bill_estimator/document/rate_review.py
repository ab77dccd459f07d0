"""The review of an ordinance on paper, to be read against the ordinance itself."""

from collections.abc import Iterable

from bill_estimator.analysis.rate_change import Review
from bill_estimator.document.model import Document, Row, Table, prose
from bill_estimator.phrases import verbatim
from bill_estimator.rating.estimate import Customer
from bill_estimator.tariff.catalog import Catalog

COLUMNS = ("Figure", "Now", "New", "Change", "Typical home")
NOTHING_DIFFERS = "No figure changes."


def review_document(
    review: Review, provider: str, catalog: Catalog, cautions: Iterable[str] = ()
) -> Document:
    rows = [
        Row(
            "line", (each.what, each.old, each.new, each.change + " !" * each.is_jump, review.effect_of(each))
        )
        for each in review.differences
    ]
    table = (
        (Table((Row("columns", COLUMNS, keep=True), *rows)),) if rows else prose("line", [NOTHING_DIFFERS])
    )
    jumps = (
        ["! marks a price that changes by half or more."]
        if any(each.is_jump for each in review.differences)
        else []
    )
    blocks = (
        *prose("warning", cautions),
        *prose("lead", [review.effect_in_words]),
        *table,
        *prose("notice", [*jumps, *review.remarks]),
    )
    details = (catalog.providers[provider].name, review.heading, "Not saved when this was printed")
    return Document(
        verbatim("Review of changes"), provider, tuple(map(verbatim, details)), Customer(), blocks
    )
