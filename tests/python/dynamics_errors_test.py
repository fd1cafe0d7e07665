"""The errors that predict dynamics, against the same quantities taken from many evaluations."""

from __future__ import annotations

import unittest
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

import farsim

GRID = 16
WATER = farsim.load_system({"system.water_molecules": 216})
SPACING = np.asarray(WATER.cell)[0, 0] / GRID


def evaluator(settings: dict[str, Any], model: Any = "reference") -> farsim.Evaluator:
    return farsim.Evaluator.from_system(WATER, model, {"method.cutoff": 6, "method.grid": 3 * [GRID], **settings},
                                        threads=1)


def errors(own: farsim.Evaluator, **request: Any) -> dict[str, Any]:
    return dict(own.evaluate(WATER.positions, errors=True, **request).result["error"])


def steps_at_crossings(own: farsim.Evaluator, support: int) -> tuple[float, float]:
    """Shifts the system until one atom is at a crossing, and takes that atom across. Returns the RMS steps in the
    energy and in that atom's force."""
    steps = []
    for atom in range(0, len(WATER.charges), 7):
        axis, sides = atom % 3, []
        for side in (-1e-8, 1e-8):
            positions = WATER.positions.copy()
            positions[:, axis] += support / 2 * SPACING - positions[atom, axis]
            positions[atom, axis] += side
            out = own.evaluate(positions, far_only=True)
            sides.append(np.array([out.far_energy, out.far_forces[atom, axis]]))
        steps.append(sides[1] - sides[0])
    energy, force = np.sqrt(np.mean(np.square(steps), axis=0))
    return energy, force


class DynamicsErrorsTest(unittest.TestCase):
    def test_the_energy_jump_is_that_of_atoms_taken_across_one_by_one(self) -> None:
        for support in (3, 4, 6):
            own = evaluator({"method.spread.support": support})
            assert_allclose(errors(own)["energy_jump"], steps_at_crossings(own, support)[0], rtol=0.3)

    def test_with_the_tapered_window_neither_energy_nor_force_jumps(self) -> None:
        cut = steps_at_crossings(evaluator({"method.spread.support": 4}), 4)
        tapered = evaluator({"method.spread.support": 4, "method.spread.window": "tapered"})
        np.testing.assert_array_less(steps_at_crossings(tapered, 4), 1e-3 * np.array(cut))
        self.assertEqual(errors(tapered)["energy_jump"], 0)

    def test_the_tapered_window_converges_and_runs_in_fixed_point(self) -> None:
        narrow, wide = (errors(evaluator({"method.spread": {"support": support, "window": "tapered"}}, "golden"))
                        for support in (4, 8))
        self.assertLess(wide["mesh"], min(narrow["mesh"] / 30, 1e-4))
        self.assertLess(wide["arithmetic"], 1e-5)

    def test_the_energy_noise_is_the_scatter_about_the_energy_in_double(self) -> None:
        settings = {"precision": {"weight_bits": 16, "grid_bits": 24, "kernel_bits": 16}}
        fixed, double = evaluator(settings, "golden"), evaluator(settings)
        frames = WATER.positions + np.random.default_rng(1).normal(0, 0.01, (100, *WATER.positions.shape))
        added = [fixed.evaluate(frame, far_only=True).far_energy - double.evaluate(frame, far_only=True).far_energy
                 for frame in frames]
        assert_allclose(errors(fixed, energy_noise=True)["energy_noise"], np.std(added), rtol=0.5)
        self.assertIsNone(errors(fixed)["energy_noise"])

    def test_the_net_force_is_the_sum_of_the_forces_and_vanishes_for_a_gradient_in_k_space(self) -> None:
        own = evaluator({"method.spread.support": 4}, "golden")
        assert_allclose(errors(own)["net_force"], np.linalg.norm(own.evaluate(WATER.positions).forces.sum(axis=0)))
        self.assertLess(errors(evaluator({"method.name": "p3m"}))["net_force"], 1e-9)


if __name__ == "__main__":
    unittest.main()
