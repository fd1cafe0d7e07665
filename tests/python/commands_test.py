from __future__ import annotations

import contextlib
import json
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np

import farsim
from support import SMALL, skip_without

skip_without("pandas")


def write_frames(scales: list[float]) -> dict[str, Any]:
    """A random water box for each scale, stretched by it. Returns the settings that read them."""
    with open("frames.xyz", "w") as file:
        for seed, scale in enumerate(scales):
            water = farsim.load_system({**SMALL, "system.seed": seed})
            lattice = " ".join(map(str, scale * np.asarray(water.cell).ravel()))
            file.write(f'120\nLattice="{lattice}" Properties=species:S:1:pos:R:3:charge:R:1\n')
            np.savetxt(file, np.column_stack([scale * water.positions, water.charges]), "X %f %f %f %f")
    return {**SMALL, "system.file": "frames.xyz"}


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

    def test_frames_give_the_mean_and_the_worst_of_their_own_runs(self) -> None:
        settings = write_frames([1, 0.97, 1.03, 1.01])
        for command in (farsim.forces, farsim.run):
            whole = command(settings, frames=range(1, 4))
            alone = [command({**settings, "method": whole["config"]["method"], "system.frame": frame})
                     for frame in (1, 2, 3)]
            errors = [run["error"]["total"] for run in alone]
            self.assertAlmostEqual(whole["frames"]["mean_error"], np.mean(errors), 12)
            self.assertEqual(whole["frames"]["worst"], 1 + np.argmax(errors))
            self.assertEqual([whole["frames"]["worst_error"], whole["error"]["total"]], 2 * [max(errors)])
        self.assertEqual(whole["frames"]["least_spare_bits"], min(run["check"]["spare_bits"] for run in alone))
        self.assertEqual(whole["frames"]["worst_ns"], max(run["timing"]["total_ns"] for run in alone))

        with self.assertRaisesRegex(farsim.Error, f"frame {whole['frames']['worst']}: error.total") as caught:
            farsim.run({**whole["config"], "check": {"max_total_error": 0.9999 * max(errors)}}, frames="1-3")
        self.assertEqual((caught.exception.result or {})["frames"]["failed"], 1)
        self.assertEqual(farsim.run(settings, frames="all", timing_only=True)["frames"]["count"], 4)
        self.assertRaisesRegex(farsim.Error, "last frame here is 3", farsim.forces, settings, frames="3-4")
        self.assertRaisesRegex(farsim.Error, "takes one frame", farsim.run, settings, frames="all", forces="out")

    def test_a_setting_tuned_on_frames_serves_each_one_in_its_own_cell(self) -> None:
        settings = write_frames([1, 1.25, 0.97])
        farsim.tune(settings, error=5e-3, frames="all", out="tuned.toml")
        farsim.tune(settings, error=5e-3, out="first.toml")
        for frame in range(3):
            self.assertLessEqual(farsim.run({"system.frame": frame}, "tuned.toml")["error"]["total"], 5e-3)
        self.assertRaises(farsim.Error, farsim.run, {"system.frame": 1, "check.max_total_error": 5e-3}, "first.toml")

    def test_an_infeasible_design_is_told_from_bad_input(self) -> None:
        for key, value, kind in (("machine.memory_kib", 1, "infeasible"), ("method.cutoff", -1, "bad_input")):
            with self.assertRaises(farsim.Error) as caught:
                farsim.run({**SMALL, key: value})
            self.assertEqual(caught.exception.kind, kind)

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
