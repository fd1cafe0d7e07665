from __future__ import annotations

import os
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import farsim
from support import COULOMB, FINE, SMALL

WATER = farsim.load_system(SMALL)
CELL = np.asarray(WATER.cell)


def evaluator(model: Any = "golden", **changes: Any) -> farsim.Evaluator:
    arguments: dict[str, Any] = {"positions": WATER.positions, "charges": WATER.charges, "cell": CELL,
                                 "excluded_pairs": WATER.excluded_pairs, "settings": SMALL}
    return farsim.Evaluator(model=model, **{**arguments, **changes})


class EvaluatorTest(unittest.TestCase):
    def test_a_scaled_pair_in_vacuum_has_its_share_of_coulombs_law(self) -> None:
        positions = [[0, 0, 0], [2, 0, 0]]
        out = farsim.Evaluator(positions, [1, -1], model="reference", settings={"method": {"name": "ewald"}},
                               scaled_pairs=[(0, 1, 0.5)]).evaluate(positions)
        self.assertAlmostEqual(out.energy, -COULOMB / 4)
        assert_allclose(out.forces, [[COULOMB / 8, 0, 0], [-COULOMB / 8, 0, 0]])
        assert_allclose(out.potentials, [-COULOMB / 4, COULOMB / 4])
        assert_allclose(out.virial, np.diag([-COULOMB / 4, 0, 0]))

    def test_the_machine_gives_the_commands_result(self) -> None:
        command = farsim.run(SMALL)
        out = evaluator("machine").evaluate(WATER.positions, errors=True)
        for table in ("energy", "error", "check", "timing", "traffic", "cost"):
            self.assertEqual(out.result[table], command[table])
        self.assertEqual((out.energy, out.total_ns), (command["energy"]["total"], command["timing"]["total_ns"]))
        self.assertGreater(out.virial_ns, out.total_ns)
        self.assertEqual(out.warnings, command["check"]["warnings"])

    def test_the_virials_trace_is_the_energy_and_the_potentials_add_up_to_it(self) -> None:
        out = evaluator(settings=FINE).evaluate(WATER.positions)
        assert_allclose([np.trace(out.virial), WATER.charges @ out.potentials / 2], out.energy, rtol=1e-4)
        assert_allclose(WATER.charges @ out.far_potentials / 2, out.far_energy, rtol=1e-5)

    def test_a_cell_stays_and_a_late_virial_is_of_its_own_positions_and_cell(self) -> None:
        expected = evaluator().evaluate(WATER.positions, virial=True).virial
        positions = WATER.positions.copy()
        with evaluator() as reused:
            first = reused.evaluate(positions)
            late = reused.evaluate(positions)
            positions *= 1.02
            wider = reused.evaluate(positions, cell=1.02 * np.diag(CELL))
            assert_array_equal(first.virial, expected)
            self.assertEqual(reused.evaluate(positions).energy, wider.energy)
            assert_allclose(wider.energy, first.energy / 1.02, rtol=1e-2)
        assert_array_equal(late.virial, expected)

    def test_the_far_part_and_the_kernels_add_up_to_the_whole(self) -> None:
        charges = WATER.charges + 0.01
        own = evaluator(charges=charges)
        first, second = np.triu_indices(len(charges), 1)
        offsets = WATER.positions[first] - WATER.positions[second]
        distances = np.linalg.norm(offsets - np.diag(CELL) * np.round(offsets / np.diag(CELL)), axis=1)
        pairs = np.where(first // 3 == second // 3, own.excluded_kernel(distances)[0], own.near_kernel(distances)[0])
        far = own.evaluate(WATER.positions, far_only=True)
        host = own.self_energy + own.background_energy + charges[first] * charges[second] @ pairs
        assert_allclose(far.far_energy + host, own.evaluate(WATER.positions).energy, rtol=1e-10)
        self.assertEqual((own.cutoff, far.far_forces.shape, far.far_virial.shape), (5, (120, 3), (3, 3)))
        self.assertIn("cutoff = 5", own.config)
        with self.assertRaisesRegex(farsim.Error, "far part alone"):
            far.energy

    def test_the_layout_and_type_of_an_array_do_not_matter(self) -> None:
        single = WATER.positions.astype(np.float32)
        expected = evaluator().evaluate(single.astype(float)).forces
        own = evaluator(excluded_pairs={(int(b), int(a)) for a, b in WATER.excluded_pairs})
        backwards = single[::-1].copy()[::-1]
        for positions in (single, np.asfortranarray(single), single.astype(">f8"), backwards, single.tolist()):
            assert_array_equal(own.evaluate(positions).forces, expected)

    def test_a_bad_argument_of_the_constructor_is_an_error_that_names_it(self) -> None:
        cases: list[tuple[str, Any, str]] = [
            ("positions", WATER.positions[1:], r"positions must have the shape \(120, 3\)"),
            ("positions", None, "positions"), ("charges", [WATER.charges], "charges"),
            ("charges", np.full(120, np.nan), "charge nan"), ("charges", ["1"] * 120, "charges"),
            ("cell", [10, 10], "cell"), ("cell", [10, -10, 10], "cell"), ("cell", np.full((3, 3), np.inf), "cell"),
            ("excluded_pairs", [[0, -1]], "excluded_pairs"), ("excluded_pairs", [[0, 1.5]], "excluded_pairs"),
            ("excluded_pairs", [0, 1], "excluded_pairs"), ("excluded_pairs", [[0, 120]], r"\(0, 120\)"),
            ("scaled_pairs", [[0, 1]], "scaled_pairs"), ("scaled_pairs", [[0, 1, np.nan]], "scale nan"),
            ("model", "silver", "silver"), ("threads", 2**32, "threads"), ("machine", "anton9", "anton9"),
            ("settings", {"method.cutof": 5}, "method.cutoff"), ("settings", {"method.cutoff": "5\0"}, "NUL"),
            ("settings", {"method.cutoff": object()}, "setting"), ("settings", "a.toml", "files"),
            ("files", Path("missing.toml"), "missing.toml")]
        for name, value, message in cases:
            with self.subTest(name=name, message=message), self.assertRaisesRegex(farsim.Error, message):
                evaluator(**{name: value})
        with self.assertRaises(farsim.Error) as caught:
            evaluator(cell=None)
        self.assertEqual(caught.exception.kind, "infeasible")

    def test_a_bad_call_is_an_error_and_leaves_the_evaluator_usable_until_it_is_closed(self) -> None:
        own = evaluator("machine")
        energy = own.evaluate(WATER.positions).energy
        cases: list[Any] = [WATER.positions.T, WATER.positions.ravel(), WATER.positions[:0], WATER.positions * np.nan,
                            WATER.positions * 1j, WATER.positions * 1e300, [[1, 2, 3], [4]], "positions", None]
        for positions in cases:
            self.assertRaises(farsim.Error, own.evaluate, positions)
        for cell in (CELL * np.nan, CELL * 0, CELL * 9, CELL * 1e-9, CELL + 1, np.ones(9)):
            self.assertRaises(farsim.Error, own.evaluate, WATER.positions, cell)
        self.assertEqual(own.evaluate(WATER.positions).energy, energy)
        own.close()
        own.close()
        self.assertRaisesRegex(farsim.Error, "closed", own.evaluate, WATER.positions)
        self.assertRaisesRegex(farsim.Error, "closed", own.near_kernel, 1.0)

    def test_threads_may_share_an_evaluator(self) -> None:
        own = evaluator("machine")

        def energy(scale: float) -> float:
            return own.evaluate(scale * WATER.positions, scale * CELL).energy

        scales = list(np.linspace(0.98, 1.02, 12))
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(energy, scales)), list(map(energy, scales)))

    def test_memory_is_flat(self) -> None:
        def resident_after(calls: int) -> int:
            for _ in range(calls):
                own.evaluate(WATER.positions, far_only=True).far_forces
            return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

        own = evaluator()
        before = resident_after(200)
        self.assertLess(resident_after(5000) - before, 200_000)  # One evaluation holds 3,000 bytes of forces.


if __name__ == "__main__":
    unittest.main()
