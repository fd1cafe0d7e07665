"""Prints the Coulomb forces with the far part in fixed point, and on standard error the machine's time for it.

Usage: forces.py [CONFIG.toml...]
"""

import sys

import farsim

files = sys.argv[1:]
system = farsim.load_system(files=files)
out = farsim.Evaluator.from_system(system, model="golden", files=files).evaluate(system.positions)
for force in out.forces.tolist():
    print(*force)
timing = farsim.run(files=files, timing_only=True)["timing"]
print(f"{out.energy:.4f} kcal/mol, far part in {timing['total_ns']:.1f} ns", file=sys.stderr)
