# SPDX-License-Identifier: GPL-2.0-or-later
"""A campaign's folder: its lock, the record of what it was started with, and its runs."""

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from . import CampaignError
from .plan import Plan
from .program import digest

LOCK = ".campaign-lock"

# Through these, ns-3 takes settings that no flag shows.
NS3_VARIABLES = ("NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT")


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """Writes a file that appears whole or not at all."""
    partial = path.with_name(f".{path.name}.partial")
    with open(partial, "w", newline="", encoding="utf-8", errors="surrogateescape") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


@contextmanager
def claim(folder: Path) -> Iterator[None]:
    """Makes or reopens a campaign's folder, and keeps other campaigns out of it."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / LOCK).exists() and any(folder.iterdir()):
        raise CampaignError(f"{folder} holds files and is not a campaign. Give another --output.")
    with open(folder / LOCK, "w", encoding="utf-8") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise CampaignError(f"another campaign is running in {folder}. Wait for it, or give "
                                "another --output.") from error
        (folder / "runs").mkdir(exist_ok=True)
        yield


def ns3_environment() -> dict[str, str]:
    """The variables of NS3_VARIABLES that are set."""
    return {name: os.environ[name] for name in NS3_VARIABLES if name in os.environ}


def check_settings(folder: Path, plan: Plan, code_digest: str) -> None:
    """Records what shapes a run beside its own flags, and refuses to mix runs that differ in it."""
    settings: dict[str, Any] = {
        "program": code_digest,
        "set of varied flags": sorted(plan.varied),
        "set of fixed flags": plan.fixed,
        "ns-3 environment": ns3_environment(),
    }
    settings.update({f"input file {value}": digest([value])
                     for value in plan.values() if os.path.isfile(value)})
    record = folder / "campaign.json"
    if any((folder / "runs").iterdir()):
        try:
            earlier = dict(json.loads(record.read_text(encoding="utf-8")))
        except (OSError, TypeError, ValueError) as error:
            raise CampaignError(f"cannot read {record}, so it is unknown how the runs beside it "
                                "were made. Give another --output.") from error
        for key, value in settings.items():
            if earlier.get(key, value) != value:
                detail = "" if isinstance(value, str) else f" ({earlier[key]}, now {value})"
                raise CampaignError(f"the runs in {folder} were made with another {key}{detail}. "
                                    "Give another --output.")
        settings = {**earlier, **settings}
    with replacing(record) as file:
        json.dump(settings, file, indent=2)
