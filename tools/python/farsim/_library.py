"""farsim.h through ctypes, and the checks that keep a wrong argument from reaching it as a wrong pointer."""

from __future__ import annotations

import ctypes
import os
import threading
from ctypes import c_char_p, c_int, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any, Iterable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# The header's enumerations, in its order.
KINDS = ("ok", "bad_input", "infeasible", "check_failed")
MODELS = ("reference", "golden", "machine")
QUANTITIES = ("energy", "forces", "virial", "potentials", "far_energy", "far_forces", "far_virial", "far_potentials",
              "total_ns", "virial_ns")
CUTOFF, SELF_ENERGY, BACKGROUND_ENERGY = range(3)
NEAR_KERNEL, EXCLUDED_KERNEL = range(2)
FAR_ONLY, WITH_VIRIAL_DIAGONAL, WITH_VIRIAL, WITH_POTENTIALS, WITH_ERRORS, WITH_NOISE = (1 << bit for bit in range(6))


class Error(Exception):
    """Any failure. `kind` is bad_input, infeasible or check_failed. `result` is a failed command's document, if any."""

    def __init__(self, message: str, kind: str = "bad_input", result: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.kind = kind
        self.result = result


class CSystem(ctypes.Structure):
    _fields_ = [("atoms", c_size_t), ("positions", c_void_p), ("charges", c_void_p), ("cell", c_void_p),
                ("excluded_pair_count", c_size_t), ("excluded_pairs", c_void_p), ("warnings", c_char_p)]


library = ctypes.CDLL(str(Path(__file__).with_name("libfarsim.so")))


def _raise_on_failure(status: Any, function: Any, arguments: Any) -> Any:
    if status != 0:
        raise Error(library.farsim_error().decode(errors="replace"), KINDS[status])


def _declare() -> None:
    pointer = c_void_p
    signatures: dict[str, list[Any]] = {
        "settings_new": [pointer],
        "settings_machine": [pointer, c_char_p],
        "settings_file": [pointer, c_char_p],
        "settings_set": [pointer, c_char_p, c_char_p],
        "settings_threads": [pointer, c_int],
        "system_load": [pointer, pointer],
        "evaluator_new": [pointer, pointer, c_int, pointer],
        "evaluator_set_cell": [pointer, pointer],
        "evaluator_set_scaled_pairs": [pointer, pointer, pointer, c_size_t],
        "evaluator_constant": [pointer, c_int, pointer],
        "evaluator_kernel": [pointer, c_int, pointer, c_size_t, pointer, pointer],
        "evaluator_config": [pointer, pointer],
        "evaluate": [pointer, pointer, c_size_t, c_uint, pointer],
        "evaluation_get": [pointer, c_int, pointer, c_size_t],
        "evaluation_json": [pointer, pointer],
    }
    for name, arguments in signatures.items():
        function = getattr(library, "farsim_" + name)
        function.argtypes, function.errcheck = arguments, _raise_on_failure
    for kind in ("settings", "system", "evaluator", "evaluation"):
        function = getattr(library, f"farsim_{kind}_free")
        function.argtypes, function.restype = [pointer], None
    library.farsim_version.restype = library.farsim_error.restype = c_char_p


_declare()


class Handle:
    """Owns what `make` creates from the arguments. The library is not told of threads, so each call takes `lock`."""

    def __init__(self, kind: str, make: Any, *arguments: object) -> None:
        self._as_parameter_ = c_void_p()
        self._free = getattr(library, f"farsim_{kind}_free")
        self.lock = threading.Lock()
        make(*arguments, ctypes.byref(self._as_parameter_))

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def text(self, function: Any) -> str:
        text = c_char_p()
        with self.lock:
            function(self, ctypes.byref(text))
        return (text.value or b"").decode(errors="replace")


def encoded(text: Any) -> bytes:
    if not isinstance(text, (str, os.PathLike)) or b"\0" in os.fsencode(text):
        raise Error(f"{text!r} must be text or a path, without a NUL")
    return os.fsencode(text)


def floats(values: Any, name: str, *shapes: tuple[int | None, ...]) -> Floats:
    """A C array of its own, which has one of the shapes if any are given. None stands for any length."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise Error(f"{name} must be an array of real numbers: {error}") from None
    if array.dtype.kind not in "fiu":
        raise Error(f"{name} must hold real numbers, not {array.dtype}")
    if shapes and not any(_fits(array.shape, shape) for shape in shapes):
        wanted = " or ".join(str(shape).replace("None", "N") for shape in shapes)
        raise Error(f"{name} must have the shape {wanted}, not {array.shape}")
    return np.array(array, dtype=np.float64, order="C")


def _fits(actual: tuple[int, ...], wanted: tuple[int | None, ...]) -> bool:
    return len(actual) == len(wanted) and all(size in (None, length) for length, size in zip(actual, wanted))


def rows(values: Any, name: str, width: int) -> Floats:
    """As floats(), but it also takes None, a set or an iterator."""
    if isinstance(values, Iterable) and not isinstance(values, np.ndarray):
        values = list(values)
    if values is None or floats(values, name).size == 0:
        return np.empty((0, width))
    return floats(values, name, (None, width))


def indices(values: Floats, name: str) -> Indices:
    if not np.all((values >= 0) & (values < 2.0**53) & (values == np.floor(values))):
        raise Error(f"the indices in {name} must be whole numbers from 0")
    return np.ascontiguousarray(values, dtype=np.int64)


def cell_edges(cell: Any) -> Floats:
    edges = floats(cell, "cell", (3,), (3, 3))
    if edges.ndim == 1 and not np.all(edges > 0):
        raise Error(f"the cell's lengths must be positive, and are {edges}")
    return np.diag(edges) if edges.ndim == 1 else edges
