#include "reference/exclusions.hpp"

#include <algorithm>

namespace farsim {
namespace {

constexpr double kSamePlace = 1e-4;  // Å: far above rounding, and far below any cell's side.

}  // namespace

Vec3 separation(const System& system, const AtomPair& pair) {
  const Vec3 displacement = system.positions[pair.first] - system.positions[pair.second];
  return system.cell ? system.cell->minimum_image(displacement) : displacement;
}

ExcludedPartners::ExcludedPartners(const System& system)
    : system_(system), partners_(partners_by_atom(system.excluded, system.atoms())), reach_squared_(system.atoms()) {
  for (const AtomPair& pair : system.excluded) {
    const double reach = norm(separation(system, pair)) + kSamePlace;
    for (int atom : {pair.first, pair.second}) {
      reach_squared_[atom] = std::max(reach_squared_[atom], reach * reach);
    }
  }
}

bool ExcludedPartners::excludes(int atom, int other, const Vec3& displacement) const {
  if (dot(displacement, displacement) > reach_squared_[atom]) return false;
  const auto partners = of(atom);
  if (std::find(partners.begin(), partners.end(), other) == partners.end()) return false;
  const Vec3 excluded = atom < other ? separation(system_, {atom, other}) : -1.0 * separation(system_, {other, atom});
  return norm(excluded - displacement) < kSamePlace;
}

}  // namespace farsim
