# SPDX-License-Identifier: GPL-2.0-or-later
"""The command line of utils/campaign."""

import argparse
import signal
from pathlib import Path

from . import CampaignError
from .batch import Batch
from .driver import conduct, say
from .engines import Engine
from .plan import make_plan


def positive(text: str) -> int:
    """Parses a count."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number of at least 1")
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    """The campaign's own options, which come before any '--'."""
    parser = argparse.ArgumentParser(
        usage="%(prog)s PROGRAM [options] [-- FLAG ...]", allow_abbrev=False,
        description="Runs a program for every combination of flag values, and merges the results. "
                    "Flags after '--' go to every run. The same command resumes a campaign.",
        epilog="example: %(prog)s isac-wifi --vary contenders=0,4 --runs=10 -- --duration=5s")
    add = parser.add_argument
    add("program", metavar="PROGRAM",
        help="a name such as isac-wifi, a .cc scenario, or the path of an executable")
    add("--vary", action="append", default=[], metavar="NAME=A,B,...",
        help="a flag of the program and its values; may be repeated")
    add("--runs", type=positive, default=10, metavar="N",
        help="runs for each combination (default 10)")
    add("--first-run", type=positive, default=1, metavar="N", help="the first RngRun (default 1)")
    add("--output", type=Path, default=Path("isac-out/campaign"), metavar="DIR",
        help="the campaign's folder (default isac-out/campaign)")
    add("--engine", choices=["parallel", "slurm"], default="parallel",
        help="GNU parallel (the default) or a Slurm job array")
    add("--jobs", type=positive, metavar="N",
        help="runs at once (default: one for each core, or as Slurm allows)")
    add("--ssh", action="append", default=[], metavar="LOGIN",
        help="a machine for parallel's --sshlogin that sees the same files; may be repeated")
    add("--engine-option", action="append", default=[], metavar="OPTION",
        help="passed to parallel or sbatch, as in --engine-option=--time=30; may be repeated")
    return parser


def start(arguments: list[str]) -> int:
    """Runs the campaign that a command line describes."""
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = make_parser()
    options, unknown = parser.parse_known_args(arguments[:split])
    if unknown:
        parser.error(f"{unknown[0]} is not an option of the campaign. "
                     "Give the program's flags with --vary, or after '--'.")
    if options.ssh and options.engine == "slurm":
        parser.error("--ssh is an option of GNU parallel. Leave out it or --engine=slurm.")
    plan = make_plan(options.vary, arguments[split + 1:],
                     range(options.first_run, options.first_run + options.runs))
    engine = Engine(options.engine, options.jobs or 0, options.ssh, options.engine_option)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    return conduct(options.program, plan, engine, options.output.resolve())


def main(arguments: list[str]) -> int:
    """Starts a campaign or, when an engine calls back with --perform, some of its jobs."""
    try:
        if len(arguments) > 2 and arguments[0] == "--perform":
            for index in arguments[2:]:
                Batch(Path(arguments[1])).perform(int(index))
            return 0
        return start(arguments)
    except (CampaignError, OSError) as error:
        say(f"isac: error: {error}")
        return 1
    except KeyboardInterrupt:
        say("\nisac: stopped. Give the same command to resume.")
        return 130
