import unittest

from numpy.testing import assert_allclose

import farsim
from support import FINE, energy_spread_of, skip_without

skip_without("ase")

from ase import build, units
from farsim.ase import Farsim


class AseTest(unittest.TestCase):
    def setUp(self) -> None:
        self.salt = build.bulk("NaCl", "rocksalt", a=5.64, cubic=True).repeat((2, 1, 1))
        self.salt.set_initial_charges([1 if atom.symbol == "Na" else -1 for atom in self.salt])
        self.salt.calc = Farsim(settings=FINE)

    def test_rock_salt_has_the_madelung_energy_also_with_new_charges(self) -> None:
        energy = -8 * 1.747564594633 * units.Hartree * units.Bohr / 2.82
        assert_allclose(self.salt.get_potential_energy(), energy, rtol=1e-5)
        self.salt.set_initial_charges(2 * self.salt.get_initial_charges())
        assert_allclose(self.salt.get_potential_energy(), 4 * energy, rtol=1e-5)

    def test_forces_and_stress_are_ases_own_differences_of_the_energy(self) -> None:
        self.salt.rattle(0.2)
        forces, stress = self.salt.get_forces(), self.salt.get_stress()
        in_double = self.salt.calc = Farsim(model="reference", settings=FINE)
        assert_allclose(forces, in_double.calculate_numerical_forces(self.salt), atol=1e-4)
        assert_allclose(stress, in_double.calculate_numerical_stress(self.salt), atol=1e-5)

    def test_a_slab_and_atoms_without_charges_are_refused(self) -> None:
        self.salt.pbc = [True, True, False]
        self.assertRaisesRegex(farsim.Error, "all three axes", self.salt.get_forces)
        self.assertRaisesRegex(farsim.Error, "no charges", Farsim().get_forces, build.bulk("Cu"))

    def test_the_example_conserves_energy(self) -> None:
        self.assertLess(energy_spread_of("ase_salt.py"), 0.02)


if __name__ == "__main__":
    unittest.main()
