"""Text that is pasted into the Year view, as columns of figures by month."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bill_estimator.errors import Refused
from bill_estimator.tables import amounts
from bill_estimator.tables.amounts import is_figure, is_missing
from bill_estimator.tables.pasted.cells import Block, block_of
from bill_estimator.tables.pasted.year_columns import PastedColumn, pasted_column
from bill_estimator.tables.pasted.year_months import months_of
from bill_estimator.tariff.catalog import Catalog


@dataclass(frozen=True)
class Pasted:
    months: tuple[int, ...]  # 1 to 12 for each figure. With none, the figures go by position
    columns: tuple[PastedColumn, ...]
    doubts: tuple[str, ...]


def read_pasted(text: str, catalog: Catalog, *, date_order: str = "", decimal_mark: str = "") -> Pasted:
    """It may raise a `Question`, whose `field` names the argument that answers it."""
    block = block_of(text)
    dated = months_of(block, date_order)
    rows = [block.rows[at] for at in dated.rows]
    places = [
        at for at in range(len(block.header)) if at not in dated.columns and _is_for_figures(block, at, rows)
    ]
    if not text.strip() or not places or not rows:
        raise Refused("What you copied has no figures.")
    columns = tuple(
        _with_points(
            pasted_column(block.header[at], [row[at] for row in rows], block.title, catalog),
            block,
            decimal_mark,
        )
        for at in places
    )
    doubts = (*block.doubts, *dated.doubts)
    if not dated.months and any(each.ends_in_its_sum for each in columns):
        columns = tuple(replace(each, figures=each.figures[:-1]) for each in columns)
        doubts += ("The last row is the sum of those above it, so it is left out.",)
    return Pasted(dated.months, columns, doubts)


def _with_points(column: PastedColumn, block: Block, answer: str) -> PastedColumn:
    """A column that could be used, with any decimal commas turned into points."""
    if not column.could_be_usage:
        return column
    others = (cell for row in block.rows for cell in row)
    if amounts.decimal_mark(column.figures, others, block.separator, answer) == "point":
        return column
    # Without the semicolons of a PC that writes decimal commas, `1,20` may be a slip for `1,200`.
    doubt = "" if answer or block.separator == ";" else "The commas are taken as decimal points."
    figures = tuple(map(amounts.with_decimal_point, column.figures))
    return replace(column, figures=figures, doubt=f"{column.doubt} {doubt}".strip())


def _is_for_figures(block: Block, column: int, rows: Sequence[list[str]]) -> bool:
    """Not one of remarks. An empty column holds its place, unless the others go by their headings."""
    cells = [row[column] for row in rows if not is_missing(row[column])]
    return any(map(is_figure, cells)) if cells else bool(block.header[column]) or not any(block.header)
