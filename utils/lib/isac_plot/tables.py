# SPDX-License-Identifier: GPL-2.0-or-later

"""A run's CSV files, as columns."""

import csv
import io
import math
from array import array
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Mask = NDArray[np.bool_]

TEXT_COLUMNS = {"link", "estimator", "path", "status", "kind", "name"}
LONGEST_NAME = 40


class PlotError(Exception):
    """A mistake in the input. Its text names the file, the place and the cause."""


@dataclass
class Table:
    """Columns of equal length. An empty number is NaN, and text is held as codes."""

    columns: dict[str, Numbers]
    codes: dict[str, int]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __getitem__(self, column: str) -> Numbers:
        return self.columns[column]

    def where(self, mask: Mask) -> "Table":
        """The rows of a mask."""
        return Table({name: values[mask] for name, values in self.columns.items()}, self.codes)

    def has(self, column: str, text: str) -> Mask:
        """Which rows hold a text."""
        return np.asarray(self[column] == self.codes.get(text, -1))

    def only(self, column: str, text: str) -> "Table":
        """The rows that hold a text."""
        return self.where(self.has(column, text))

    def names(self, column: str) -> list[str]:
        """The different texts of a column, in the order in which the file first has them."""
        present = set(np.unique(self[column]))
        return [text for text, code in self.codes.items() if code in present]


def _lines(path: Path) -> Iterator[str]:
    with path.open("rb") as raw:
        wide = raw.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")
        with io.TextIOWrapper(raw, "utf-16" if wide else "utf-8-sig", "replace", "") as text:
            yield from text


def read(path: Path, required: Sequence[str], optional: Sequence[str] = ()) -> Table:
    """Read some columns of a file. A missing file has no rows, and a missing option no values."""
    values = {name: array("d") for name in (*required, *optional)}
    codes: dict[str, int] = {}
    rows = csv.reader(_lines(path) if path.exists() else [",".join(required)])
    try:
        header = [name.strip() for name in next(rows, [])]
        for name in required:
            if name not in header:
                raise ValueError(f"the header lacks the column {name}")
        places = [(header.index(name) if name in header else None, name in TEXT_COLUMNS, column)
                  for name, column in values.items()]
        for row in filter(any, rows):
            if len(row) != len(header):
                raise ValueError(f"the row has {len(row)} fields and the header {len(header)}")
            for place, is_text, column in places:
                field = "" if place is None else row[place]
                column.append(codes.setdefault(field, len(codes)) if is_text
                              else float(field) if field else math.nan)
    except (ValueError, csv.Error) as error:
        raise PlotError(f"{path}, line {max(rows.line_num, 1)}: {str(error)[:200]}. "
                        "Give the file as the run wrote it.") from error
    columns = {name: np.array(column, dtype=np.float64) for name, column in values.items()}
    for numbers in columns.values():
        numbers[~np.isfinite(numbers)] = np.nan
    return Table(columns, codes)


def plain(name: str) -> str:
    """A name from a file, such that matplotlib shows it as it is, on one short line."""
    shown = "".join(character if character.isprintable() else "?" for character in name)
    if len(shown) > LONGEST_NAME:
        shown = shown[:LONGEST_NAME - 1] + "…"
    # A legend drops a label that starts with an underscore, and dollars would start a formula.
    return (" " if shown.startswith("_") else "") + shown.replace("$", r"\$")
