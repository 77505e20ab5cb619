# SPDX-License-Identifier: GPL-2.0-or-later
"""The contract of utils/run, tried from another folder."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

SCENARIO = r"""
#include "ns3/isac-error.h"
#include "ns3/log.h"
#include <iostream>
#include <string>
int main(int argc, char* argv[])
{
    for (int i = 1; i < argc; ++i)
    {
        if (std::string(argv[i]) == "--fail") ns3::isac::Fail("as asked");
        std::cout << argv[i] << "\n";
    }
    NS_LOG_UNCOND("logged");
    return STATUS;
}
"""


class RunTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="a scenario ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_command(self, *command, **options):
        return subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, text=True,
                              capture_output=True, check=False, **options)

    def utils_run(self, *arguments):
        return self.run_command(ROOT / "utils" / "run", *arguments)

    def test_a_scenario_keeps_its_arguments_output_and_status_and_follows_edits(self):
        scenario = self.folder / "mine.cc"
        scenario.write_text(SCENARIO.replace("STATUS", "7"))
        done = self.utils_run("mine.cc", "--name=a  b", "--plot=false", "--glob=*")
        self.assertEqual((done.returncode, done.stdout), (7, "--name=a  b\n--glob=*\n"),
                         done.stderr)
        self.assertIn("logged", done.stderr)
        done = self.utils_run("mine.cc", "--fail")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("as asked", done.stderr)

        scenario.write_text(SCENARIO.replace("STATUS", "0"))
        os.utime(scenario, (1e9, 1e9))
        done = self.utils_run("mine.cc")
        self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)

        scenario.write_text("int main() { return undeclared; }\n")
        done = self.utils_run("mine.cc", "--stale")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("undeclared", done.stderr)

    def test_bad_input_names_the_remedy(self):
        for arguments, phrase in [(["isac-nothing"], "Give a .cc file or one of:"),
                                  (["absent.cc"], "there is no file absent.cc"),
                                  (["--plot=maybe"], "true or false")]:
            with self.subTest(arguments):
                done = self.utils_run(*arguments)
                self.assertEqual((done.returncode, done.stdout), (1, ""))
                self.assertIn(phrase, done.stderr)

    def install_with(self, mocks):
        """Calls install_packages on a machine that has only these mocks of the system's tools."""
        (self.folder / "bin").mkdir()
        for name in ("dirname", "realpath"):
            (self.folder / "bin" / name).symlink_to(shutil.which(name))
        for name, body in mocks.items():
            (self.folder / "bin" / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.folder / "bin" / name).chmod(0o755)
        return self.run_command(shutil.which("bash"), "-c", 'source "$0"; install_packages one two',
                                ROOT / "utils" / "lib" / "build.sh",
                                env=dict(os.environ, PATH=str(self.folder / "bin")))

    def test_without_apt_it_says_what_to_install(self):
        done = self.install_with({})
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("equivalents of: one two", done.stderr)

    def test_without_root_it_names_the_missing_packages(self):
        done = self.install_with({"dpkg-query": "echo installed one", "apt-get": "exit 9",
                                  "id": "echo 1000", "sudo": "exit 1"})
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("apt-get install two\n", done.stderr)
