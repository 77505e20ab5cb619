# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes a campaign's merged files. Their bytes depend on the runs' results and the plan alone."""

import csv
import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import summary
from .plan import Run
from .store import replacing
from .tables import TABLES, columns, rows

SUMMARY = "summary.csv"


def remove_merged(campaign: Path) -> None:
    """Removes the merged files, so that none outlives the plan that it was made for."""
    for name in [SUMMARY, *(merged for merged, _ in TABLES.values())]:
        (campaign / name).unlink(missing_ok=True)


def write(path: Path, header: list[str], body: Iterable[list[str]]) -> Path:
    """Writes one table."""
    with replacing(path) as file:
        plain = csv.writer(file, lineterminator="\n")
        # With that terminator, the csv module leaves a carriage return unquoted.
        quoting = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL)
        for fields in itertools.chain([header], body):
            (quoting if "\r" in "".join(fields) else plain).writerow(fields)
    return path


def flag_columns(names: list[str], taken: set[str]) -> list[str]:
    """A column for each varied flag, with flag_ before a name that the results use."""
    result: list[str] = []
    for name in names:
        column = name
        while column in taken or column in result or (column != name and column in names):
            column = f"flag_{column}"
        result.append(column)
    return result


def merged_rows(folders: dict[Run, Path], table: str, header: list[str]) -> Iterator[list[str]]:
    """The rows of every run, each after its flag values and run number."""
    for run, folder in folders.items():
        prefix = [value for _, value in run.point] + [str(run.number)]
        for row in rows(folder / table):
            yield prefix + [row.get(column, "") for column in header]


def summary_rows(folders: dict[Run, Path]) -> Iterator[list[str]]:
    """The summary of every point, each row after its flag values."""
    for point, runs in itertools.groupby(folders, lambda run: run.point):
        for row in summary.summarise([folders[run] for run in runs]):
            yield [value for _, value in point] + row


def merge(campaign: Path, runs: list[Run]) -> list[Path]:
    """Merges one or more finished runs, and returns the files written."""
    folders = {run: campaign / "runs" / run.name for run in runs}
    headers = {table: list(dict.fromkeys(column for folder in folders.values()
                                         for column in columns(folder / table)))
               for table in TABLES}
    taken = set(summary.COLUMNS).union(*headers.values())
    number, *flags = flag_columns(["run", *(name for name, _ in runs[0].point)], taken)
    written = [write(campaign / TABLES[table][0], [*flags, number, *header],
                     merged_rows(folders, table, header))
               for table, header in headers.items() if header]
    return [*written, write(campaign / SUMMARY, flags + summary.COLUMNS, summary_rows(folders))]
