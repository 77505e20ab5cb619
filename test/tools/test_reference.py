# SPDX-License-Identifier: GPL-2.0-or-later
"""The manual's tables of attributes and trace sources are those of the TypeIds."""

import os
import subprocess
import unittest
from pathlib import Path


class ReferenceTest(unittest.TestCase):
    def test_tables_match_the_type_ids(self):
        program = Path(os.environ["ISAC_BUILD_DIR"]) / "bin" / "isac-attributes"
        printed = subprocess.run([program], capture_output=True, text=True, check=True).stdout
        manual = Path(__file__).resolve().parents[2] / "doc" / "reference-tables.inc"
        self.assertIn("``Window``", printed)
        self.assertEqual(manual.read_text(), printed,
                         "run: utils/run isac-attributes > doc/reference-tables.inc")
