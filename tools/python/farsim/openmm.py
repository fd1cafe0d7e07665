"""farsim as a force of OpenMM. It needs a version that has PythonForce."""

from __future__ import annotations

from typing import Any

import openmm
from openmm import unit

from ._library import Error, Floats
from .evaluator import Evaluator
from .system import ANGSTROMS_PER_NM, System, nonbonded_force

KJ_PER_KCAL = 4.184


def replace_coulomb(system: Any, positions: Any, **options: Any) -> Any:
    """Takes the charges out of the system's NonbondedForce, and adds and returns a force that has farsim compute them.

    Call it before making a Context. It takes the keywords of Evaluator.from_system. A failure changes nothing.
    """
    if not hasattr(openmm, "PythonForce"):
        raise Error(f"OpenMM {openmm.__version__} has no PythonForce: install a newer one")
    charges = System.from_openmm(system, positions)
    evaluator = Evaluator.from_system(charges, **options)
    periodic = charges.cell is not None

    def compute(state: Any) -> tuple[float, Floats]:
        cell = state.getPeriodicBoxVectors(asNumpy=True).value_in_unit(unit.angstrom) if periodic else None
        out = evaluator.evaluate(state.getPositions(asNumpy=True).value_in_unit(unit.angstrom), cell)
        return KJ_PER_KCAL * out.energy, KJ_PER_KCAL * ANGSTROMS_PER_NM * out.forces

    nonbonded = nonbonded_force(system)
    _remove_charges(nonbonded)
    force = openmm.PythonForce(compute)
    force.setName("farsim")
    force.setUsesPeriodicBoundaryConditions(periodic)
    force.setForceGroup(nonbonded.getForceGroup())
    system.addForce(force)
    return force


def _remove_charges(force: Any) -> None:
    for atom in range(force.getNumParticles()):
        force.setParticleParameters(atom, 0, *force.getParticleParameters(atom)[1:])
    for index in range(force.getNumExceptions()):
        first, second, _, sigma, epsilon = force.getExceptionParameters(index)
        force.setExceptionParameters(index, first, second, 0, sigma, epsilon)
    if force.getNonbondedMethod() in (force.Ewald, force.PME):  # It would go on summing zeros.
        force.setNonbondedMethod(force.CutoffPeriodic)
