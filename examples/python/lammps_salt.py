"""Rock salt at constant pressure in LAMMPS, with its Coulomb forces and virial from farsim's fixed-point model.

Prints the energy every 20 fs. The total includes that of the barostat and the thermostat.
"""

from lammps import lammps

from farsim.lammps import Coulomb

lmp = lammps(cmdargs=["-log", "none", "-screen", "none"])
lmp.commands_string("""
    units real
    atom_style charge
    lattice custom 5.64 basis 0 0 0 basis .5 .5 0 basis .5 0 .5 basis 0 .5 .5 &
                        basis .5 0 0 basis 0 .5 0 basis 0 0 .5 basis .5 .5 .5
    region cell block 0 3 0 3 0 3
    create_box 2 cell
    create_atoms 1 box basis 5 2 basis 6 2 basis 7 2 basis 8 2
    mass 1 22.99
    mass 2 35.45
    set type 1 charge 1
    set type 2 charge -1
    pair_style lj/smooth/linear 8
    pair_coeff 1 1 0.353 2.16
    pair_coeff 2 2 0.0128 4.83
    pair_coeff 1 2 0.067 3.495
    velocity all create 300 1
    timestep 2
    thermo_style custom step econserve ke press lx
""")
coulomb = Coulomb(lmp, virial="diagonal", model="golden", settings={"method.base": 1.4})
lmp.command("fix dynamics all npt temp 300 300 100 iso 1 1 1000")
for _ in range(5):
    coulomb.command("run 10")
    total, kinetic, pressure, side = (lmp.get_thermo(name) for name in ("econserve", "ke", "press", "lx"))
    print(f"total {total:.4f} kcal/mol, kinetic {kinetic:.4f} kcal/mol, {pressure:.0f} atm, side {side:.4f} Å")
