# SPDX-License-Identifier: GPL-2.0-or-later
"""The runs that one start of a campaign hands to an engine, and the job that performs each.

A run works in a folder inside its batch, and one rename moves it to runs/ once it has succeeded.
So runs/ holds only whole runs, whenever and however the processes are killed.
"""

import json
import os
import shutil
import subprocess
import uuid
from pathlib import Path

from . import CampaignError
from .plan import Run
from .program import digest
from .store import NS3_VARIABLES, ns3_environment
from .tables import check_results

LOG = "log.txt"


class Batch:
    """A folder with a description of each job, and a mark for each that has ended."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.campaign = folder.parents[1]
        self.log = folder / "engine.log"

    @classmethod
    def create(cls, campaign: Path, runs: list[Run], fixed: list[str], code: list[str],
               code_digest: str) -> "Batch":
        """Describes the jobs. The first of the code files is the executable."""
        batch = cls(campaign / "work" / f"isac-{uuid.uuid4().hex}")
        for part in ("jobs", "succeeded", "failed"):
            (batch.folder / part).mkdir(parents=True)
        for index, run in enumerate(runs):
            job = {"name": run.name, "flags": fixed + run.flags, "code": code,
                   "digest": code_digest, "cwd": os.getcwd(), "environment": ns3_environment()}
            (batch.folder / "jobs" / str(index)).write_text(json.dumps(job), encoding="utf-8")
        return batch

    def count(self, outcome: str) -> int:
        """How many jobs have "succeeded", or have "failed"."""
        return len(os.listdir(self.folder / outcome))

    def failure(self, index: int) -> str:
        """Why a job failed; empty if it did not end."""
        mark = self.folder / "failed" / str(index)
        return mark.read_text(encoding="utf-8", errors="replace") if mark.exists() else ""

    def discard(self) -> None:
        """Removes the batch. The rename comes first, so that no job keeps half a folder."""
        doomed = self.folder.with_name(f"discarded-{uuid.uuid4().hex}")
        self.folder.rename(doomed)
        shutil.rmtree(doomed, ignore_errors=True)

    def perform(self, index: int) -> None:
        """Performs one job, and files its folder under runs/ or failed/."""
        job = json.loads((self.folder / "jobs" / str(index)).read_text(encoding="utf-8"))
        attempt = self.folder / job["name"]
        shutil.rmtree(attempt, ignore_errors=True)  # Slurm may requeue a job.
        attempt.mkdir()
        environment = {k: v for k, v in os.environ.items() if k not in NS3_VARIABLES}
        try:
            execute([job["code"][0], *job["flags"]], attempt, job["cwd"],
                    {**environment, **job["environment"]})
            if digest(job["code"]) != job["digest"]:
                raise CampaignError("the program was rebuilt during the campaign")
            check_results(attempt)
            flush(attempt)
        except (CampaignError, OSError) as error:
            mark = self.folder / "failed" / str(index)
            if mark.parent.exists():
                (self.campaign / "failed").mkdir(exist_ok=True)
                attempt.rename(self.campaign / "failed" / job["name"])
                (self.folder / f"reason-{index}").write_bytes(os.fsencode(str(error)))
                (self.folder / f"reason-{index}").rename(mark)
            return
        # A program that outlives a discarded batch may make its folder anew, but not this one.
        if (self.folder / "jobs").exists():
            attempt.rename(self.campaign / "runs" / job["name"])
            (self.folder / "succeeded" / str(index)).touch()


def execute(command: list[str], output: Path, cwd: str, environment: dict[str, str]) -> None:
    """Runs the program with its results and its messages in one folder."""
    with open(output / LOG, "wb") as log:
        status = subprocess.call([*command, f"--output={output}"], cwd=cwd, env=environment,
                                 stdin=subprocess.DEVNULL, stdout=log, stderr=subprocess.STDOUT)
    if status != 0:
        raise CampaignError(f"exit status {status}" if status > 0 else f"signal {-status}")


def flush(folder: Path) -> None:
    """Puts a run's tables on the disk, so that a power cut leaves none of them short."""
    for path in folder.glob("*.csv"):
        with open(path, "rb") as file:
            os.fsync(file.fileno())


def leftovers(campaign: Path) -> list[Batch]:
    """The batches of earlier starts that were killed."""
    return [Batch(folder) for folder in sorted((campaign / "work").glob("*"))]
