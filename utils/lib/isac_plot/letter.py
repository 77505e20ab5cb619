# SPDX-License-Identifier: GPL-2.0-or-later

"""The box plots of isac-letter."""

import csv
import math
from pathlib import Path
from typing import Callable, NamedTuple

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

Row = dict[str, str]

COLOURS = {"phase-difference": "#e69f00", "coherent": "#56b4e9"}
PRINTED = {"marker": "D", "markersize": 3.5, "color": "#b2182b", "linestyle": "none"}
BOUND = {"color": "black", "linewidth": 1.2, "marker": "_", "markersize": 5}
AT_REST = {"color": "#009e73", "linewidth": 1.2, "linestyle": "--"}


class Panel(NamedTuple):
    """How one figure is laid out: groups side by side, and boxes within each group."""

    title: str
    axis: str
    label: Callable[[Row], str]
    group: Callable[[Row], str] = lambda row: f"{row['band_ghz']} GHz"


PANELS = {
    "2a": Panel("2a: Doppler", "static paths", lambda row: row["static_paths"]),
    "2b": Panel("2b: Doppler", "window (ms)", lambda row: row["window_ms"]),
    "2c": Panel("2c: Doppler at 60 GHz", "SNR (dB)", lambda row: row["snr_db"],
                lambda row: f"angle error {row['aoa_std_deg']}°"),
    "3a": Panel("3a: heading", "SNR (dB)", lambda row: row["snr_db"]),
    "3b": Panel("3b: speed", "SNR (dB)", lambda row: row["snr_db"]),
    "period": Panel("Doppler past the period's limit", "period (ms)",
                    lambda row: f"{float(row['period_ms']):.2g}"),
    "lasting-angle": Panel("Doppler with an angle error that lasts the window",
                           "angle error (degrees)", lambda row: row["aoa_std_deg"]),
    "traffic": Panel("Doppler on 802.11ax packet times", "traffic", lambda row: row["traffic"]),
}


def _read(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _draw_box(axes: Axes, x: float, row: Row, top: float) -> None:
    """Draw the quartiles. Refused windows count as infinite errors, which run off the top."""
    q1, median, q3 = (min(float(row[name]), 2 * top) for name in ("q1", "median", "q3"))
    colour = COLOURS[row["estimator"]]
    axes.bar(x, q3 - q1, 0.36, q1, color=colour)
    if math.isfinite(float(row["median"])):
        axes.plot([x - 0.18, x + 0.18], [median, median], color="white", linewidth=1.5)
    else:
        axes.text(x, 0.03, "refused", transform=axes.get_xaxis_transform(), rotation=90,
                  ha="center", va="bottom", fontsize=6, color=colour)


def _draw_group(axes: Axes, places: dict[str, float], rows: list[Row], panel: Panel) -> None:
    for row in rows:
        x = places[panel.label(row)]
        if row["estimator"] == "coherent":
            _draw_box(axes, x + 0.2, row, axes.get_ylim()[1])
        elif row["estimator"] == "phase-difference":
            _draw_box(axes, x - 0.2, row, axes.get_ylim()[1])
            if row["printed_median"]:
                axes.plot(x - 0.2, float(row["printed_median"]), **PRINTED)
    for estimator, moves, style in (("bound", "1", BOUND), ("static-rx", "0", AT_REST)):
        line = [row for row in rows if (row["estimator"], row["rx_moves"]) == (estimator, moves)]
        axes.plot([places[panel.label(row)] + 0.2 for row in line],
                  [float(row["median"]) for row in line], **style)


def _draw_errors(axes: Axes, rows: list[Row], panel: Panel) -> None:
    at_rest = [row for row in rows if (row["estimator"], row["rx_moves"]) == ("static-rx", "0")]
    rows = [row for row in rows if row["rx_moves"] == "1" and row["estimator"] in
            (*COLOURS, "bound")]
    values = [float(row[name]) for row in rows + at_rest for name in ("q1", "q3", "printed_median")
              if row[name] and 0 < float(row[name]) < math.inf] or [1.0]
    axes.set(yscale="log", ylim=(min(values) / 1.5, max(values) * 2.5), title=panel.title,
             xlabel=panel.axis, ylabel="|error| / |truth|")

    ticks: dict[float, str] = {}
    start = 0.0
    for group in dict.fromkeys(panel.group(row) for row in rows):
        members = [row for row in rows if panel.group(row) == group]
        labels = dict.fromkeys(panel.label(row) for row in members)
        places = {label: start + i for i, label in enumerate(labels)}
        baseline = [row for row in at_rest if panel.label(row) in places]
        _draw_group(axes, places, members + baseline, panel)
        axes.text(start + (len(places) - 1) / 2, 0.97, group, ha="center", va="top",
                  transform=axes.get_xaxis_transform(), bbox={"color": "white", "pad": 1})
        ticks.update({x: label for label, x in places.items()})
        start += len(places) + 0.6
    crowded = len("".join(ticks.values())) > 45
    axes.set_xticks(list(ticks), list(ticks.values()), fontsize=8, rotation=90 if crowded else 0)


def _draw_times(axes: Axes, rows: list[Row]) -> None:
    for estimator, colour in COLOURS.items():
        own = [row for row in rows if row["estimator"] == estimator]
        axes.plot([int(row["static_paths"]) for row in own], [float(row["cpu_us"]) for row in own],
                  marker="o", color=colour)
    paths = [int(row["static_paths"]) for row in rows]
    axes.plot(paths, [float(row["printed_solver_us"]) for row in rows], **PRINTED)
    axes.set(yscale="log", title="Time for a window (printed: the solver alone)",
             xlabel="static paths", ylabel="CPU time (µs)", xticks=sorted(set(paths)))


def draw(folder: Path) -> Path:
    """Draw whatever letter.csv and letter-time.csv hold, and return the path of letter.png."""
    errors, times = _read(folder / "letter.csv"), _read(folder / "letter-time.csv")
    names = [name for name in PANELS if any(row["figure"] == name for row in errors)]
    count = max(len(names) + bool(times), 1)
    columns = 2 if count == 4 else min(count, 3)
    lines = math.ceil(count / columns)
    height = 3.3 * lines + 0.5
    figure = Figure(figsize=(max(5 * columns, 7), height))
    FigureCanvasAgg(figure)
    for place, name in enumerate(names, 1):
        rows = [row for row in errors if row["figure"] == name]
        _draw_errors(figure.add_subplot(lines, columns, place), rows, PANELS[name])
    if times:
        _draw_times(figure.add_subplot(lines, columns, count), times)
    for axes in figure.axes:
        axes.grid(axis="y", color="0.9")
        axes.set_axisbelow(True)

    handles = [Patch(color=colour, label=f"{name}: quartiles") for name, colour in COLOURS.items()]
    handles += [Line2D([], [], label="printed median", **PRINTED),
                Line2D([], [], label="median at the Cramér-Rao bound", **BOUND)]
    if "2c" in names:
        handles.append(Line2D([], [], label="static-rx, receiver at rest", **AT_REST))
    figure.legend(handles=handles, loc="upper center", ncol=3 if columns == 1 else 5,
                  frameon=False, fontsize=9)
    figure.tight_layout(rect=(0, 0, 1, 1 - 0.4 / height))
    path = folder / "letter.png"
    figure.savefig(path, dpi=100)
    return path
