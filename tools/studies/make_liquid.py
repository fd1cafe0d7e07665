"""Equilibrates the generated water box in LAMMPS, and prints it as a file of sw/io/liquid.

Usage: make_liquid.py MOLECULES PS
"""

import sys

import numpy as np

import farsim
from water import Floats, Simulation, block_means


def hundredths(directions: Floats) -> Floats:
    scaled: Floats = 100 * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    return scaled


molecules, ps = int(sys.argv[1]), float(sys.argv[2])
start = farsim.load_system({"system.water_molecules": molecules})
simulation = Simulation(start, fs=2, pppm_error=1e-3)
simulation.hold_temperature(damping_fs=10)
print("kcal/mol a molecule:", block_means(simulation.run(ps, "pe")) / molecules, file=sys.stderr)

side = np.asarray(start.cell)[0, 0]
atoms = simulation.positions().reshape(-1, 3, 3)
first, second = ((atoms[:, h] - atoms[:, 0] + side / 2) % side - side / 2 for h in (1, 2))
rows = np.hstack([100 * (atoms[:, 0] % side), hundredths(first + second), hundredths(np.cross(first, second))])
np.savetxt(sys.stdout, np.rint(rows), "%d")
