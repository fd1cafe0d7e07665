"""Figure 12 of the u-series paper: how the scatter of the energy's error falls with the cutoff, in liquid water."""

from __future__ import annotations

from typing import Any

import numpy as np

import farsim
from water import Floats, Simulation

CUTOFFS = (7, 10, 14)
FRAMES = 50

water = farsim.load_system({"system": {"water": "liquid", "water_molecules": 216, "replicate": [2, 2, 2]}})
simulation = Simulation(water, fs=2, pppm_error=1e-4)
simulation.hold_temperature(damping_fs=100)
simulation.run(1.5)  # The eight copies part.
frames = []
for _ in range(FRAMES):
    simulation.run(0.06)
    frames.append(simulation.positions())


def energies(**method: Any) -> Floats:
    evaluator = farsim.Evaluator.from_system(water, "reference", {"method": method}, threads=1)
    return np.array([evaluator.evaluate(frame).energy for frame in frames])


def ewald(cutoff: float) -> Floats:
    return energies(name="ewald", cutoff=cutoff, sigma=2.5 * cutoff / 8, shift_near=True)


exact = energies(name="ewald")
results = {"Ewald": [ewald(cutoff) for cutoff in CUTOFFS]}
for base in (2, 1.62976708826776469):
    results[f"base {base:.3g}"] = [energies(solver="exact", cutoff=cutoff, base=base) for cutoff in CUTOFFS]
for name, by_cutoff in results.items():
    scatters = np.std(np.array(by_cutoff) - exact, axis=1, ddof=1)
    power = -np.polyfit(np.log(CUTOFFS), np.log(scatters), 1)[0]
    print(f"{name}: {', '.join(f'{scatter:.2g}' for scatter in scatters)} kcal/mol; falls as the power {power:.1f}")
