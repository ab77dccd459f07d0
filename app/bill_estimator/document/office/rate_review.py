"""Differences between rates, laid out to be read against the ordinance itself."""

from collections.abc import Iterable

from bill_estimator.analysis.rate_change import Review
from bill_estimator.document.model import Block, Document, Row, Table, prose
from bill_estimator.phrases import long_date, verbatim
from bill_estimator.rating.estimate import Customer
from bill_estimator.tariff.ordinance.duplicates import DuplicateOrdinance


def review_document(review: Review, provider: str, cautions: Iterable[str] = ()) -> Document:
    rows = [
        Row(
            "line",
            (
                each.what,
                each.old,
                each.new,
                review.effect_of(each),
                each.change + (" !" if each.is_jump else ""),
            ),
            flagged=each.is_jump,
        )
        for each in review.differences
    ]
    jumps = sum(each.is_jump for each in review.differences)
    if jumps:
        count = "One price changes" if jumps == 1 else f"{jumps} prices change"
        cautions = [*cautions, f"{count} by half or more. Look again at each “!”."]
    columns = Row("columns", ("Figure", "Now", "New", "Typical home", "Change"), keep=True)
    blocks = (
        *prose("lead", [review.effect_in_words]),
        *prose("warning", [*cautions, *review.warnings]),
        *prose("notice", review.remarks),
        Table((columns, *rows) if rows else (Row("line", ("No figure changes.",)),)),
    )
    return _document("Review of changes", provider, review.heading, blocks)


def duplicate_document(duplicate: DuplicateOrdinance) -> Document:
    release = duplicate.release
    remarks = (
        "The office entered these rates itself, and this release of the program brings them too. "
        "Check each difference against the ordinance.",
        "Keeping the office's changes no bill. Using the release's removes the office's copy. "
        "Either can be undone in the change log.",
    )
    rows = (Row("line", (each.what, each.old, each.new)) for each in duplicate.differences)
    table = Table((Row("columns", ("Figure", "The release's", "The office's"), keep=True), *rows))
    heading = f"{release.title}, from {long_date(release.effective)}"
    return _document(
        "Two copies of an ordinance", release.provider, heading, (*prose("notice", remarks), table)
    )


def _document(title: str, provider: str, heading: str, blocks: tuple[Block, ...]) -> Document:
    return Document(verbatim(title), provider, (verbatim(heading),), Customer(), blocks)
