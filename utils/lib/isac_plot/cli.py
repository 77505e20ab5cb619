# SPDX-License-Identifier: GPL-2.0-or-later

"""The command line of utils/plot."""

import argparse
import sys
import warnings
from pathlib import Path

import matplotlib

from . import letter, page
from .tables import PlotError


def _draw(folder: Path) -> None:
    makers = [maker for name, maker in (("letter.csv", letter.draw), ("estimates.csv", page.draw))
              if (folder / name).exists()]
    if not makers:
        raise PlotError(f"{folder} holds neither estimates.csv nor letter.csv. "
                        "Give the --output folder of a run.")
    for maker in makers:
        print(maker(folder))


def main() -> int:
    """Draw a folder, and return the exit status."""
    parser = argparse.ArgumentParser(
        prog="utils/plot", description="Draws a run's files as DIR/summary.png or DIR/letter.png.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="the run's --output folder")
    folder = parser.parse_args().folder
    # A user's own settings could send names through TeX, or change the page.
    matplotlib.rcdefaults()
    warnings.filterwarnings("ignore", "Glyph .* missing")
    try:
        _draw(folder)
    except (PlotError, OSError) as error:
        print(f"isac: error: {error}", file=sys.stderr)
        return 1
    return 0
