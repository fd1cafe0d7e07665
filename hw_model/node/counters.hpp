#pragma once

#include <span>
#include <vector>

#include "network/prefetch.hpp"
#include "program/program.hpp"
#include "program/run_record.hpp"

namespace farsim {

/// What added to a counter: the end of a task, or a packet that it sent.
struct Contribution {
  static constexpr std::uint32_t kSignal = ~0U;

  std::uint32_t tag = kSignal;  ///< Of a message.
  std::uint32_t index = 0;      ///< Of the packet in that message, or of the task that signalled.
  std::int32_t hops = 0;        ///< 0 within the node.
  Time credit_wait{};
  Time memory_wait{};  ///< At the receiver; for a copy, at the sender too.

  static Contribution signal_of(std::int32_t task) { return {kSignal, static_cast<std::uint32_t>(task)}; }
};

struct alignas(kCacheLine) Counter {
  Time time{};  ///< Of the latest contribution.
  ChainDepth depth;
  std::uint32_t missing = 0;
  Contribution latest;
};

/// The tasks that wait on each counter.
class Waiters {
 public:
  Waiters(const NodeCode& code, std::size_t counters);

  std::span<const std::int32_t> of(CounterId id) const {
    return std::span(waiters_).subspan(first_waiter_[id], first_waiter_[id + 1] - first_waiter_[id]);
  }

 private:
  std::vector<std::uint32_t> first_waiter_;
  std::vector<std::int32_t> waiters_;
};

/// A node's counters.
class Counters {
 public:
  void reset(const NodeProgram& program, Time start);

  /// True if this meets the target. Contributions may be told ahead of their time, and in any order.
  bool add(CounterId id, std::uint32_t count, Time time, const ChainDepth& depth, const Contribution& source) {
    Counter& counter = counters_[id];
    if (count > counter.missing) throw_past_target(id);
    counter.missing -= count;
    counter.depth.extend_to(depth);
    // On a tie the packet wins, whichever was told first.
    if (time > counter.time || (time == counter.time && (source.hops > 0 || counter.latest.hops == 0))) {
      counter.time = time;
      counter.latest = source;
    }
    return counter.missing == 0 && count > 0;
  }

  /// A misrouted packet may count more hops than its message has counters.
  void require_known(CounterId id) const {
    if (id >= std::ssize(counters_)) throw_past_target(id);
  }

  /// For RTL, which knows when a counter has filled better than its contributions do.
  void set_time(CounterId id, Time time) { counters_[id].time = time; }
  std::uint32_t& missing_from(CounterId id) { return counters_[id].missing; }
  [[gnu::always_inline]] void prefetch(CounterId id) const { farsim::prefetch(counters_.data() + id); }
  const Counter& operator[](CounterId id) const { return counters_[id]; }

 private:
  [[noreturn]] static void throw_past_target(CounterId id);

  std::vector<Counter> counters_;
};

}  // namespace farsim
