# SPDX-License-Identifier: GPL-2.0-or-later
"""Hands a batch's jobs to GNU parallel or to Slurm, which do all of the scheduling."""

import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass

from . import HOME, CampaignError
from .batch import Batch
from .program import BUILD_FUNCTIONS, call_build_function

# Slurm's default MaxArraySize allows no more. A longer batch gives each task several jobs.
MOST_ARRAY_TASKS = 1000
SLURM_MARK = "submitted-to-slurm"


def job_command(batch: Batch) -> str:
    """The shell command that performs the jobs whose indices are appended to it."""
    return shlex.join([sys.executable, str(HOME / "campaign"), "--perform", str(batch.folder)])


def cancel_array(batch: Batch) -> None:
    """Cancels the batch's Slurm array, if it has one. No other job bears its name."""
    if (batch.folder / SLURM_MARK).exists() and shutil.which("scancel"):
        subprocess.run(["scancel", f"--name={batch.folder.name}"], check=False)


@dataclass(frozen=True)
class Engine:
    """An engine and its settings. With jobs at 0, the engine chooses how many run at once."""

    name: str
    jobs: int
    ssh: list[str]
    options: list[str]

    def require(self) -> None:
        """Makes sure that the engine is installed."""
        if self.name == "slurm":
            if not shutil.which("sbatch"):
                raise CampaignError("there is no sbatch here. Start the campaign on the cluster's "
                                    "login node, or leave out --engine=slurm.")
            return
        if not has_gnu_parallel() and BUILD_FUNCTIONS.exists():
            call_build_function("install_packages", "parallel")
        if not has_gnu_parallel():
            raise CampaignError("GNU parallel is missing. Install the package parallel.")

    def start(self, batch: Batch, count: int) -> "subprocess.Popen[bytes]":
        """Starts a process that lasts until the engine has ended all of the jobs."""
        command = (self.slurm if self.name == "slurm" else self.parallel)(batch, count)
        with open(batch.log, "ab") as log:
            return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def parallel(self, batch: Batch, count: int) -> list[str]:
        """Writes a command for each job, and returns the call that runs them."""
        commands = batch.folder / "commands"
        job = job_command(batch)
        commands.write_text("".join(f"{job} {index}\0" for index in range(count)),
                            encoding="utf-8", errors="surrogateescape")
        limit = [f"--jobs={self.jobs}"] if self.jobs else []
        logins = [f"--sshlogin={login}" for login in self.ssh]
        return ["parallel", "--null", *limit, *logins, *self.options, f"--arg-file={commands}"]

    def slurm(self, batch: Batch, count: int) -> list[str]:
        """Writes the array's script, and returns the call that submits it and waits."""
        tasks = min(count, MOST_ARRAY_TASKS)
        script = batch.folder / SLURM_MARK
        script.write_text(f"#!/bin/sh\nexec {job_command(batch)} "
                          f'$(seq "$SLURM_ARRAY_TASK_ID" {tasks} {count - 1})\n',
                          encoding="utf-8", errors="surrogateescape")
        limit = f"%{self.jobs}" if self.jobs else ""
        return ["sbatch", *self.options, "--wait", f"--array=0-{tasks - 1}{limit}",
                f"--job-name={batch.folder.name}", "--open-mode=append",
                f"--output={str(batch.log).replace('%', '%%')}", str(script)]


def has_gnu_parallel() -> bool:
    """Whether parallel is GNU's; moreutils has a program of the same name."""
    return bool(shutil.which("parallel")) and b"GNU parallel" in subprocess.run(
        ["parallel", "--version"], capture_output=True, check=False).stdout
