"""How well the golden model's forces conserve energy in LAMMPS. Writes STUDY.csv into the working directory.

Usage: energy.py methods|scan|designs [PS]
"""

from __future__ import annotations

import csv
import sys
import tomllib
from pathlib import Path
from typing import Any, Iterator

import numpy as np

import farsim
from water import SAMPLE_STEPS, Floats, Simulation, data_file, drift, liquid, melted

DESIGNS = Path(__file__).resolve().parents[2] / "configs/designs"
#: A grid as small as the stencil would hide the energy's jumps.
GRID: dict[str, Any] = {"method.grid": [12, 12, 12]}
#: Ewald's splitting with the u-series' force error, on the same grid. Without the shift, a pair's energy jumps at the
#: cutoff. That is no heating, but it would hide any.
EWALD: dict[str, Any] = {**GRID, "method.cutoff": 7, "method.sigma": 2, "method.shift_near": True}
METHODS = {"useries": GRID, "kgse": {**EWALD, "method.name": "kgse"}, "spme": {**EWALD, "method.name": "spme"}}
#: The generated water box of this size has DHFR's cell.
DHFR_WATERS = 7853
FS = 2
Row = dict[str, Any]


def measure(series: str, x: Any, water: farsim.System, ps: float, frames: str | None = None,
            **options: Any) -> tuple[Row, Floats]:
    evaluator = farsim.Evaluator.from_system(water, threads=1, **options)
    first = evaluator.evaluate(water.positions, energy_noise=True).result["error"]
    simulation = Simulation(water, FS, model="golden", **options)
    if frames:
        simulation.lmp.command(f"dump frames all xyz {round(1000 / FS)} {frames}")
    energies = simulation.energies(ps)
    rate, error = drift(energies, ps, simulation.freedoms)
    errors = {name: first[name] for name in ("total", "arithmetic", "energy_jump", "energy_noise", "net_force")}
    return {"series": series, "x": x, **errors, "drift": rate, "drift_error": error, "rms": energies.std()}, energies


def methods(ps: float = 100) -> Iterator[Row]:
    """Figure 5 of Gaussian split Ewald. The u-series' run leaves its frames in water.xyz, for water.data."""
    water = liquid()
    Path("water.data").write_text(data_file(water))
    for name, settings in METHODS.items():
        row, energies = measure(name, 0, water, ps, "water.xyz" if name == "useries" else None, settings=settings)
        samples = np.arange(1, len(energies))
        log_delta = np.log10(np.cumsum(np.abs(energies[1:] / energies[0] - 1)) / samples)  # Its Eq. 30
        np.savetxt(f"{name}.txt", np.column_stack([samples * SAMPLE_STEPS * FS / 1000, log_delta])[24::25])
        yield {**row, "log_delta": log_delta[-1]}


def scan(ps: float = 6) -> Iterator[Row]:
    water = liquid()
    for window, supports in (("gaussian", (3, 4, 5, 6, 8)), ("tapered", (3, 4)), ("kaiser", (3, 4))):
        for support in supports:
            settings = {**GRID, "method.spread": {"window": window, "support": support}}
            yield measure(window, support, water, ps, settings=settings)[0]
    for bits in (11, 12, 13, 14, 16):
        widths = {"weight_bits": bits, "grid_bits": 2 * bits - 8, "kernel_bits": bits}
        yield measure("widths", bits, water, ps, settings={**GRID, "precision": widths})[0]
    tuned = farsim.tune({"system.water": "liquid", "system.water_molecules": 216, "machine.torus": "2x2x2"}, error=1e-2)
    yield measure("tuned", 1e-2, water, ps, settings={"method": tuned["config"]["method"]})[0]


def designs(ps: float = 16) -> Iterator[Row]:
    """Each design's method and widths at its own spacing, in a cube of about 1,000 waters."""
    for file in sorted(DESIGNS.glob("*.toml")):
        design = tomllib.loads(file.read_text())
        # The layout and the schedule change no bit, and may not suit the smaller grid.
        method = {key: value for key, value in design["method"].items() if key not in ("layout", "schedule")}
        replicas, points = (4, 12) if file.stem.startswith("million") else (1, method["grid"][0] // 2)
        share = points / method["grid"][0]
        method["grid"] = 3 * [points]
        if "cells" in method.get("wide", {}):
            method["wide"]["cells"] = 3 * [round(share * method["wide"]["cells"][0])]
        water = melted(round(DHFR_WATERS * (replicas * share) ** 3))
        yield measure(file.stem, 0, water, ps, settings={"method": method, "precision": design["precision"]})[0]


if __name__ == "__main__":
    study = {study.__name__: study for study in (methods, scan, designs)}[sys.argv[1]]
    with open(f"{sys.argv[1]}.csv", "w", buffering=1, newline="") as table:
        writer = csv.writer(table, lineterminator="\n")
        for number, row in enumerate(study(*map(float, sys.argv[2:]))):
            writer.writerows([row.keys(), row.values()] if number == 0 else [row.values()])
