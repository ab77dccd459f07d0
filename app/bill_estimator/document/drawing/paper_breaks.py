"""Where one page ends and the next begins."""

from collections.abc import Callable, Iterable, Iterator

from bill_estimator.document.drawing.layout import Placed
from bill_estimator.document.model import Row

_MOST_LEFT_EMPTY = 0.55  # of a page, to keep a group of rows together


def paginate(rows: list[Placed], height: float) -> list[list[Placed]]:
    """A group of rows moves to the next page whole, unless it is too long or would leave this bare."""
    pages: list[list[Placed]] = [[]]
    for group in _runs_of(rows, _is_kept_with):
        room = height - _height(pages[-1])
        moves_whole = room < height * _MOST_LEFT_EMPTY and _height(_on_new_page(group)) <= height
        for part in [group] if moves_whole else _parts(group, height):
            if _height(pages[-1]) + _height(part) <= height:
                pages[-1] += part
            elif rest := _on_new_page(part):
                pages.append(rest if _height(rest) <= height else part)
    return pages


def _parts(group: list[Placed], height: float) -> Iterator[list[Placed]]:
    for part in _runs_of(group, _is_senseless_without):
        if _height(part) <= height / 2:
            yield part
        else:
            yield from ([piece] for row in part for piece in _pieces(row, height))


def _pieces(row: Placed, height: float) -> Iterator[Placed]:
    """A row that is longer than a page goes line by line."""
    if row.height <= height or not row.runs:
        yield row
        return
    for baseline in sorted({run.baseline for run in row.runs}):
        runs = [run for run in row.runs if run.baseline == baseline]
        face = max((run.face for run in runs), key=lambda each: each.height)
        lifted = tuple(run._replace(baseline=face.ascent) for run in runs)
        yield row._replace(content=Row("line", ()), height=face.height, runs=lifted)


def _on_new_page(rows: list[Placed]) -> list[Placed]:
    """Under their column headings, and with no gap above."""
    rows = rows[1:] if _is_gap(rows[0]) else rows
    return [rows[0].columns, *rows] if rows and rows[0].columns else rows


def _runs_of(rows: list[Placed], joined: Callable[[Placed, Placed], bool]) -> Iterator[list[Placed]]:
    start = 0
    for end in range(1, len(rows) + 1):
        if end == len(rows) or not joined(rows[end - 1], rows[end]):
            yield rows[start:end]
            start = end


def _is_kept_with(row: Placed, following: Placed) -> bool:
    is_kept = isinstance(row.content, Row) and row.content.keep and not _is_gap(following)
    return is_kept or _leads(row)


def _is_senseless_without(row: Placed, following: Placed) -> bool:
    return _leads(row) or _look(following) in ("note", "subtotal", "sum")


def _leads(row: Placed) -> bool:
    return _is_gap(row) or _look(row) in ("section", "columns", "heading")


def _look(row: Placed) -> str:
    return row.content.look if isinstance(row.content, Row) else "chart"


def _is_gap(row: Placed) -> bool:
    return isinstance(row.content, Row) and not row.runs


def _height(rows: Iterable[Placed]) -> float:
    return sum(row.height for row in rows)
