"""A short run at constant energy in LAMMPS, as in the studies of docs/dynamics.md."""

from __future__ import annotations

import sys
import unittest
from typing import Any

from support import ROOT, skip_without

skip_without("lammps")
sys.path.append(str(ROOT / "tools/studies"))

from water import Simulation, liquid


def rms_energy(settings: dict[str, Any]) -> float:
    simulation = Simulation(liquid(216), fs=1, model="golden", settings={"method.grid": [12, 12, 12], **settings})
    return float(simulation.energies(ps=0.5, settling_ps=0.05).std())


class ConservationTest(unittest.TestCase):
    def test_the_default_widths_conserve_energy(self) -> None:
        self.assertLess(rms_energy({}), 0.1)

    def test_narrow_words_do_not(self) -> None:
        self.assertGreater(rms_energy({"precision": {"weight_bits": 12, "grid_bits": 16, "kernel_bits": 12}}), 0.1)


if __name__ == "__main__":
    unittest.main()
