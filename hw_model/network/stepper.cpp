#include "network/stepper.hpp"

#include <algorithm>
#include <utility>

#include "core/errors.hpp"
#include "core/parallel.hpp"

namespace farsim {

Lookahead Lookahead::widest(Time hop, Time endpoint, Time limit) {
  const Time window = std::max(Time{1}, std::min({hop, 2 * endpoint + Time{1}, limit, kLongestWindow}));
  return {window, std::max(Time{0}, window - endpoint)};
}

Stepper::Stepper(const Lookahead& lookahead, const Slabs& slabs, Step step, std::string advice)
    : next_windows_(slabs.first_node(slabs.planes()), kNever),
      plane_windows_(slabs.planes(), kNever),
      due_(slabs.count()),
      lookahead_(lookahead),
      slabs_(slabs),
      step_(std::move(step)),
      advice_(std::move(advice)),
      timer_([this] { run(); }) {}

void Stepper::reset() {
  std::ranges::fill(next_windows_, kNever);
  std::ranges::fill(plane_windows_, kNever);
  next_window_ = kNever;
}

void Stepper::schedule(NodeId node, Time time) {
  if (time > kLongestRun) {
    throw InfeasibleError("the network needs more than an hour of simulated time: " + advice_);
  }
  const Time window = time - time % lookahead_.window;
  next_windows_[node] = window;
  Time& of_plane = plane_windows_[slabs_.plane_of(node)];
  of_plane = std::min(of_plane, window);
  if (window < next_window_) wake_for(window);
}

void Stepper::wake_for(Time window) {
  next_window_ = window;
  if (window != kNever) timer_.wake_at(window + lookahead_.lag);
}

void Stepper::run() {
  // Starting a thread takes as long as some dozen steps.
  constexpr std::size_t kStepsForThread = 256;
  const Time begin = next_window_;
  if (begin == kNever) return;
  std::size_t steps = 0;
  for (int slab = 0; slab < slabs_.count(); ++slab) {
    collect(slab, begin);
    before_window(due_[slab]);
    steps += due_[slab].size();
  }
  const Time end = begin + lookahead_.window;
  if (const int threads = std::min(slabs_.threads(), static_cast<int>(steps / kStepsForThread)); threads > 1) {
    for (const std::size_t odd : {0, 1})
      parallel_for(due_.size() / 2, {threads, {}}, {}, [&](std::size_t i) { step_(due_[2 * i + odd], begin, end); });
  } else {
    for (const std::vector<NodeId>& nodes : due_) step_(nodes, begin, end);
  }
  wake_for(std::ranges::min(plane_windows_));
  after_window();
}

void Stepper::collect(int slab, Time begin) {
  due_[slab].clear();
  for (int plane = slabs_.first_plane(slab); plane < slabs_.first_plane(slab + 1); ++plane) {
    if (plane_windows_[plane] != begin) continue;
    Time least = kNever;
    for (NodeId node = slabs_.first_node(plane); node < slabs_.first_node(plane + 1); ++node) {
      if (next_windows_[node] == begin) {
        due_[slab].push_back(node);
        next_windows_[node] = kNever;
      }
      least = std::min(least, next_windows_[node]);
    }
    plane_windows_[plane] = least;
  }
}

}  // namespace farsim
