#pragma once

#include <algorithm>
#include <array>

#include "network/timed_queue.hpp"

namespace farsim {

struct Credit {
  Time time{};  ///< When it reaches the sender.
};

/// The credits of one virtual channel: those that the sender holds, and those on their way back to it.
class Credits {
 public:
  /// Each source returns its credits in the order of time.
  enum Source { kFromBuffer, kFromTap };

  explicit Credits(BlockPool& pool) : returning_{TimedQueue<Credit>(pool), TimedQueue<Credit>(pool)} {}

  void reset(int slots) {
    in_hand_ = slots;
    for (auto& queue : returning_) queue.clear();
  }

  /// Whether the next packet, or the one after it, may depend on a credit that comes back.
  bool are_scarce() const { return in_hand_ <= 1; }
  /// From when the sender holds a credit; kNever while none is on its way.
  Time available() const {
    return in_hand_ > 0 ? Time{0} : std::min(returning_[kFromBuffer].front().time, returning_[kFromTap].front().time);
  }
  void take(Time time) {
    // Collecting now and then is cheap, and keeps the queues short however large the buffer is.
    if (++taken_ % kBatch == 0 || in_hand_ == 0) collect(time);
    --in_hand_;
  }
  /// A credit will reach the sender at `time`. Returns whether the sender may be waiting to hear of it.
  [[gnu::always_inline]] bool send_back(Source source, Time time) {
    const bool awaited = in_hand_ == 0 && returning_[source].empty();
    returning_[source].push({time});
    return awaited;
  }

  /// For a router that counts its own credits, after reset(0).
  TimedQueue<Credit>& returning(Source source) { return returning_[source]; }

 private:
  static constexpr unsigned kBatch = 32;

  void collect(Time time) {
    for (auto& queue : returning_) in_hand_ += queue.pop_until(time);
  }

  unsigned in_hand_ = 0;
  unsigned taken_ = 0;
  std::array<TimedQueue<Credit>, 2> returning_;
};

}  // namespace farsim
