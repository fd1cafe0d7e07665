from __future__ import annotations

import unittest
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

import farsim
from support import FINE, energy_spread_of, skip_without

skip_without("lammps")

from lammps import lammps
from farsim.lammps import Coulomb

SPECIAL = (0, 0.3, 0.8)


def chains(units: str = "real", tilt: float = 0) -> Any:
    """Ten chains of five charges, with no forces yet."""
    lmp = lammps(cmdargs=["-log", "none", "-screen", "none"])
    shape = f"prism -5 15 0 22 0 24 {tilt} {tilt / 2} {-tilt}" if tilt else "block -5 15 0 22 0 24"
    lmp.commands_string(f"""
        units {units}
        atom_style full
        atom_modify sort 1 2
        region cell {shape}
        create_box 1 cell bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 6
        mass 1 10
        pair_style zero 9
        pair_coeff * *
        bond_style zero
        bond_coeff *
        special_bonds coul {SPECIAL[0]} {SPECIAL[1]} {SPECIAL[2]}
        thermo_style custom pe pxx pyy pzz pxy pxz pyz
    """)
    random = np.random.default_rng(1)
    for chain in range(10):
        charges = random.uniform(-1, 1, 5)
        charges -= charges.mean()
        start = random.uniform([0, 5, 5], [6, 17, 19])
        for link in range(5):
            atom = 5 * chain + link + 1
            x, y, z = start + [link, 0, 0] + random.uniform(-0.4, 0.4, 3)
            lmp.commands_list([f"create_atoms 1 single {x} {y} {z}", f"set atom {atom} charge {charges[link]}"])
            if link > 0:
                lmp.command(f"create_bonds single/bond 1 {atom - 1} {atom}")
    return lmp


def outcome(lmp: Any) -> tuple[float, Any, Any]:
    pressures = [lmp.get_thermo(name) for name in ("pxx", "pyy", "pzz", "pxy", "pxz", "pyz")]
    return lmp.get_thermo("pe"), np.array(lmp.gather_atoms("f", 1, 3)), np.array(pressures)


class LammpsTest(unittest.TestCase):
    def test_energy_forces_and_pressure_are_those_of_lammps_own_ewald_sum(self) -> None:
        for units, tilt, model in (("real", 0, "golden"), ("metal", 2, "reference")):
            ours, theirs = chains(units, tilt), chains(units, tilt)
            coulomb = Coulomb(ours, SPECIAL, model=model, settings=FINE)
            for lmp in (ours, theirs):
                lmp.command("change_box all y scale 1.02 remap")
            theirs.commands_list(["pair_style coul/long 9", "pair_coeff * *", "pair_modify table 0",
                                  "kspace_style ewald 1e-8", "run 0"])
            coulomb.command("run 0")
            for got, expected in zip(outcome(ours), outcome(theirs)):
                with self.subTest(units=units):
                    assert_allclose(got, expected, atol=1e-4 * np.abs(expected).max())

    def test_a_failure_stops_the_run_and_is_raised(self) -> None:
        lmp = chains()
        coulomb = Coulomb(lmp, SPECIAL, settings={"check.max_total_error": 1e-9})
        lmp.command("fix dynamics all nve")
        self.assertRaisesRegex(farsim.Error, "check.max_total_error", coulomb.command, "run 1000")
        self.assertLess(lmp.extract_global("ntimestep"), 20)
        self.assertRaisesRegex(farsim.Error, "units", Coulomb, chains("lj"))

    def test_the_example_conserves_energy(self) -> None:
        self.assertLess(energy_spread_of("lammps_salt.py"), 0.02)


if __name__ == "__main__":
    unittest.main()
