"""How much a file may ask of the PC."""

from dataclasses import dataclass

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE

MAX_BYTES = 200 * MEGABYTE
MAX_FILES = 1000
MAX_METERS = 100
MAX_SERIES = 3 * MAX_FILES  # usage, generation and demand from each
MAX_ROWS = 2_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 400

HAS_ENTITIES = "It declares XML entities or a DTD, which no usage file needs and which can do harm."
TOO_MANY_METERS = f"It holds more than the limit of {MAX_METERS} meters."
TOO_MANY_CELLS = f"It has more than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells."


@dataclass
class Allowance:
    """What has been unpacked so far. A workbook inside a zip draws on the same allowance as the zip."""

    size: int = 0
    files: int = 0
    rows: int = 0
    cells: int = 0
    most_rows: int = MAX_ROWS

    def check_table(self, rows: int, cells: int) -> None:
        if self.rows + rows > self.most_rows or self.cells + cells > MAX_CELLS:
            raise Refused(f"It has more than the limit of {self.most_rows:,} rows or {MAX_CELLS:,} cells.")

    def keep(self, rows: int, cells: int) -> None:
        """A zip's tables are all in memory at once, so they share the limit."""
        self.rows += rows
        self.cells += cells

    def spend(self, size: int, files: int) -> None:
        self.size += size
        self.files += files
        if self.size > MAX_BYTES:
            raise Refused(f"Unpacked, it is larger than the limit of {MAX_BYTES // MEGABYTE} MB.")
        if self.files > MAX_FILES:
            raise Refused(f"It holds more than the limit of {MAX_FILES:,} files.")
