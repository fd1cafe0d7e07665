#include "host_part.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "boundary.hpp"
#include "methods/potentials.hpp"
#include "reference/exclusions.hpp"

namespace farsim {

HostPart::HostPart(const MethodConfig& method, const System& system) : method_(method) {
  if (system.cell || method.solver != Solver::exact) near_.emplace(method_of(method).splitting(method));
}

void HostPart::set_scaled_pairs(const std::vector<ScaledPair>& pairs, const System& system) {
  std::vector<Correction> corrections;
  std::set<AtomPair> seen;
  for (const ScaledPair& given : pairs) {
    const AtomPair pair = checked_pair(given.first, given.second, system.atoms(), "scaled");
    if (!std::isfinite(given.scale))
      throw InputError(fmt::format("the pair ({}, {}) has the scale {}", given.first, given.second, given.scale));
    if (!seen.insert(pair).second)
      throw InputError(fmt::format("the scaled pair ({}, {}) is given twice", given.first, given.second));
    const bool is_excluded = std::binary_search(system.excluded.begin(), system.excluded.end(), pair);
    if (const double scale = given.scale - (is_excluded ? 0 : 1); scale != 0) corrections.push_back({pair, scale});
  }
  corrections_ = std::move(corrections);
}

HostTerms HostPart::terms(const System& system, const WorkOptions& options) const {
  return near_ ? (*near_)(system, options) : host_terms(method_, system, options);
}

std::vector<double> HostPart::potentials(const System& system, const WorkOptions& options) const {
  return near_ ? near_->potentials(system) : direct_potentials(system, options);
}

double HostPart::add_scaled_pairs(const System& system, Share& share) const {
  double added = 0;
  for (const auto& [pair, scale] : corrections_) {
    const Vec3 d = separation(system, pair);
    if (norm(d) == 0)
      throw InputError(fmt::format("the scaled pair ({}, {}) is at one point", pair.first, pair.second));
    const double kernel = scale * kCoulomb / norm(d);
    const double energy = kernel * system.charges[pair.first] * system.charges[pair.second];
    const Vec3 force = energy / dot(d, d) * d;
    added += energy;
    share.forces[pair.first] += force;
    share.forces[pair.second] -= force;
    add_outer(share.virial, 1, d, force);
    if (share.potentials.empty()) continue;
    share.potentials[pair.first] += kernel * system.charges[pair.second];
    share.potentials[pair.second] += kernel * system.charges[pair.first];
  }
  share.energy += added;
  return added;
}

const NearPart& HostPart::near() const {
  if (!near_) throw InputError("a direct sum in vacuum has no near and far parts");
  return *near_;
}

}  // namespace farsim
