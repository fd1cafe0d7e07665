#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "network/packet.hpp"
#include "network/simulation.hpp"
#include "network/slabs.hpp"

namespace farsim {

/// How far a router may work in one activation. Time is cut into windows; the one that begins at `t` is worked
/// through at `t + lag`.
///
/// - No input is missed. A neighbour's output from the same window takes a hop to arrive, and `window <= hop`. What the
///   node sends from now on takes an endpoint delay, and `window <= lag + endpoint`.
/// - No output is late. An arrival takes an endpoint delay and some time on the link, and `lag <= endpoint + 1 fs`.
struct Lookahead {
  static constexpr Time kLongestWindow = std::chrono::seconds{1};

  Time window;
  Time lag;

  /// The widest that is exact, and at most `limit`.
  static Lookahead widest(Time hop, Time endpoint, Time limit);

  /// The end of the last window that is worked through before `now`.
  Time done_before(Time now) const { return (now - lag + window - Time{1}) / window * window; }
};

/// The SystemC process of the torus. It runs once for each window in which something happens, and steps the nodes to
/// which it happens. No node affects another within a window, so it takes them as they lie in memory, and on several
/// threads.
class Stepper {
 public:
  /// Does all that happens at some nodes from `begin` to just before `end`, and calls expect() for what comes next.
  using Step = std::function<void(std::span<const NodeId> nodes, Time begin, Time end)>;

  /// `advice` is for a run that outlasts kLongestRun.
  Stepper(const Lookahead& lookahead, const Slabs& slabs, Step step, std::string advice = {});

  const Lookahead& lookahead() const { return lookahead_; }

  /// Something happens at `time`.
  void expect(NodeId node, Time time) {
    if (time < next_windows_[node]) [[unlikely]]
      schedule(node, time);
  }

  void reset();

  /// Called with the nodes of each slab, before any of them steps.
  std::function<void(std::span<const NodeId>)> before_window = [](std::span<const NodeId>) {};
  std::function<void()> after_window = [] {};

 private:
  void schedule(NodeId node, Time time);
  void run();
  void collect(int slab, Time begin);
  void wake_for(Time window);

  std::vector<Time> next_windows_;        ///< By node; kNever for an idle one.
  std::vector<Time> plane_windows_;       ///< The least of each plane's, so that an idle one is passed at a glance.
  Time next_window_ = kNever;             ///< The least of all.
  std::vector<std::vector<NodeId>> due_;  ///< By slab, in the current window.
  Lookahead lookahead_;
  Slabs slabs_;
  Step step_;
  std::string advice_;
  Timer timer_;
};

}  // namespace farsim
