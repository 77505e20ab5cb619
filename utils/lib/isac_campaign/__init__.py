# SPDX-License-Identifier: GPL-2.0-or-later
"""Campaigns of simulation runs on GNU parallel or Slurm."""

from pathlib import Path

# utils/ in a checkout, share/isac/ when installed.
HOME = Path(__file__).resolve().parents[2]


class CampaignError(Exception):
    """Something that the user can put right. The message names the cause and the remedy."""
