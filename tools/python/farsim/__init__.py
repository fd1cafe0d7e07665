"""farsim from Python. Lengths are in Å, charges in e, and energies in kcal/mol.

The modules farsim.ase, farsim.lammps and farsim.openmm put its forces inside those programs.
"""

from ._library import Error, library as _native
from .commands import compare, forces, run, sweep, tune
from .evaluator import Evaluation, Evaluator
from .system import System, load_system

__version__: str = _native.farsim_version().decode()
__all__ = ["Error", "Evaluation", "Evaluator", "System", "compare", "forces", "load_system", "run", "sweep", "tune"]
