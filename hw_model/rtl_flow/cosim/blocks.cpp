#include <algorithm>

#include "core/errors.hpp"
#include "cosim/block.hpp"

namespace farsim {

// Each is defined in a *_block.cpp or *_blocks.cpp.
const Block& table_block();
const Block& spread_block();
const Block& convolution_block();
const Block& fft_block();
const Block& interpolate_block();
const Block& pair_block();
const Block& receiver_block();
const Block& router_block();

std::vector<const Block*> known_blocks() {
  return {&table_block(),       &spread_block(), &convolution_block(), &fft_block(),
          &interpolate_block(), &pair_block(),   &receiver_block(),    &router_block()};
}

std::vector<const Block*> all_blocks() { return blocks_named({"all"}); }

std::vector<const Block*> blocks_named(const std::vector<std::string>& names, const Block* by_name_only) {
  std::vector<std::string> unknown = names;
  const bool all = std::erase(unknown, "all") > 0;
  std::vector<const Block*> blocks;
  std::string valid;
  for (const Block* block : known_blocks()) {
    if (std::erase(unknown, block->name()) > 0 || (all && block != &pair_block())) blocks.push_back(block);
    valid += block->name() + ", ";
  }
  if (by_name_only != nullptr) {
    if (std::erase(unknown, by_name_only->name()) > 0) blocks.push_back(by_name_only);
    valid += by_name_only->name() + ", ";
  }
  if (!unknown.empty())
    throw InputError("there is no RTL block \"" + unknown.front() + "\"; choose " + valid + "or all");
  return blocks;
}

}  // namespace farsim
