# SPDX-License-Identifier: GPL-2.0-or-later
"""What a campaign runs: every combination of the flag values, with every run number."""

import csv
import hashlib
import itertools
import math
import os
from dataclasses import dataclass
from urllib.parse import quote

from . import CampaignError

MOST_RUNS = 1_000_000
LONGEST_FOLDER_NAME = 200

# A name and a value for each varied flag.
Point = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Run:
    """One execution of the program."""

    point: Point
    number: int

    @property
    def flags(self) -> list[str]:
        """The flags that set this run apart."""
        return [f"--{name}={value}" for name, value in self.point] + [f"--RngRun={self.number}"]

    @property
    def name(self) -> str:
        """The run's folder, which depends on nothing else in the campaign."""
        pairs = sorted(self.point) + [("run", str(self.number))]
        name = ",".join("=".join(quote(os.fsencode(part), safe="") for part in pair)
                        for pair in pairs)
        if len(name) > LONGEST_FOLDER_NAME:
            return f"{hashlib.sha256(name.encode()).hexdigest()},run={self.number}"
        return name


@dataclass(frozen=True)
class Plan:
    """The varied flags, the flags that all runs share, and the values of RngRun."""

    varied: dict[str, list[str]]
    fixed: list[str]
    numbers: range

    def runs(self) -> list[Run]:
        """All runs, in the order of the merged files."""
        return [Run(tuple(zip(self.varied, values)), number)
                for values in itertools.product(*self.varied.values()) for number in self.numbers]

    def values(self) -> list[str]:
        """Every value that some flag takes."""
        return ([flag.split("=", 1)[-1] for flag in self.fixed]
                + [value for values in self.varied.values() for value in values])


def parse_list(text: str) -> tuple[str, list[str]]:
    """Splits NAME=A,B,... into the name and the values, which are one line of CSV."""
    name, _, line = text.lstrip("-").partition("=")
    try:
        values = next(csv.reader([line], strict=True))
    except csv.Error as error:
        raise CampaignError(f"--vary {text}: {error}. Quote a value as in CSV.") from error
    if not name or not values or "" in values:
        raise CampaignError(f"--vary {text} lacks a name or a value. Write NAME=A,B,...")
    if len(set(values)) < len(values):
        raise CampaignError(f"--vary {text} repeats a value. Give each once.")
    return name, values


def make_plan(lists: list[str], fixed: list[str], numbers: range) -> Plan:
    """Checks the command line's flags and lists, and returns their plan."""
    varied = [parse_list(text) for text in lists]
    names = [name for name, _ in varied]
    names += [flag.lstrip("-").partition("=")[0] for flag in fixed if flag.startswith("-")]
    for name in names:
        if name in ("RngRun", "output"):
            raise CampaignError(f"the campaign sets each run's --{name}. Use its own --runs, "
                                "--first-run and --output, before the '--'.")
        if names.count(name) > 1:
            raise CampaignError(f"the flag --{name} is given twice. Give it once.")
    count = (numbers.stop - numbers.start) * math.prod(len(values) for _, values in varied)
    if count > MOST_RUNS:
        raise CampaignError(f"{count} runs are more than the limit of {MOST_RUNS}. "
                            "Split the campaign.")
    return Plan(dict(varied), fixed, numbers)
