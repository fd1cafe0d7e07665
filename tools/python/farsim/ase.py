"""farsim as a calculator of the Atomic Simulation Environment."""

from __future__ import annotations

from typing import Any, Sequence

from ase import units
from ase.calculators.calculator import Calculator, all_changes
from ase.stress import full_3x3_to_voigt_6_stress

from .evaluator import Evaluator
from .system import System

EV_PER_KCAL_MOL = units.kcal / units.mol


class Farsim(Calculator):
    """The Coulomb energy, forces and stress of the atoms' initial charges. It takes Evaluator's keywords."""

    implemented_properties = ["energy", "free_energy", "forces", "stress"]

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = options
        self._evaluator: Evaluator | None = None

    def calculate(self, atoms: Any = None, properties: Sequence[str] = ("energy",),
                  system_changes: Sequence[str] = all_changes) -> None:
        if {"numbers", "initial_charges", "pbc"} & set(system_changes):
            self._evaluator = None
        super().calculate(atoms, properties, system_changes)
        system = System.from_ase(self.atoms)
        if self._evaluator is None:
            self._evaluator = Evaluator(system.positions, system.charges, system.cell, **self._options)
        with_stress = "stress" in properties and system.cell is not None
        out = self._evaluator.evaluate(system.positions, system.cell, virial=with_stress)
        energy = EV_PER_KCAL_MOL * out.energy
        self.results = {"energy": energy, "free_energy": energy, "forces": EV_PER_KCAL_MOL * out.forces}
        if with_stress:
            self.results["stress"] = full_3x3_to_voigt_6_stress(-EV_PER_KCAL_MOL * out.virial / self.atoms.get_volume())
