"""Figures 9, 10 and 13 of the u-series paper, on frames 1 to 100 of what `energy.py methods` left in this directory.

Writes each frame's errors to decomposition.csv, and their scatter against the cutoff to smoothness.csv.
"""

from __future__ import annotations

from typing import Any

import numpy as np

import farsim
from water import Floats

BAR = 69477  # in a kcal/mol/Å³
DOUBLE_ROOT = 1.62976708826776469
#: The base whose C¹ construction has the cutoff of base 2's C² construction: 2.394 sigmas.
EQUAL_WORK = 1.7249484

frames = [farsim.load_system({"system": {"file": "water.data", "coordinates": "water.xyz", "frame": frame}})
          for frame in range(1, 101)]


def energies_and_pressures(**method: Any) -> Floats:
    evaluator = farsim.Evaluator.from_system(frames[0], "reference", {"method": {"cutoff": 8, **method}}, threads=1)
    volume = np.linalg.det(np.asarray(frames[0].cell))
    outs = (evaluator.evaluate(frame.positions, virial=True) for frame in frames)
    return np.array([(out.energy, BAR * np.trace(out.virial) / (3 * volume)) for out in outs])


def on_mesh(points: int) -> dict[str, Any]:
    """The paper's stencil. Each grid is the coarsest with a spacing under sigma / 1.17."""
    return {"grid": 3 * [points], "spread": {"sigma_spacings": 0.83, "radius_sigmas": 4.578}}


exact = energies_and_pressures(name="ewald")
ewald: dict[str, Any] = {"sigma": 2.5, "shift_near": True}
methods: dict[str, dict[str, Any]] = {
    "ewald": {"name": "ewald", **ewald}, "b2": {"solver": "exact"}, "b163": {"solver": "exact", "base": DOUBLE_ROOT},
    "ewald_mesh": {"name": "kgse", **ewald, **on_mesh(9)}, "b2_mesh": on_mesh(6),
    "b163_mesh": {"base": DOUBLE_ROOT, **on_mesh(8)}}
errors = {name: energies_and_pressures(**method) - exact for name, method in methods.items()}
np.savetxt("decomposition.csv", np.hstack(list(errors.values())), delimiter=",", comments="",
           header=",".join(f"{name}_{quantity}" for name in errors for quantity in ("energy", "pressure")))
for name, own in errors.items():
    (energy, pressure), (energy_scatter, pressure_scatter) = own.mean(axis=0), own.std(axis=0)
    print(f"{name}: {energy:+.3f} ± {energy_scatter:.3f} kcal/mol, {pressure:+.1f} ± {pressure_scatter:.1f} bar")

rivals: list[dict[str, Any]] = [{"construction": "c2"}, {"base": EQUAL_WORK}]
rows = [[cutoff, *((energies_and_pressures(solver="exact", cutoff=cutoff, **series) - exact)[:, 0].std()
                   for series in rivals)] for cutoff in range(5, 14)]
np.savetxt("smoothness.csv", rows, delimiter=",", comments="", header="cutoff,c2,c1")
