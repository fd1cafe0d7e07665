#include "network/block_pool.hpp"

namespace farsim {

void BlockPool::grow() {
  Slab& slab = *slabs_.emplace_back(std::make_unique_for_overwrite<Slab>());
  for (auto block = slab.rbegin(); block != slab.rend(); ++block) give_back(&*block);
}

}  // namespace farsim
