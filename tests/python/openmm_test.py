from __future__ import annotations

import unittest
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

import farsim
from support import FINE, energy_spread_of, skip_without

skip_without("openmm")

import openmm
from farsim.openmm import replace_coulomb

RANDOM = np.random.default_rng(1)
POSITIONS = (RANDOM.uniform(0, 2, (10, 1, 3)) + RANDOM.uniform(0.03, 0.1, (10, 5, 3)).cumsum(axis=1)).reshape(50, 3)


def chains(method: int) -> Any:
    """Ten chains of five charges, whose 1-4 pairs are scaled."""
    system, force = openmm.System(), openmm.NonbondedForce()
    system.setDefaultPeriodicBoxVectors(*np.diag([2.0, 2.2, 2.4]))
    for charge in 10 * [0.4, -0.7, 0.0, 0.5, -0.2]:
        system.addParticle(10)
        force.addParticle(charge, 0.1, 0.2)
    force.createExceptionsFromBonds([(atom - 1, atom) for atom in range(50) if atom % 5], 0.8333, 0.5)
    force.setNonbondedMethod(method)
    force.setCutoffDistance(0.9)
    force.setEwaldErrorTolerance(1e-7)
    system.addForce(force)
    return system


def outcome(system: Any) -> tuple[float, Any]:
    """In a cell that has grown, as under a barostat."""
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), openmm.Platform.getPlatformByName("Reference"))
    context.setPeriodicBoxVectors(*np.diag([2.04, 2.2, 2.38]))
    context.setPositions(POSITIONS)
    state = context.getState(getEnergy=True, getForces=True)
    return state.getPotentialEnergy()._value, state.getForces(asNumpy=True)._value


class OpenmmTest(unittest.TestCase):
    def test_energy_and_forces_are_openmms_own(self) -> None:
        for method, model, settings in ((openmm.NonbondedForce.Ewald, "golden", FINE),
                                        (openmm.NonbondedForce.NoCutoff, "reference", {"method.name": "ewald"})):
            system = chains(method)
            energy, forces = outcome(system)
            replace_coulomb(system, POSITIONS, model=model, settings=settings)
            assert_allclose(outcome(system)[0], energy, atol=0.01)
            assert_allclose(outcome(system)[1], forces, atol=0.05)

    def test_a_refusal_leaves_the_system_as_it_was(self) -> None:
        system = chains(openmm.NonbondedForce.PME)
        before = openmm.XmlSerializer.serialize(system)
        self.assertRaises(farsim.Error, replace_coulomb, system, POSITIONS[1:])
        self.assertEqual(openmm.XmlSerializer.serialize(system), before)

    def test_the_example_conserves_energy(self) -> None:
        self.assertLess(energy_spread_of("openmm_water.py"), 0.02)


if __name__ == "__main__":
    unittest.main()
