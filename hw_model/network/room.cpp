#include "network/room.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace farsim {
namespace {

/// A thread's freed memory of one size. Each piece holds the address of the next.
struct Spares {
  void* first = nullptr;
  std::size_t bytes = 0;

  void* take() { return std::exchange(first, *static_cast<void**>(first)); }
};

/// Sizes are powers of two, and half-way between.
thread_local constinit std::array<Spares, 128> spares{};
thread_local constinit std::size_t most_kept_bytes = 256 << 10;

Spares& spares_of(std::size_t bytes) {
  return spares[2 * std::bit_width(bytes) + (std::has_single_bit(bytes) ? 0 : 1)];
}

/// A user's static objects outlive it, so what they free afterwards is not kept.
struct FreesAtThreadEnd {
  ~FreesAtThreadEnd() {
    most_kept_bytes = 0;
    for (Spares& kept : spares) {
      while (kept.first != nullptr) ::operator delete(kept.take());
    }
  }
};

}  // namespace

Room::Room(std::size_t bytes) {
  constexpr std::size_t kLeastBytes = 384;
  const std::size_t power = std::bit_ceil(bytes = std::max(bytes, kLeastBytes));
  bytes = bytes <= power / 4 * 3 ? power / 4 * 3 : power;
  Spares& kept = spares_of(bytes);
  if (kept.first != nullptr) kept.bytes -= bytes;
  memory_ = {kept.first != nullptr ? kept.take() : ::operator new(bytes), {bytes}};
}

void Room::Keep::operator()(void* memory) const {
  Spares& kept = spares_of(bytes);
  if (kept.bytes + bytes > most_kept_bytes) return ::operator delete(memory);
  static thread_local const FreesAtThreadEnd frees;
  *static_cast<void**>(memory) = std::exchange(kept.first, memory);
  kept.bytes += bytes;
}

}  // namespace farsim
