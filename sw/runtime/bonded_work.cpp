#include "runtime/bonded_work.hpp"

#include <algorithm>

#include "core/buckets.hpp"
#include "reference/exclusions.hpp"

namespace farsim {
namespace {

std::vector<AtomPair> bonds_of(const System& system) {
  const Buckets excluded = partners_by_atom(system.excluded, system.atoms());
  std::vector<AtomPair> bonds = system.excluded;
  std::erase_if(bonds, [&](const AtomPair& pair) {
    const double length = norm(separation(system, pair));
    const auto is_nearer = [&](std::int32_t end, std::int32_t middle) {
      return norm(separation(system, {end, middle})) < length;
    };
    return std::ranges::any_of(excluded.of(pair.first), [&](std::int32_t middle) {
      return std::ranges::count(excluded.of(pair.second), middle) > 0 && is_nearer(pair.first, middle) &&
             is_nearer(pair.second, middle);
    });
  });
  return bonds;
}

/// By atom: the one that it is constrained to, or itself.
std::vector<std::int32_t> centres_of(const System& system, const std::vector<AtomPair>& bonds, const Buckets& bonded) {
  constexpr double kLongestToHydrogen = 1.15;
  std::vector<std::int32_t> centres(system.atoms());
  std::iota(centres.begin(), centres.end(), 0);
  for (auto [centre, hydrogen] : bonds) {
    if (norm(separation(system, {centre, hydrogen})) > kLongestToHydrogen) continue;
    if (bonded.of(centre).size() < bonded.of(hydrogen).size()) std::swap(centre, hydrogen);
    centres[hydrogen] = centre;
  }
  return centres;
}

void add_group(std::span<const std::int32_t> group, bool is_rigid, std::span<const NodeId> homes, BondedWork& work) {
  const auto atoms = static_cast<std::int32_t>(group.size());
  std::map<NodeId, int> atoms_by_home;
  for (const std::int32_t atom : group) ++atoms_by_home[homes[atom]];
  for (const auto& [home, own] : atoms_by_home) {
    CoreOp& integration = work.nodes[home].integration;
    integration.items += 1;
    integration.atoms += atoms;
    integration.constraints += is_rigid && atoms > 2 ? 3 * atoms - 6 : atoms - 1;
    for (const auto& other : atoms_by_home) {
      if (other.first != home) work.nodes[home].shared_forces[other.first] += own;
    }
  }
}

}  // namespace

BondedWork bonded_work(const System& system, std::span<const NodeId> homes, int nodes) {
  const std::vector<AtomPair> bonds = bonds_of(system);
  const Buckets bonded = partners_by_atom(bonds, system.atoms());
  const std::vector<std::int32_t> centres = centres_of(system, bonds, bonded);
  std::vector<bool> is_rigid(system.atoms(), true);  // By centre.
  for (const auto [first, second] : bonds) {
    if (centres[first] != centres[second]) is_rigid[centres[first]] = is_rigid[centres[second]] = false;
  }

  BondedWork work{std::vector<NodeWork>(nodes), {}, std::vector<bool>(system.atoms())};
  const auto add_terms = [&](std::int32_t at, std::size_t terms, std::span<const std::int32_t> atoms) {
    CoreOp& own = work.nodes[homes[at]].bonded;
    own.items = own.terms += static_cast<std::int32_t>(terms);
    for (const std::int32_t atom : atoms) {
      if (terms > 0 && homes[atom] != homes[at]) work.imports.emplace_back(atom, homes[at]);
    }
  };
  const Buckets groups(centres, system.atoms());
  for (std::int32_t atom = 0; atom < std::ssize(centres); ++atom) {
    if (!groups.of(atom).empty()) add_group(groups.of(atom), is_rigid[atom], homes, work);
    work.has_van_der_waals[atom] = centres[atom] == atom || !is_rigid[centres[atom]];
    if (is_rigid[centres[atom]]) continue;
    const std::size_t neighbours = bonded.of(atom).size();
    add_terms(atom, neighbours * (neighbours - 1) / 2, bonded.of(atom));
    for (const std::int32_t& other : bonded.of(atom)) {
      if (other < atom || centres[other] == centres[atom]) continue;
      add_terms(atom, 1, {&other, 1});
      add_terms(atom, (neighbours - 1) * (bonded.of(other).size() - 1), bonded.of(other));
    }
  }
  std::ranges::sort(work.imports);
  work.imports.erase(std::unique(work.imports.begin(), work.imports.end()), work.imports.end());
  return work;
}

}  // namespace farsim
