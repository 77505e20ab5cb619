# SPDX-License-Identifier: GPL-2.0-or-later
"""Carries a campaign through: starts what is left to run, shows progress, reports and merges."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from . import merge, program, store
from .batch import LOG, Batch, leftovers
from .engines import Engine, cancel_array
from .plan import Plan, Run

POLL_SECONDS = 0.5
MOST_FAILURES_SHOWN = 20


def say(message: str, end: str = "\n") -> None:
    """Prints to standard error."""
    print(message, end=end, file=sys.stderr, flush=True)


def last_lines(path: Path, count: int) -> str:
    """The end of a log, indented."""
    text = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    return "".join(f"    {line}\n" for line in text.splitlines()[-count:])


def follow(engine: "subprocess.Popen[bytes]", batch: Batch, pending: int, total: int) -> None:
    """Shows progress until every job has ended, or the engine has."""
    shown = ""
    while True:
        try:
            engine.wait(POLL_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        succeeded, failed = batch.count("succeeded"), batch.count("failed")
        ended = engine.returncode is not None or succeeded + failed >= pending
        line = f"{total - pending + succeeded} of {total} runs done, {failed} failed"
        if sys.stderr.isatty():
            say(line, end="\n" if ended else "\r")
        elif line != shown:
            say(line)
        shown = line
        if ended:
            return


def report_failures(batch: Batch, runs: list[Run]) -> None:
    """Says why runs of the batch are not finished."""
    missing = [(run, batch.failure(index)) for index, run in enumerate(runs)
               if not (batch.campaign / "runs" / run.name).exists()]
    failed = [(run, reason) for run, reason in missing if reason]
    for run, reason in failed[:MOST_FAILURES_SHOWN]:
        log = batch.campaign / "failed" / run.name / LOG
        say(f"failed: {shlex.join(run.flags)}: {reason}. See {log}\n{last_lines(log, 1)}", end="")
    if len(failed) > MOST_FAILURES_SHOWN:
        say(f"{len(failed) - MOST_FAILURES_SHOWN} more failed; see {batch.campaign / 'failed'}")
    if len(missing) > len(failed):
        say(f"{len(missing) - len(failed)} runs were stopped or never started. The engine said:\n"
            + last_lines(batch.log, 10), end="")


def perform(engine: Engine, batch: Batch, runs: list[Run], total: int) -> None:
    """Has the engine perform a batch. An interruption stops the engine too."""
    process = engine.start(batch, len(runs))
    try:
        follow(process, batch, len(runs), total)
        report_failures(batch, runs)
    finally:
        if batch.count("succeeded") + batch.count("failed") < len(runs):
            cancel_array(batch)
        process.terminate()
        process.wait()
        batch.discard()


def conduct(name: str, plan: Plan, engine: Engine, folder: Path) -> int:
    """Runs or resumes a campaign, and returns its exit status."""
    runs = plan.runs()
    with store.claim(folder):
        code = program.code_files(program.locate(name, folder / "build"))
        code_digest = program.digest(code)
        if any((folder / "runs").iterdir()):
            store.check_settings(folder, plan, code_digest)  # A refusal leaves old jobs running.
        for batch in leftovers(folder):
            cancel_array(batch)
            batch.discard()
        # Only now can no job of an earlier start add a run.
        store.check_settings(folder, plan, code_digest)
        merge.remove_merged(folder)
        shutil.rmtree(folder / "failed", ignore_errors=True)

        pending = [run for run in runs if not (folder / "runs" / run.name).exists()]
        if len(pending) < len(runs):
            say(f"resuming: {len(runs) - len(pending)} of {len(runs)} runs are already done")
        if pending:
            engine.require()
            batch = Batch.create(folder, pending, plan.fixed, code, code_digest)
            perform(engine, batch, pending, len(runs))

        finished = [run for run in runs if (folder / "runs" / run.name).exists()]
        for path in merge.merge(folder, finished) if finished else []:
            print(path)
    if len(finished) < len(runs):
        say(f"isac: error: {len(runs) - len(finished)} of {len(runs)} runs did not finish, and the "
            "results leave them out. Give the same command to try them again.")
        return 1
    return 0
