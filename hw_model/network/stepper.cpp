#include "network/stepper.hpp"

#include <algorithm>
#include <utility>

#include "core/errors.hpp"

namespace farsim {

Lookahead Lookahead::widest(Time hop, Time endpoint, Time limit) {
  const Time window = std::max(Time{1}, std::min({hop, 2 * endpoint + Time{1}, limit}));
  return {window, std::max(Time{0}, window - endpoint)};
}

Stepper::Stepper(const Lookahead& lookahead, int routers, Step step, std::string advice)
    : next_windows_(routers, kNever),
      group_windows_(ceil_div(routers, kGroup), kNever),
      lookahead_(lookahead),
      step_(std::move(step)),
      advice_(std::move(advice)),
      timer_([this] { run(); }) {}

void Stepper::reset() {
  std::ranges::fill(next_windows_, kNever);
  std::ranges::fill(group_windows_, kNever);
  next_window_ = kNever;
}

void Stepper::schedule(NodeId router, Time time) {
  if (time > kLongestRun) {
    throw InfeasibleError("the network needs more than an hour of simulated time: " + advice_);
  }
  const Time window = time - time % lookahead_.window;
  next_windows_[router] = window;
  Time& of_group = group_windows_[router / kGroup];
  of_group = std::min(of_group, window);
  if (window < next_window_) wake_for(window);
}

void Stepper::wake_for(Time window) {
  next_window_ = window;
  if (window != kNever) timer_.wake_at(window + lookahead_.lag);
}

void Stepper::run() {
  const Time begin = next_window_;
  if (begin == kNever) return;
  for (int group = 0; group < std::ssize(group_windows_); ++group) {
    if (group_windows_[group] == begin) step_group(group, begin);
  }
  wake_for(std::ranges::min(group_windows_));
}

void Stepper::step_group(int group, Time begin) {
  const NodeId first = group * kGroup;
  const NodeId end = std::min(first + kGroup, static_cast<NodeId>(next_windows_.size()));
  for (NodeId router = first; router < end; ++router) {
    if (next_windows_[router] != begin) continue;
    next_windows_[router] = kNever;
    expect(router, step_(router, begin, begin + lookahead_.window));
  }
  group_windows_[group] = *std::min_element(next_windows_.begin() + first, next_windows_.begin() + end);
}

}  // namespace farsim
