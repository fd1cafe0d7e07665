#include "bench/lammps.hpp"

#include <fmt/core.h>

#include <sstream>

#include "core/errors.hpp"
#include "os/files.hpp"
#include "os/tool.hpp"

namespace farsim {
namespace {

constexpr int kTimedSteps = 30;

/// Each excluded pair is a bond of its own, so LAMMPS leaves out 1-2 pairs and no others.
std::string data_file(const System& system) {
  const Vec3 lengths = system.cell->lengths();
  std::string text = fmt::format(
      "farsim's system\n\n{} atoms\n{} bonds\n1 atom types\n1 bond types\n\n0 {} xlo xhi\n0 {} ylo yhi\n0 {} zlo "
      "zhi\n\n"
      "Masses\n\n1 1\n\nAtoms # full\n\n",
      system.atoms(), system.excluded.size(), lengths[0], lengths[1], lengths[2]);
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    const Vec3& at = system.positions[atom];
    text += fmt::format("{} 1 1 {} {} {} {}\n", atom + 1, system.charges[atom], at[0], at[1], at[2]);
  }
  if (!system.excluded.empty()) text += "\nBonds\n\n";
  std::size_t bond = 0;
  for (const AtomPair& pair : system.excluded)
    text += fmt::format("{} 1 {} {}\n", ++bond, pair.first + 1, pair.second + 1);
  return text;
}

/// The text that follows a label.
std::istringstream after(const std::string& text, const std::string& label) {
  const std::size_t place = text.rfind(label);
  if (place == std::string::npos) throw InputError(fmt::format("LAMMPS wrote no \"{}\"", label));
  return std::istringstream(text.substr(place + label.size()));
}

}  // namespace

LammpsPeer::LammpsPeer(const System& system, double cutoff, std::filesystem::path folder)
    : atoms_(system.atoms()), cutoff_(cutoff), folder_(std::move(folder)) {
  write_files(folder_, {{"system.data", data_file(system)}});
}

std::string LammpsPeer::run(const std::string& commands) const {
  const std::string input = fmt::format(
      "units real\natom_style full\nspecial_bonds lj/coul 0 1 1\nread_data system.data\nbond_style zero\nbond_coeff *\n"
      "pair_style coul/long {}\npair_coeff * *\nkspace_style pppm 1e-4\nneighbor 0 bin\n{}",
      cutoff_, commands);
  write_files(folder_, {{"input", input}});
  return run_tool({"lmp", "lammps"}, {"-in", "input", "-log", "none", "-nocite"}, folder_);
}

std::vector<Vec3> LammpsPeer::forces() const {
  run("dump 1 all custom 1 forces fx fy fz\ndump_modify 1 sort id format float %.12g\nrun 0\n");
  std::istringstream numbers = after(read_text(folder_ / "forces"), "fx fy fz");
  std::vector<Vec3> forces(atoms_);
  for (Vec3& force : forces) numbers >> force[0] >> force[1] >> force[2];
  if (!numbers) throw InputError("LAMMPS wrote fewer forces than there are atoms");
  return forces;
}

double LammpsPeer::kspace_seconds() const {
  double seconds = 0;
  // The pairs are computed in each step of a real run, but they would only push PPPM's grids out of the cache.
  after(run(fmt::format("pair_modify compute no\nrun {}\n", kTimedSteps)), "Kspace  |") >> seconds;
  if (seconds <= 0) throw InputError("LAMMPS reported no k-space time");
  return seconds / kTimedSteps;
}

}  // namespace farsim
