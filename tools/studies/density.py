"""The density of water at 298 K and 1 atm in LAMMPS, with the golden model's forces and virial, and with PPPM's.

Usage: density.py [PS]
"""

import sys

import numpy as np

from water import KELVIN, Simulation, block_means, liquid

ps = float(sys.argv[1]) if len(sys.argv) > 1 else 50
# Each new cell makes the tables anew, which is quicker with few segments.
SETTINGS = {"method": {"base": 1.63, "grid": [10, 10, 10], "spread": {"window": "kaiser", "support": 6}},
            "precision.table_segment_bits": 3}

for name, simulation in (("farsim", Simulation(liquid(), 2, model="golden", virial="diagonal", settings=SETTINGS)),
                         ("PPPM", Simulation(liquid(), 2))):
    simulation.lmp.command(f"fix dynamics all npt temp {KELVIN} {KELVIN} 100 iso 1 1 300")
    simulation.run(2)
    means = block_means(simulation.run(ps, "density"))
    print(f"{name}: {means.mean():.4f} ± {means.std(ddof=1) / np.sqrt(len(means)):.4f} g/cm³", flush=True)
