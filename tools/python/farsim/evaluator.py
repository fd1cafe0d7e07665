"""The library's Evaluator, on NumPy arrays."""

from __future__ import annotations

import ctypes
import json
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._library import Error, Floats, Handle, library
from ._settings import FileName, Files, Settings, native_settings
from .system import System

Model = Literal["reference", "golden", "machine"]


class Evaluator:
    """Evaluates one system again and again, with new positions and cells."""

    def __init__(self, positions: ArrayLike, charges: ArrayLike, cell: ArrayLike | None = None,
                 excluded_pairs: ArrayLike | None = None, model: Model = "golden", settings: Settings = None, *,
                 scaled_pairs: ArrayLike | None = None, files: Files = (), machine: FileName | None = None,
                 threads: int = 0) -> None:
        """`cell` is three lengths or three edges, and None in vacuum. A scaled pair is two indices and a scale."""
        self._handle: Handle | None = None
        if not isinstance(model, str) or model not in c.MODELS:
            raise Error(f"the model {model!r} is none of {', '.join(c.MODELS)}")
        own_charges = c.floats(charges, "charges", (None,))
        self._atoms = len(own_charges)
        own_positions = c.floats(positions, "positions", (self._atoms, 3))
        self._cell = None if cell is None else c.cell_edges(cell)
        excluded = c.indices(c.rows(excluded_pairs, "excluded_pairs", 2), "excluded_pairs")
        scaled = c.rows(scaled_pairs, "scaled_pairs", 3)
        pairs, scales = c.indices(scaled[:, :2], "scaled_pairs"), scaled[:, 2].copy()

        system = c.CSystem(self._atoms, own_positions.ctypes.data, own_charges.ctypes.data,
                           None if self._cell is None else self._cell.ctypes.data, len(excluded), excluded.ctypes.data)
        handle = Handle("evaluator", library.farsim_evaluator_new, native_settings(settings, files, machine, threads),
                        ctypes.byref(system), c.MODELS.index(model))
        library.farsim_evaluator_set_scaled_pairs(handle, pairs.ctypes.data, scales.ctypes.data, len(scales))
        self._handle = handle

    @staticmethod
    def from_system(system: System, model: Model = "golden", settings: Settings = None, **options: Any) -> Evaluator:
        return Evaluator(system.positions, system.charges, system.cell, system.excluded_pairs, model, settings,
                         scaled_pairs=system.scaled_pairs, **options)

    def evaluate(self, positions: ArrayLike, cell: ArrayLike | None = None, *, far_only: bool = False,
                 virial: bool | Literal["diagonal"] = False, potentials: bool = False,
                 errors: bool = False, energy_noise: bool = False) -> Evaluation:
        """A new cell stays for later calls. The virial and the potentials, unless asked for here, cost a second
        evaluation when they are first read."""
        if virial not in (False, True, "diagonal"):
            raise Error(f'virial must be True, False or "diagonal", not {virial!r}')
        request = (c.FAR_ONLY * bool(far_only) | c.WITH_POTENTIALS * bool(potentials) | c.WITH_ERRORS * bool(errors)
                   | c.WITH_NOISE * bool(energy_noise)
                   | (c.WITH_VIRIAL_DIAGONAL if virial == "diagonal" else c.WITH_VIRIAL * bool(virial)))
        edges = self._cell if cell is None else c.cell_edges(cell)
        evaluation = Evaluation(self._open(), c.floats(positions, "positions", (self._atoms, 3)), edges, request)
        self._cell = edges
        return evaluation

    @property
    def config(self) -> str:
        """Every key as resolved, as TOML."""
        return self._open().text(library.farsim_evaluator_config)

    @property
    def cutoff(self) -> float:
        return self._constant(c.CUTOFF)

    @property
    def self_energy(self) -> float:
        return self._constant(c.SELF_ENERGY)

    @property
    def background_energy(self) -> float:
        """In the present cell. It also adds to each diagonal element of the virial."""
        return self._constant(c.BACKGROUND_ENERGY)

    def near_kernel(self, distances: ArrayLike) -> tuple[Floats, Floats]:
        """The near energies and forces of two unit charges, for a host that does its own pairs."""
        return self._kernel(c.NEAR_KERNEL, distances)

    def excluded_kernel(self, distances: ArrayLike) -> tuple[Floats, Floats]:
        """The same for an excluded pair, which takes its far interaction out."""
        return self._kernel(c.EXCLUDED_KERNEL, distances)

    def close(self) -> None:
        """Lets go of the tables and the machine. They are freed with the last Evaluation."""
        self._handle = None

    def __enter__(self) -> Evaluator:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _open(self) -> Handle:
        handle = self._handle
        if handle is None:
            raise Error("this Evaluator is closed")
        return handle

    def _constant(self, constant: int) -> float:
        handle, value = self._open(), ctypes.c_double()
        with handle.lock:
            _set_cell(handle, self._cell)
            library.farsim_evaluator_constant(handle, constant, ctypes.byref(value))
        return value.value

    def _kernel(self, kernel: int, distances: ArrayLike) -> tuple[Floats, Floats]:
        own = c.floats(distances, "distances")
        energies, forces = np.empty_like(own), np.empty_like(own)
        library.farsim_evaluator_kernel(self._open(), kernel, own.ctypes.data, own.size, energies.ctypes.data,
                                        forces.ctypes.data)
        return energies, forces


def _set_cell(evaluator: Handle, cell: Floats | None) -> None:
    """Comes before each use, since an older Evaluation may have gone back to its own cell. The same cell is free."""
    if cell is not None:
        library.farsim_evaluator_set_cell(evaluator, cell.ctypes.data)


class Evaluation:
    """One evaluation's results. Those without `far_` are of the whole interaction, which `far_only` leaves out."""

    def __init__(self, evaluator: Handle, positions: Floats, cell: Floats | None, request: int) -> None:
        self._evaluator, self._positions, self._cell, self._request = evaluator, positions, cell, request
        self._handle = self._evaluate(request)

    @cached_property
    def energy(self) -> float:
        return float(self._get("energy"))

    @cached_property
    def forces(self) -> Floats:
        return self._get("forces", *self._positions.shape)

    @cached_property
    def virial(self) -> Floats:
        """Minus the energy's derivative by strain, 3 x 3."""
        return self._with_virial()._get("virial", 3, 3)

    @cached_property
    def potentials(self) -> Floats:
        """The energy's derivative by each charge."""
        return self._with(c.WITH_POTENTIALS)._get("potentials", len(self._positions))

    @cached_property
    def far_energy(self) -> float:
        return float(self._get("far_energy"))

    @cached_property
    def far_forces(self) -> Floats:
        return self._get("far_forces", *self._positions.shape)

    @cached_property
    def far_virial(self) -> Floats:
        return self._with_virial()._get("far_virial", 3, 3)

    @cached_property
    def far_potentials(self) -> Floats:
        return self._with(c.WITH_POTENTIALS)._get("far_potentials", len(self._positions))

    @property
    def total_ns(self) -> float:
        """The machine's time for the forces."""
        return float(self._get("total_ns"))

    @property
    def virial_ns(self) -> float:
        """The machine's time for the virial's further runs."""
        return float(self._with_virial()._get("virial_ns"))

    @property
    def result(self) -> dict[str, Any]:
        """The document of `farsim run --json`, with None for what was not computed."""
        document: dict[str, Any] = json.loads(self._handle.text(library.farsim_evaluation_json))
        return document

    @property
    def warnings(self) -> list[str]:
        return list(self.result["check"]["warnings"])

    def _evaluate(self, request: int) -> Handle:
        with self._evaluator.lock:
            _set_cell(self._evaluator, self._cell)
            return Handle("evaluation", library.farsim_evaluate, self._evaluator, self._positions.ctypes.data,
                          len(self._positions), request)

    def _with(self, flag: int) -> Evaluation:
        if not self._request & flag:
            request = self._request | flag
            self._handle, self._request = self._evaluate(request), request
        return self

    def _with_virial(self) -> Evaluation:
        return self if self._request & c.WITH_VIRIAL_DIAGONAL else self._with(c.WITH_VIRIAL)

    def _get(self, quantity: str, *shape: int) -> Floats:
        values = np.empty(shape)
        library.farsim_evaluation_get(self._handle, c.QUANTITIES.index(quantity), values.ctypes.data, values.size)
        return values
