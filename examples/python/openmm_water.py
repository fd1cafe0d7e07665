"""Water in OpenMM, with its Coulomb forces from farsim's fixed-point model. Prints the energy every 20 fs."""

import openmm
from openmm import app, unit

from farsim.openmm import replace_coulomb

field = app.ForceField("spce.xml")
water = app.Modeller(app.Topology(), [])
water.addSolvent(field, model="spce", boxSize=openmm.Vec3(1.9, 1.9, 1.9) * unit.nanometer)
system = field.createSystem(water.topology, app.PME, nonbondedCutoff=0.9, switchDistance=0.8 * unit.nanometer)
replace_coulomb(system, water.positions, model="golden", settings={"method.base": 1.4})

simulation = app.Simulation(water.topology, system, openmm.VerletIntegrator(1 * unit.femtosecond),
                            openmm.Platform.getPlatformByName("Reference"))
simulation.context.setPositions(water.positions)
simulation.context.applyConstraints(1e-8)
for _ in range(5):
    simulation.step(20)
    state = simulation.context.getState(getEnergy=True)
    kinetic = state.getKineticEnergy().value_in_unit(unit.kilocalorie_per_mole)
    total = kinetic + state.getPotentialEnergy().value_in_unit(unit.kilocalorie_per_mole)
    print(f"total {total:.4f} kcal/mol, kinetic {kinetic:.4f} kcal/mol")
