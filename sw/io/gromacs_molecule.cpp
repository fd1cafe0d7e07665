#include "io/gromacs_molecule.hpp"

#include <algorithm>

namespace farsim::io {

void GromacsMolecule::complete_exclusions() {
  const std::size_t atoms = charges.size();
  const std::vector<Site> shells = bonded_sites(is_shell, topology.bonds);
  if (nrexcl > 2 && !shells.empty()) {
    std::vector<std::int32_t> cores(atoms);
    std::iota(cores.begin(), cores.end(), 0);
    for (const Site& shell : shells) cores[shell.particle] = shell.host;
    const std::vector<AtomPair> near = excluded_pairs({topology.bonds}, atoms);
    const auto within_two_bonds = [&](std::int32_t a, std::int32_t b) {
      return std::ranges::binary_search(near, AtomPair{std::min(a, b), std::max(a, b)});
    };
    // Two shells whose cores are 1-3 lie four bonds apart, and all other such pairs at most three.
    for (const AtomPair& pair : excluded_pairs({topology.bonds, shells}, atoms)) {
      if (nrexcl > 3 || within_two_bonds(cores[pair.first], pair.second) ||
          within_two_bonds(pair.first, cores[pair.second])) {
        topology.exclusions.push_back(pair);
      }
    }
  }
  topology.exclusions = excluded_pairs({{}, {}, topology.exclusions}, atoms);
}

bool GromacsMolecule::excludes_more_than_grompp() const {
  if (nrexcl >= 2) return false;
  std::vector<AtomPair> of_grompp = topology.exclusions;
  if (nrexcl == 1) of_grompp.insert(of_grompp.end(), topology.bonds.begin(), topology.bonds.end());
  std::ranges::sort(of_grompp);
  return std::ranges::any_of(excluded_pairs(topology, charges.size()), [&](const AtomPair& pair) {
    return charges[pair.first] * charges[pair.second] != 0 && !std::ranges::binary_search(of_grompp, pair);
  });
}

}  // namespace farsim::io
