from __future__ import annotations

import importlib.util
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
COULOMB = 332.0637133
SMALL: dict[str, Any] = {"system.water_molecules": 40, "method.cutoff": 5, "machine.torus": "2x2x1"}
#: A total force error near 1e-6, for comparisons with other programs.
FINE: dict[str, Any] = {"method.name": "spme", "method.spacing": 0.5, "method.spread.support": 8}


def skip_without(package: str) -> None:
    if importlib.util.find_spec(package) is None:
        print(f"SKIPPED: {sys.executable} has no {package}")
        sys.exit(77)


def energy_spread_of(example: str) -> float:
    """Runs an example. Returns the range of its total energy over its largest kinetic energy."""
    text = subprocess.check_output([sys.executable, "-B", ROOT / "examples/python" / example], encoding="utf-8")
    total, kinetic = np.array([(line.split()[1], line.split()[4]) for line in text.splitlines()], dtype=float).T
    assert len(total) == 5, text
    return float(np.ptp(total) / kinetic.max())
