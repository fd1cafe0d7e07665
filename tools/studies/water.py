"""Rigid TIP3P water in LAMMPS, for the studies of docs/dynamics.md."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from lammps import lammps
from numpy.typing import NDArray

import farsim
from farsim.lammps import Coulomb

Floats = NDArray[np.float64]

KELVIN = 298
KT = 0.0019872 * KELVIN
SAMPLE_STEPS = 10


def liquid(molecules: int = 216) -> farsim.System:
    return farsim.load_system({"system.water": "liquid", "system.water_molecules": molecules})


def data_file(water: farsim.System) -> str:
    """The molecules, each O, H, H, as a LAMMPS data file."""
    assert water.cell is not None
    atoms = len(water.charges)
    oxygens = range(1, atoms, 3)
    lines = ["TIP3P water", f"{atoms} atoms", f"{2 * len(oxygens)} bonds", f"{len(oxygens)} angles", "2 atom types",
             "1 bond types", "1 angle types"]
    lines += [f"0 {side} {axis}lo {axis}hi" for axis, side in zip("xyz", np.diag(water.cell))]
    lines += ["\nMasses\n", "1 15.9994", "2 1.008", "\nAtoms # full\n"]
    lines += [f"{i + 1} {i // 3 + 1} {2 if i % 3 else 1} {water.charges[i]} {x} {y} {z}"
              for i, (x, y, z) in enumerate(water.positions)]
    lines += ["\nBonds\n", *(f"{2 * (o // 3) + h} 1 {o} {o + h}" for o in oxygens for h in (1, 2))]
    lines += ["\nAngles\n", *(f"{o // 3 + 1} 1 {o + 1} {o} {o + 2}" for o in oxygens)]
    return "\n".join(lines) + "\n"


class Simulation:
    """With keywords, which are those of farsim.lammps.Coulomb, farsim gives the Coulomb forces. Otherwise PPPM does."""

    def __init__(self, water: farsim.System, fs: float, pppm_error: float = 1e-5, **options: Any) -> None:
        self.lmp = lammps(cmdargs=["-log", "none", "-screen", "none"])
        self.fs = fs
        self.freedoms = 2 * len(water.charges) - 3
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "water.data").write_text(data_file(water))
            self.lmp.commands_list(["units real", "atom_style full", f'read_data "{scratch}/water.data"'])
        self.lmp.commands_string(f"""
            pair_style {"lj/cut" if options else "lj/cut/coul/long"} 9
            pair_coeff * * 0 1
            pair_coeff 1 1 0.1521 3.15061
            pair_modify shift yes
            bond_style zero
            bond_coeff 1 0.9572
            angle_style zero
            angle_coeff 1 104.52
            neighbor 2 bin
            neigh_modify delay 0
            timestep {fs}
        """)
        if options:  # Only the oxygens have pairs then.
            self.lmp.command("neigh_modify exclude type 1 2 exclude type 2 2")
            options.setdefault("virial", False)
            self.command = Coulomb(self.lmp, threads=1, **options).command
        else:
            self.lmp.command(f"kspace_style pppm {pppm_error}")
            self.command = self.lmp.command
        self.lmp.command("fix rigid all shake 1e-9 100 0 b 1 a 1")
        self.lmp.command(f"velocity all create {KELVIN} 1 dist gaussian")

    def run(self, ps: float, keyword: str = "etotal") -> Floats:
        """Returns LAMMPS's thermo keyword at every tenth step."""
        with tempfile.TemporaryDirectory() as scratch:
            self.lmp.command(f"variable sample equal {keyword}")
            self.lmp.command(f'fix samples all ave/time {SAMPLE_STEPS} 1 {SAMPLE_STEPS} v_sample '
                             f'file "{scratch}/samples" format " %.12g"')
            self.command(f"run {round(1000 * ps / self.fs)}")
            self.lmp.command("unfix samples")
            return np.loadtxt(Path(scratch, "samples"))[:, 1]

    def energies(self, ps: float, settling_ps: float = 0.2) -> Floats:
        """The total energy at constant energy, once the new velocities have settled."""
        self.lmp.command("fix dynamics all nve")
        return self.run(settling_ps + ps)[round(1000 * settling_ps / self.fs / SAMPLE_STEPS):]

    def hold_temperature(self, damping_fs: int) -> None:
        self.lmp.commands_list(["fix dynamics all nve", f"fix bath all temp/berendsen {KELVIN} {KELVIN} {damping_fs}"])

    def positions(self) -> Floats:
        return np.array(self.lmp.gather_atoms("x", 1, 3)).reshape(-1, 3)


@cache
def melted(molecules: int) -> farsim.System:
    """The generated box, of any size, after a short run under a strong thermostat."""
    start = farsim.load_system({"system.water_molecules": molecules})
    simulation = Simulation(start, fs=2, pppm_error=1e-3)
    simulation.hold_temperature(damping_fs=10)
    simulation.run(0.5)
    return replace(start, positions=simulation.positions())


def block_means(samples: Floats, blocks: int = 10) -> Floats:
    means: Floats = samples[:len(samples) // blocks * blocks].reshape(blocks, -1).mean(axis=1)
    return means


def drift(energies: Floats, ps: float, freedoms: int) -> tuple[float, float]:
    """The drift and its standard error, in kT/ns a degree of freedom.

    Errors make the energy a random walk, for which a fitted line's error would be far too small. So this takes the
    steps between the means of blocks, whose variance is 2/3 of the walk's.
    """
    means = block_means(energies)
    rates = np.diff(means) / (ps / 1000 / len(means)) / KT / freedoms
    return float(rates.mean()), float(rates.std(ddof=1) * np.sqrt(1.5 / len(rates)))
