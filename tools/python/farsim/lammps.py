"""farsim inside LAMMPS, through `fix external`."""

from __future__ import annotations

from typing import Any, Literal, Sequence

import numpy as np

from ._library import Error, Floats, Indices
from .evaluator import Evaluator
from .system import System

#: One kcal/mol in the styles of units whose lengths are in Å.
_ENERGY_UNITS = {"real": 1.0, "metal": 4184 / 96485.33212}


class Coulomb:
    """Gives a lammps.lammps its Coulomb forces, energy and virial. Its own styles must compute none of them."""

    def __init__(self, lmp: Any, special: Sequence[float] = (0, 0, 0), virial: bool | Literal["diagonal"] = True,
                 fix_id: str = "farsim", **options: Any) -> None:
        """`special` is what `special_bonds coul` takes. The other keywords are those of Evaluator.from_system."""
        units = lmp.extract_global("units")
        if units not in _ENERGY_UNITS:
            raise Error(f"farsim takes LAMMPS's units real and metal, not {units}")
        if lmp.extract_setting("world_size") != 1:
            raise Error("farsim needs all of LAMMPS's atoms in one process")
        if not lmp.extract_setting("q_flag"):
            raise Error("this atom_style has no charges")
        self._lmp, self._fix_id, self._virial, self._unit = lmp, fix_id, virial, _ENERGY_UNITS[units]
        self._failure: BaseException | None = None

        atoms = lmp.get_natoms()
        ids = lmp.numpy.extract_atom("id")[:atoms]
        order = np.argsort(ids)
        self._ids = ids[order]
        system = System(lmp.numpy.extract_atom("x")[order], lmp.numpy.extract_atom("q")[order], self._cell())
        bonds = np.array(lmp.gather_bonds()[1] if lmp.extract_global("nbonds") else []).reshape(-1, 3)
        self.evaluator = Evaluator.from_system(
            system.with_bonds(np.searchsorted(self._ids, bonds[:, 1:]).tolist(), special), **options)
        lmp.command(f"fix {fix_id} all external pf/callback 1 1")
        lmp.command(f"fix_modify {fix_id} energy yes virial yes")
        lmp.set_fix_external_callback(fix_id, self._call_back)

    def command(self, text: str) -> None:
        """Gives LAMMPS a command such as "run 100", and raises what went wrong in farsim meanwhile."""
        self._failure = None
        self._lmp.command(text)
        if self._failure is not None:
            self._lmp.command("timer timeout off")
            raise self._failure

    def _cell(self) -> Floats | None:
        low, high, xy, yz, xz, periodic, _ = self._lmp.extract_box()
        if not any(periodic):
            return None
        if not all(periodic):
            raise Error("farsim needs a cell that is periodic along all three axes, or along none")
        return np.array([[high[0] - low[0], 0, 0], [xy, high[1] - low[1], 0], [xz, yz, high[2] - low[2]]])

    def _call_back(self, caller: object, step: int, atoms: int, ids: Indices, positions: Floats,
                   forces: Floats) -> None:
        try:
            order = np.argsort(ids.ravel())  # LAMMPS sorts its atoms in space from time to time.
            if not np.array_equal(ids.ravel()[order], self._ids):
                raise Error("atoms have been added or lost since farsim was attached")
            out = self.evaluator.evaluate(positions[order], self._cell(), virial=self._virial)
            forces[order] = self._unit * out.forces
            self._report(out.energy, out.virial if self._virial else np.full((3, 3), np.nan))
        except BaseException as failure:  # It cannot pass through LAMMPS, which would go on with the old forces.
            self._failure = self._failure or failure
            forces[:] = 0
            self._report(np.nan, np.zeros((3, 3)))
            self._lmp.force_timeout()

    def _report(self, energy: float, virial: Floats) -> None:
        self._lmp.fix_external_set_energy_global(self._fix_id, self._unit * energy)
        elements = virial[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
        self._lmp.fix_external_set_virial_global(self._fix_id, self._unit * elements)
