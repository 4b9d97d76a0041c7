"""Tables of exact numbers from CSV, TSV, aligned text and xlsx."""

from tropsym.reading.tables.reader import read_table
from tropsym.reading.tables.table import Table

__all__ = ["Table", "read_table"]
