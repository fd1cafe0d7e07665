#include "network/room.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

namespace farsim {
namespace {

/// Sizes are powers of two, and half-way between.
struct Spares {
  std::array<std::vector<void*>, 128> by_size;

  std::vector<void*>& of(std::size_t bytes) {
    return by_size[2 * std::bit_width(bytes) + (std::has_single_bit(bytes) ? 0 : 1)];
  }

  ~Spares() {
    for (const std::vector<void*>& all : by_size) {
      for (void* memory : all) ::operator delete(memory);
    }
  }
};

thread_local Spares spares;

}  // namespace

Room::Room(std::size_t bytes) {
  constexpr std::size_t kLeastBytes = 384;
  const std::size_t power = std::bit_ceil(bytes = std::max(bytes, kLeastBytes));
  bytes = bytes <= power / 4 * 3 ? power / 4 * 3 : power;
  std::vector<void*>& kept = spares.of(bytes);
  memory_ = {kept.empty() ? ::operator new(bytes) : kept.back(), {bytes}};
  if (!kept.empty()) kept.pop_back();
}

void Room::Keep::operator()(void* memory) const {
  constexpr std::size_t kMostKeptBytes = 256 << 10;
  std::vector<void*>& kept = spares.of(bytes);
  kept.size() * bytes < kMostKeptBytes ? kept.push_back(memory) : ::operator delete(memory);
}

}  // namespace farsim
