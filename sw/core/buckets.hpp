#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/system.hpp"

namespace farsim {

/// A stable counting sort: indices in the order of their keys, which are below `key_count`.
struct Buckets {
  std::vector<std::int32_t> order;
  std::vector<std::int32_t> starts;  ///< Key k has order[starts[k]] up to order[starts[k+1]].

  /// Throws InputError for more keys than an index can count.
  Buckets(const std::vector<std::int32_t>& keys, std::size_t key_count);

  std::span<const std::int32_t> of(std::size_t key) const {
    return {order.data() + starts[key], order.data() + starts[key + 1]};
  }
};

/// Lists, for each atom, the atoms that it is paired with.
Buckets partners_by_atom(const std::vector<AtomPair>& pairs, std::size_t atoms);

}  // namespace farsim
