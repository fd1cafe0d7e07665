"""Point charges, from farsim's files or from other packages."""

from __future__ import annotations

import ctypes
import warnings
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, Iterable, Sequence

import numpy as np

from ._library import CSystem, Error, Floats, Handle, Indices, floats, library
from ._settings import Files, Settings, native_settings

ANGSTROMS_PER_NM = 10.0


@dataclass(eq=False)
class System:
    positions: Floats  #: N x 3
    charges: Floats
    cell: Floats | None = None  #: The edges as rows; None in vacuum.
    excluded_pairs: Indices = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    scaled_pairs: Floats = field(default_factory=lambda: np.empty((0, 3)))  #: Rows of two indices and a scale.

    def with_bonds(self, bonds: Iterable[Sequence[int]], special: Sequence[float] = (0, 0, 1)) -> System:
        """The same charges, in which pairs one, two and three bonds apart have these shares of their interaction."""
        shares = floats(special, "special", (3,))
        neighbours = defaultdict(set)
        for first, second in bonds:
            neighbours[int(first)].add(int(second))
            neighbours[int(second)].add(int(first))
        pairs = []
        for atom in sorted(neighbours):
            seen, shell = {atom}, {atom}
            for share in shares:
                shell = {other for reached in shell for other in neighbours[reached]} - seen
                seen |= shell
                pairs += [(atom, other, share) for other in sorted(shell) if other > atom and share != 1]
        return self._with_special_pairs(pairs)

    def _with_special_pairs(self, pairs: Sequence[tuple[int, int, float]]) -> System:
        table = np.array(pairs, dtype=np.float64).reshape(-1, 3)
        return System(self.positions, self.charges, self.cell, table[:, :2].astype(np.int64), table[table[:, 2] != 0])

    @staticmethod
    def from_ase(atoms: Any) -> System:
        """Of ase.Atoms, with their initial charges."""
        if not atoms.has("initial_charges"):
            raise Error("the atoms have no charges: call set_initial_charges")
        if atoms.pbc.any() and not atoms.pbc.all():
            raise Error("farsim needs a cell that is periodic along all three axes, or along none")
        cell = np.array(atoms.cell) if atoms.pbc.all() else None
        return System(atoms.get_positions(), atoms.get_initial_charges(), cell)

    @staticmethod
    def from_mdanalysis(atoms: Any, special: Sequence[float] = (0, 0, 1)) -> System:
        """Of a Universe or an AtomGroup, in its present frame. Its bonds give the exclusions, as in with_bonds()."""
        group = atoms.atoms
        if not hasattr(group, "charges"):
            raise Error("the topology has no charges")
        edges = group.ts.triclinic_dimensions
        system = System(floats(group.positions, "positions"), floats(group.charges, "charges"),
                        None if edges is None else floats(edges, "cell"))
        place = {index: place for place, index in enumerate(group.indices)}
        bonds = group.intra_bonds.indices if hasattr(group, "bonds") else []
        return system.with_bonds(((place[first], place[second]) for first, second in bonds), special)

    @staticmethod
    def from_openmm(system: Any, positions: Any) -> System:
        """Of an openmm.System's NonbondedForce, whose exceptions give the excluded and scaled pairs."""
        from openmm import unit

        force = nonbonded_force(system)
        if force.getNumParticleParameterOffsets() + force.getNumExceptionParameterOffsets() > 0:
            raise Error("the NonbondedForce has parameter offsets, and farsim's charges are fixed")
        charges = np.array([force.getParticleParameters(atom)[0].value_in_unit(unit.elementary_charge)
                            for atom in range(force.getNumParticles())])
        pairs = []
        for index in range(force.getNumExceptions()):
            first, second, product, _, _ = force.getExceptionParameters(index)
            product, full = product.value_in_unit(unit.elementary_charge**2), charges[first] * charges[second]
            if product != 0 and full == 0:
                raise Error(f"the exception ({first}, {second}) has a charge product, but an atom without charge")
            pairs.append((first, second, product / full if product != 0 else 0.0))
        edges = [edge.value_in_unit(unit.angstrom) for edge in system.getDefaultPeriodicBoxVectors()]
        nanometres = positions.value_in_unit(unit.nanometer) if unit.is_quantity(positions) else positions
        return System(ANGSTROMS_PER_NM * floats(nanometres, "positions"), charges,
                      np.array(edges) if force.usesPeriodicBoundaryConditions() else None)._with_special_pairs(pairs)


def nonbonded_force(system: Any) -> Any:
    import openmm

    found = [force for force in system.getForces() if isinstance(force, openmm.NonbondedForce)]
    if len(found) != 1:
        raise Error(f"the system must have one NonbondedForce, and has {len(found)}")
    return found[0]


def load_system(settings: Settings = None, files: Files = ()) -> System:
    """The system that the `system.*` keys describe: that of `system.file`, or else the generated water box."""
    handle = Handle("system", library.farsim_system_load, native_settings(settings, files))
    loaded = ctypes.cast(handle._as_parameter_, ctypes.POINTER(CSystem)).contents
    for line in loaded.warnings.decode(errors="replace").splitlines():
        warnings.warn(line, stacklevel=2)

    def copied(address: int | None, dtype: type, *shape: int) -> Any:
        array: Any = np.empty(shape, dtype)
        if address:
            ctypes.memmove(array.ctypes.data, address, array.nbytes)
        return array

    return System(copied(loaded.positions, np.float64, loaded.atoms, 3),
                  copied(loaded.charges, np.float64, loaded.atoms),
                  copied(loaded.cell, np.float64, 3, 3) if loaded.cell else None,
                  copied(loaded.excluded_pairs, np.int64, loaded.excluded_pair_count, 2))
