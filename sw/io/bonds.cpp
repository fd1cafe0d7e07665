#include "io/bonds.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/buckets.hpp"
#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/limits.hpp"

namespace farsim::io {

std::vector<AtomPair> bonded_pairs(const std::vector<AtomPair>& bonds, std::size_t atoms) {
  if (bonds.empty()) return {};
  const Buckets neighbours = partners_by_atom(bonds, atoms);
  std::int64_t most_pairs = std::ssize(bonds);
  for (std::size_t atom = 0; atom < atoms; ++atom) {
    const std::int64_t count = std::ssize(neighbours.of(atom));
    if (count > kMaxBondsPerAtom) {
      throw InputError(fmt::format("atom {} has {} bonds, past the limit of {}: set system.exclusions = \"none\"",
                                   atom + 1, count, kMaxBondsPerAtom));
    }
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

}  // namespace farsim::io
