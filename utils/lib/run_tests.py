# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the built ns-3 suites and the unittest files of test/tools, and counts their cases."""

import fnmatch
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[2] / "test" / "tools"
RUNNER = Path(os.environ["ISAC_BUILD_DIR"]) / "bin" / "isac-test-runner"


@dataclass
class Outcome:
    """What one suite or file did."""

    passed: int
    failed: int
    skipped: int
    log: str


def capture(command: list[str], folder: Path) -> tuple[int, str]:
    """Returns a command's exit status and all that it printed."""
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", check=False)
    return done.returncode, done.stdout


def run_suite(name: str, scratch: Path) -> Outcome:
    """Runs one ns-3 suite."""
    status, log = capture([str(RUNNER), f"--suite={name}", "--verbose", "--fullness=EXTENSIVE",
                           f"--tempdir={scratch}"], scratch)
    passed = len(re.findall(r"^ +PASS ", log, re.M))
    failed = len(re.findall(r"^ +FAIL ", log, re.M))
    skipped = len(re.findall(r"^SKIP ", log, re.M))
    return Outcome(passed - skipped, max(failed, int(status != 0 or passed == 0)), skipped, log)


def run_tool_tests(name: str, scratch: Path) -> Outcome:
    """Runs one unittest file."""
    status, log = capture([sys.executable, "-B", "-m", "unittest", "discover", "-s", str(TOOLS),
                           "-p", f"{name}.py"], scratch)

    def count(pattern: str) -> int:
        return sum(int(number) for number in re.findall(pattern, "\n".join(log.splitlines()[-3:])))

    ran = count(r"Ran (\d+) test")
    failed = max(count(r"(?:failures|errors)=(\d+)"), int(status != 0 or ran == 0))
    skipped = count(r"skipped=(\d+)")
    return Outcome(max(0, ran - failed - skipped), failed, skipped, log)


def run(name: str) -> Outcome:
    """Runs a suite or a file in a folder of its own, and prints how it went."""
    with tempfile.TemporaryDirectory() as scratch:
        outcome = (run_tool_tests if name.startswith("test_") else run_suite)(name, Path(scratch))
    line = f"FAIL {name}\n{outcome.log}" if outcome.failed else f"PASS {name} ({outcome.passed})"
    print(line + (f", {outcome.skipped} skipped" if outcome.skipped else ""), flush=True)
    return outcome


def main() -> int:
    """Runs what the command line names, or everything."""
    listed = capture([str(RUNNER), "--print-test-name-list"], RUNNER.parent)[1].split()
    known = sorted(name for name in listed if name.startswith("isac-"))
    known += sorted(path.stem for path in TOOLS.glob("test_*.py"))
    patterns = sys.argv[1:] or ["*"]
    for pattern in patterns:
        if not fnmatch.filter(known, pattern):
            print(f"isac: error: there is no test '{pattern}'. Choose from: {' '.join(known)}",
                  file=sys.stderr)
            return 2
    names = [name for name in known if any(fnmatch.fnmatch(name, each) for each in patterns)]
    with ThreadPoolExecutor(int(os.environ.get("ISAC_JOBS") or os.cpu_count() or 1)) as pool:
        outcomes = list(pool.map(run, names))
    passed = sum(outcome.passed for outcome in outcomes)
    failed = sum(outcome.failed for outcome in outcomes)
    skipped = sum(outcome.skipped for outcome in outcomes)
    if skipped:
        print(f"{skipped} skipped")
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or passed == 0)


if __name__ == "__main__":
    sys.exit(main())
