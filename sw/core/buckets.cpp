#include "core/buckets.hpp"

#include <fmt/core.h>

#include <limits>
#include <numeric>

#include "core/errors.hpp"

namespace farsim {

Buckets::Buckets(const std::vector<std::int32_t>& keys, std::size_t key_count) : starts(key_count + 1) {
  constexpr std::size_t kMostKeys = std::numeric_limits<std::int32_t>::max();
  if (keys.size() > kMostKeys)
    throw InputError(
        fmt::format("a list of {} atoms or ends of pairs is past the limit of {}", keys.size(), kMostKeys));
  order.resize(keys.size());
  for (std::int32_t key : keys) ++starts[key];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t index = keys.size(); index-- > 0;) order[--starts[keys[index]]] = static_cast<std::int32_t>(index);
}

Buckets partners_by_atom(const std::vector<AtomPair>& pairs, std::size_t atoms) {
  std::vector<std::int32_t> ends;
  ends.reserve(2 * pairs.size());
  for (const AtomPair& pair : pairs) {
    ends.push_back(pair.first);
    ends.push_back(pair.second);
  }
  Buckets partners(ends, atoms);
  for (std::int32_t& end : partners.order) end = ends[end ^ 1];
  return partners;
}

}  // namespace farsim
