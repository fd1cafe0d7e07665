#pragma once

#include <functional>
#include <string>
#include <vector>

#include "network/packet.hpp"
#include "network/simulation.hpp"

namespace farsim {

/// How far a router may work in one activation. Time is cut into windows; the one that begins at `t` is worked
/// through at `t + lag`.
///
/// - No input is missed. A neighbour's output from the same window takes a hop to arrive, and `window <= hop`. What the
///   node sends from now on takes an endpoint delay, and `window <= lag + endpoint`.
/// - No output is late. An arrival takes an endpoint delay and some time on the link, and `lag <= endpoint + 1 fs`.
struct Lookahead {
  Time window;
  Time lag;

  /// The widest that is exact, and at most `limit`.
  static Lookahead widest(Time hop, Time endpoint, Time limit);

  /// The end of the last window that is worked through before `now`.
  Time done_before(Time now) const { return (now - lag + window - Time{1}) / window * window; }
};

/// The SystemC process of the routers. It runs once for each window in which something happens, and steps the routers
/// to which it happens. No router affects another within a window, so it takes them as they lie in memory.
class Stepper {
 public:
  /// Does all that happens at a router from `begin` to just before `end`. Returns the time of what is next, or kNever.
  using Step = std::function<Time(NodeId router, Time begin, Time end)>;

  /// `advice` is for a run that outlasts kLongestRun.
  Stepper(const Lookahead& lookahead, int routers, Step step, std::string advice = {});

  const Lookahead& lookahead() const { return lookahead_; }
  /// Something happens at `time`.
  void expect(NodeId router, Time time) {
    if (time < next_windows_[router]) [[unlikely]]
      schedule(router, time);
  }
  void reset();

 private:
  /// An idle group of routers is passed over at a glance.
  static constexpr int kGroup = 64;

  void schedule(NodeId router, Time time);
  void run();
  void step_group(int group, Time begin);
  void wake_for(Time window);

  std::vector<Time> next_windows_;   ///< By router; kNever for an idle one.
  std::vector<Time> group_windows_;  ///< The least of each group's.
  Time next_window_ = kNever;        ///< The least of all.
  Lookahead lookahead_;
  Step step_;
  std::string advice_;
  Timer timer_;
};

}  // namespace farsim
