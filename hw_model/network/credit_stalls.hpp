#pragma once

#include <algorithm>

#include "network/timed_queue.hpp"

namespace farsim {

/// The times for which the head of one queue had no credit. Each held up all the packets that were in the queue then.
class CreditStalls {
 public:
  bool empty() const { return stalls_.empty(); }

  /// Stalls come in the order of time, and do not overlap.
  void add(Time from, Time to) {
    stalls_.push({from, to});
    total_ += to - from;
  }

  /// What they have cost a packet that entered the queue at `time`, and leaves it now. The earlier ones are forgotten.
  Time since(Time time) {
    for (; !empty() && stalls_.front().end <= time; stalls_.pop()) total_ -= stalls_.front().end - stalls_.front().time;
    return total_ - std::max(Time{0}, time - stalls_.front().time);
  }

 private:
  struct Stall {
    Time time{};
    Time end{};
  };

  TimedQueue<Stall> stalls_;
  Time total_{};  ///< Of those in `stalls_`.
};

}  // namespace farsim
