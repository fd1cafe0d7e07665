import unittest
import warnings

from numpy.testing import assert_allclose, assert_array_equal

import farsim
from support import ROOT, skip_without

skip_without("MDAnalysis")

import MDAnalysis


class MdanalysisTest(unittest.TestCase):
    def test_a_universe_gives_the_system_that_farsim_reads_and_a_group_its_own_part(self) -> None:
        warnings.simplefilter("ignore")
        data = ROOT / "tests/samples/lammps/brine.data"
        expected = farsim.load_system({"system.file": data})
        universe = MDAnalysis.Universe(str(data))
        system = farsim.System.from_mdanalysis(universe)
        assert_allclose(system.positions, expected.positions, atol=1e-5)
        assert_allclose(system.charges, expected.charges, atol=1e-6)
        assert_allclose(system.cell, expected.cell, atol=1e-5)  # type: ignore[arg-type]
        self.assertEqual(sorted(system.excluded_pairs.tolist()), expected.excluded_pairs.tolist())
        water = [fragment for fragment in universe.atoms.fragments if len(fragment) == 3][-1]
        pairs = farsim.System.from_mdanalysis(water).excluded_pairs
        assert_array_equal(sorted(pairs.tolist()), [[0, 1], [0, 2], [1, 2]])


if __name__ == "__main__":
    unittest.main()
