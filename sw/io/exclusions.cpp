#include "io/exclusions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/buckets.hpp"
#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/limits.hpp"

namespace farsim::io {
namespace {

void check_bond_count(std::size_t atom, std::int64_t count) {
  if (count <= kMaxBondsPerAtom) return;
  throw InputError(fmt::format("atom {} has {} bonds, past the limit of {}: set system.exclusions = \"none\"", atom + 1,
                               count, kMaxBondsPerAtom));
}

/// The pairs that one bond or two bonds join, sorted and unique.
std::vector<AtomPair> bonded_pairs(const std::vector<AtomPair>& bonds, std::size_t atoms) {
  if (bonds.empty()) return {};
  const Buckets neighbours = partners_by_atom(bonds, atoms);
  std::int64_t most_pairs = std::ssize(bonds);
  for (std::size_t atom = 0; atom < atoms; ++atom) {
    const std::int64_t count = std::ssize(neighbours.of(atom));
    check_bond_count(atom, count);
    most_pairs += count * (count - 1) / 2;
  }
  require_memory(most_pairs * std::int64_t{sizeof(AtomPair)}, "the list of excluded pairs");

  std::vector<AtomPair> pairs;
  pairs.reserve(most_pairs);
  std::vector<std::int32_t> partners;
  for (std::int32_t atom = 0; atom < static_cast<std::int32_t>(atoms); ++atom) {
    partners.clear();
    for (const std::int32_t middle : neighbours.of(atom)) {
      partners.push_back(middle);
      partners.insert(partners.end(), neighbours.of(middle).begin(), neighbours.of(middle).end());
    }
    std::sort(partners.begin(), partners.end());
    partners.erase(std::unique(partners.begin(), partners.end()), partners.end());
    for (const std::int32_t partner : partners) {
      if (partner > atom) pairs.push_back({atom, partner});
    }
  }
  return pairs;
}

/// As bonded_pairs(), for an atom and its sites alike. Not sorted.
std::vector<AtomPair> pairs_with_sites(const Topology& topology, std::size_t atoms) {
  std::vector<std::int32_t> hosts(atoms);
  std::iota(hosts.begin(), hosts.end(), 0);
  for (const Site& site : topology.sites) hosts[site.particle] = site.host;
  for (const Site& site : topology.sites) hosts[site.particle] = hosts[site.host];  // A host may be a site itself.
  const Buckets groups(hosts, atoms);

  std::vector<AtomPair> bonds = topology.bonds;
  std::erase_if(bonds, [&](const AtomPair& b) { return hosts[b.first] != b.first || hosts[b.second] != b.second; });
  std::vector<AtomPair> host_pairs = bonded_pairs(bonds, atoms);
  for (std::int32_t host = 0; host < std::ssize(hosts); ++host) {
    check_bond_count(host, std::ssize(groups.of(host)) - 1);
    if (groups.of(host).size() > 1) host_pairs.push_back({host, host});
  }
  std::int64_t most_pairs = 0;
  for (const AtomPair& pair : host_pairs)
    most_pairs += std::ssize(groups.of(pair.first)) * std::ssize(groups.of(pair.second));
  require_memory(most_pairs * std::int64_t{sizeof(AtomPair)}, "the list of excluded pairs");

  std::vector<AtomPair> pairs;
  pairs.reserve(most_pairs);
  for (const AtomPair& pair : host_pairs) {
    for (const std::int32_t a : groups.of(pair.first)) {
      for (const std::int32_t b : groups.of(pair.second)) {
        if (a != b) pairs.push_back({std::min(a, b), std::max(a, b)});
      }
    }
  }
  return pairs;
}

}  // namespace

std::vector<AtomPair> excluded_pairs(const Topology& topology, std::size_t atoms) {
  std::vector<AtomPair> pairs =
      topology.sites.empty() ? bonded_pairs(topology.bonds, atoms) : pairs_with_sites(topology, atoms);
  pairs.insert(pairs.end(), topology.exclusions.begin(), topology.exclusions.end());
  if (!std::is_sorted(pairs.begin(), pairs.end())) std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

std::vector<Site> bonded_sites(const std::vector<bool>& is_candidate, const std::vector<AtomPair>& bonds) {
  constexpr std::int32_t kNone = -1, kSeveral = -2;
  std::vector<std::int32_t> hosts(is_candidate.size(), kNone);
  for (const AtomPair& bond : bonds) {
    if (is_candidate[bond.first] == is_candidate[bond.second]) continue;
    const Site site = is_candidate[bond.first] ? Site{bond.first, bond.second} : Site{bond.second, bond.first};
    std::int32_t& host = hosts[site.particle];
    host = host == kNone || host == site.host ? site.host : kSeveral;
  }
  std::vector<Site> sites;
  for (std::int32_t particle = 0; particle < std::ssize(hosts); ++particle) {
    if (hosts[particle] >= 0) sites.push_back({particle, hosts[particle]});
  }
  return sites;
}

}  // namespace farsim::io
