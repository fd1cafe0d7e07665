#pragma once

#include "core/random.hpp"

namespace farsim {

/// When the world round a block hesitates: to offer an input, or to take an output.
class Stalls {
 public:
  /// Never.
  Stalls() = default;
  /// The seed also chooses how often: from rarely to most of the time.
  explicit Stalls(std::uint64_t seed) : random_(seed), in_16_(1 + random_.bits() % 4 * 3) {}

  /// For a driver: as frequent, but at other times than those of any other fork. A copy would repeat them.
  Stalls fork() {
    Stalls forked;
    forked.random_ = Random(random_.bits());
    forked.in_16_ = in_16_;
    return forked;
  }

  /// The rest of a long stall. Each channel has its own: a queue fills only if its output stops while its input goes
  /// on.
  struct Burst {
    int cycles = 0;
  };

  bool now(Burst& burst) {
    if (in_16_ == 0) return false;
    if (burst.cycles > 0) return --burst.cycles > 0;
    const std::uint64_t bits = random_.bits();
    if ((bits >> 32) % 4096 == 0) burst.cycles = static_cast<int>(bits >> 56);
    return bits % 16 < in_16_;
  }
  bool now() { return now(burst_); }

  /// Whether a consumer wants to see its next item before it is ready, as the handshake allows.
  bool waits_for_valid() { return in_16_ > 0 && random_.bits() % 8 == 0; }

 private:
  Random random_{0};
  std::uint64_t in_16_ = 0;
  Burst burst_;
};

}  // namespace farsim
