from __future__ import annotations

import contextlib
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

import farsim
from support import SMALL, skip_without

skip_without("pandas")


class CommandsTest(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def test_a_run_is_the_commands_document(self) -> None:
        Path("-a b.toml").write_text("system.water_molecules = 40\nmethod.cutoff = 5\n")
        expected = json.loads(subprocess.check_output(
            [farsim.commands.PROGRAM, "run", "./-a b.toml", "--json", "--machine=fpga", "--set=machine.torus=2x1x2",
             "--set=method.tap_tolerance=1e-6", "--timing-only"]))
        result = farsim.run({"machine.torus": np.array([2, 1, 2]), "method": {"tap_tolerance": np.float64(1e-6)}},
                            "-a b.toml", machine="fpga", timing_only=True, trace=None)
        self.assertEqual({**result, "wall_seconds": 0}, {**expected, "wall_seconds": 0})

    def test_a_tuned_config_serves_as_settings(self) -> None:
        tuned = farsim.tune(SMALL, error=1e-2)
        self.assertLessEqual(tuned["error"]["total"], 1e-2)
        self.assertEqual(farsim.run(tuned["config"])["check"]["digest"], tuned["check"]["digest"])

    def test_a_comparison_has_each_solver(self) -> None:
        solvers = {run["config"]["method"]["solver"] for run in farsim.compare(SMALL, timing_only=True)["runs"]}
        self.assertLessEqual({"convolution", "fft"}, solvers)

    def test_a_sweep_is_a_frame_whose_paths_start_at_the_working_directory(self) -> None:
        Path("fft.toml").write_text('method.solver = "fft"')
        axes = {"machine.link.hop_ns": {"from": 10, "to": 40, "factor": 4}, "include": ["fft.toml"]}
        frame = farsim.sweep(axes, SMALL, out="kept", jobs=1, check_all=True)
        slow = farsim.run({**SMALL, "machine.link.hop_ns": 40}, ["fft.toml"])
        self.assertEqual(list(frame["config.machine.link.hop_ns"]), [10, 40])
        self.assertEqual(frame["timing.total_ns"][1], slow["timing"]["total_ns"])
        self.assertEqual(list(frame["check.digest"]), 2 * [slow["check"]["digest"]])
        resumed = farsim.sweep(axes, SMALL, out="kept", check_all=True)
        self.assertTrue(resumed.equals(frame))  # Even in its wall times, so no point ran again.

    def test_failures_and_warnings_have_the_commands_messages(self) -> None:
        self.assertRaisesRegex(farsim.Error, "method.cutoff", farsim.run, {"method.cutof": 5})
        self.assertRaisesRegex(farsim.Error, "--colour", farsim.run, colour="red")
        with self.assertRaisesRegex(farsim.Error, "check.max_total_error") as caught:
            farsim.forces({**SMALL, "check.max_total_error": 1e-9})
        self.assertEqual(caught.exception.kind, "check_failed")
        self.assertEqual((caught.exception.result or {})["check"]["status"], "inaccurate")
        with self.assertWarnsRegex(UserWarning, "method.terms"):
            farsim.run({**SMALL, "method.terms": 30})


if __name__ == "__main__":
    unittest.main()
