"""Rock salt in ASE, with its Coulomb forces from farsim's fixed-point model. Prints the energy every 20 fs."""

from ase import units
from ase.build import bulk
from ase.calculators.lj import LennardJones
from ase.calculators.mixing import SumCalculator
from ase.md.verlet import VelocityVerlet

from farsim.ase import Farsim

salt = bulk("NaCl", "rocksalt", a=5.64, cubic=True).repeat(2)
salt.set_initial_charges([1 if atom.symbol == "Na" else -1 for atom in salt])
salt.rattle(0.05)
repulsion = LennardJones(sigma=3.3, epsilon=0.005, rc=5.5)
salt.calc = SumCalculator([repulsion, Farsim(model="golden", settings={"method.base": 1.4})])

dynamics = VelocityVerlet(salt, timestep=2 * units.fs)
for _ in range(5):
    dynamics.run(10)
    print(f"total {salt.get_total_energy():.4f} eV, kinetic {salt.get_kinetic_energy():.4f} eV")
