#pragma once

#include <algorithm>

#include "program/time.hpp"

namespace farsim {

/// The read or the write port of a node's main memory. It is booked first come, first served.
class MemoryPort {
 public:
  void reset(Time start) { *this = {}, free_ = start; }

  /// When a booking from `time` on would start.
  Time start_for(Time time) const { return std::max(time, free_); }
  /// Returns when it ends.
  Time book(Time from, Time length) {
    booked_ += length;
    return free_ = start_for(from) + length;
  }
  /// A clock that stands still while the port is booked. It counts the gap before a booking at once.
  Time spare_time(Time now) const { return start_for(now) - booked_; }

 private:
  Time free_{};
  Time booked_{};
};

}  // namespace farsim
