# SPDX-License-Identifier: GPL-2.0-or-later
"""Finds or builds the program of a campaign, and tells whether it is still the same."""

import hashlib
import os
import re
import shutil
import subprocess
from pathlib import Path

from . import HOME, CampaignError

BUILD_FUNCTIONS = HOME / "lib" / "build.sh"


def call_build_function(*words: str) -> "subprocess.CompletedProcess[bytes]":
    """Calls a function of a checkout's build.sh. Its messages go to standard error."""
    return subprocess.run(["bash", "-euc", 'source "$0"; "$@"', str(BUILD_FUNCTIONS), *words],
                          stdout=subprocess.PIPE, check=False)


def build_in_checkout(name: str) -> Path:
    """Builds an example or a scenario as utils/run does."""
    done = call_build_function("build_program", name)
    if done.returncode != 0:
        raise CampaignError(f"{name} could not be built, so nothing was run.")
    return Path(os.fsdecode(done.stdout.rstrip(b"\n")))


def build_against_installation(scenario: Path, build: Path) -> Path:
    """Builds a scenario with find_package(isac)."""
    if not scenario.is_file():
        raise CampaignError(f"there is no file {scenario}.")
    configure = ["cmake", "-S", str(HOME / "scenario"), "-B", str(build),
                 f"-DCMAKE_PREFIX_PATH={HOME.parents[1]}", f"-DISAC_SCRIPT={scenario.resolve()}"]
    for command in (configure, ["cmake", "--build", str(build)]):
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, errors="replace", check=False)
        if done.returncode != 0:
            raise CampaignError(f"{scenario} could not be built:\n{done.stdout}")
    return build / "isac-script"


def locate(name: str, build: Path) -> Path:
    """Returns the executable for a program's name, a scenario or a path."""
    is_scenario = name.endswith((".cc", ".cpp"))
    if "/" in name and not is_scenario:
        if not (os.path.isfile(name) and os.access(name, os.X_OK)):
            raise CampaignError(f"{name} is not an executable file.")
        return Path(name).absolute()
    if BUILD_FUNCTIONS.exists():
        return build_in_checkout(name)
    if is_scenario:
        return build_against_installation(Path(name), build)
    found = shutil.which(name, path=HOME.parents[1] / "bin") or shutil.which(name)
    if not found:
        raise CampaignError(f"there is no program '{name}'. Give the name of an installed one, "
                            "a .cc file, or the path of an executable.")
    return Path(found).absolute()


def code_files(program: Path) -> list[str]:
    """The executable and, if it loads it, this module's library."""
    if not shutil.which("ldd"):
        return [str(program)]
    listing = subprocess.run(["ldd", str(program)], capture_output=True, check=False).stdout
    return [str(program), *re.findall(r"libns3\S*-isac\S* => (/.*) \(0x", os.fsdecode(listing))]


def digest(paths: list[str]) -> str:
    """A hash of the files' contents."""
    state = hashlib.sha256()
    for path in paths:
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                state.update(block)
    return state.hexdigest()
