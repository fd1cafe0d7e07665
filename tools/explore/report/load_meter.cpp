#include "report/load_meter.hpp"

#include <algorithm>

#include "units/units.hpp"

namespace farsim {

LoadMeter::LoadMeter(const Torus& torus, RunObserver* next)
    : next_(next), tasks_(unit_kinds().size(), std::vector<Spans>(torus.nodes())) {
  for (auto& both_ways : links_) both_ways.fill(std::vector<Time>(torus.nodes()));
}

void LoadMeter::task_ran(NodeId node, std::size_t unit, const std::string& stage, Time start, Time finish) {
  tasks_[unit][node].emplace_back(start, finish);
  if (next_ != nullptr && next_->watches(node)) next_->task_ran(node, unit, stage, start, finish);
}

void LoadMeter::link_busy(NodeId node, int axis, bool up, const std::string& stage, Time start, Time end) {
  links_[axis][up ? 0 : 1][node] += end - start;
  if (next_ != nullptr && next_->watches(node)) next_->link_busy(node, axis, up, stage, start, end);
}

std::vector<Time> LoadMeter::unit_times(std::size_t unit) const {
  std::vector<Time> times;
  for (Spans spans : tasks_[unit]) {
    std::ranges::sort(spans);
    Time busy{};
    Time counted_to{};
    for (const auto& [start, finish] : spans) {
      if (finish <= counted_to) continue;
      busy += finish - std::max(start, counted_to);
      counted_to = finish;
    }
    times.push_back(busy);
  }
  return times;
}

}  // namespace farsim
