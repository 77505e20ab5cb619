# SPDX-License-Identifier: GPL-2.0-or-later

"""The spectrogram and the delay-Doppler map."""

import numpy as np
from matplotlib.axes import Axes

from .panels import note
from .tables import Numbers, Table, plain

RANGES_DB = {"raw_db": 60, "own_db": 35}
TITLES = {"raw_db": "as received", "own_db": "device motion and static paths removed"}


def _edges(centres: Numbers) -> Numbers:
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.5
    return np.append(centres - half, centres[-1] + half)


def _grid(rows: Table, across: str, power: str) -> tuple[Numbers, Numbers, Numbers]:
    """The values of a column, the Dopplers, and the power by Doppler and that column."""
    xs, column = np.unique(rows[across], return_inverse=True)
    dopplers, line = np.unique(rows["doppler_hz"], return_inverse=True)
    levels = np.full((len(dopplers), len(xs)), np.nan)
    levels[line, column] = rows[power]
    return xs, dopplers, levels


def _paint(axes: Axes, edges: Numbers, dopplers: Numbers, levels: Numbers, power: str) -> None:
    axes.grid(False)
    axes.set_ylabel("Doppler (Hz)")
    if not np.isfinite(levels).any():
        note(axes, "the devices' motion is unknown")
        return
    top = np.nanmax(levels)
    axes.set_facecolor("0.8")
    bottom = max(top - RANGES_DB[power], min(np.nanmedian(levels), top - 10))
    mesh = axes.pcolormesh(edges, _edges(dopplers), levels, vmin=bottom, vmax=top, cmap="magma")
    axes.figure.colorbar(mesh, ax=axes, label="power (dB)", pad=0.01)


def reach(spectrogram: Table) -> float:
    """The Doppler in Hz within which nearly all the power lies, with a margin."""
    dopplers = np.abs(spectrogram["doppler_hz"])
    limit = 0.0
    for power in TITLES:
        levels = spectrogram[power]
        strong = levels > np.nanmax(levels, initial=-np.inf) - 15
        limit = max(limit, float(np.quantile(dopplers[strong], 0.95)) if strong.any() else 0)
    return float(np.clip(1.8 * limit, dopplers.max() / 5, dopplers.max()))


def draw_spectrogram(axes: Axes, rows: Table, link: str, power: str) -> None:
    """Power by time and Doppler. A window without a spectrum stays grey."""
    axes.set(title=f"Spectrogram on {plain(link)}: {TITLES[power]}", xlabel="time (s)")
    starts, dopplers, levels = _grid(rows, "start_s", power)
    length = rows["end_s"][0] - rows["start_s"][0]
    width = np.min(np.diff(starts), initial=length)
    lefts = starts + (length - width) / 2
    spaced = np.full((len(dopplers), 2 * len(starts) - 1), np.nan)
    spaced[:, ::2] = levels
    _paint(axes, np.column_stack([lefts, lefts + width]).ravel(), dopplers, spaced, power)


def draw_map(axes: Axes, rows: Table, power: str) -> None:
    """Power by delay and Doppler, in one window."""
    axes.set(title=f"Delay and Doppler at {rows['start_s'][0]:.2f} s",
             xlabel="delay behind the line of sight (ns)")
    delays, dopplers, levels = _grid(rows, "excess_delay_ns", power)
    _paint(axes, _edges(delays), dopplers, levels, power)
