#include "node/counters.hpp"

#include <numeric>

#include "core/errors.hpp"

namespace farsim {

Waiters::Waiters(const NodeCode& code, std::size_t counters) : first_waiter_(counters + 2) {
  for (const Task& task : code.tasks) {
    for (int i = 0; i < task.waits.count; ++i) ++first_waiter_[task.waits.first + i + 2];
  }
  // A counting sort. The offsets start one place late, and filling the lists moves each to its own.
  std::partial_sum(first_waiter_.begin(), first_waiter_.end(), first_waiter_.begin());
  waiters_.resize(first_waiter_.back());
  for (std::int32_t task = 0; task < std::ssize(code.tasks); ++task) {
    const CounterRange waits = code.tasks[task].waits;
    for (int i = 0; i < waits.count; ++i) waiters_[first_waiter_[waits.first + i + 1]++] = task;
  }
}

void Counters::reset(const NodeProgram& program, Time start) {
  counters_.resize(program.targets.size());
  for (std::size_t id = 0; id < counters_.size(); ++id) counters_[id] = {start, {}, program.targets[id], {}};
}

void Counters::throw_past_target(CounterId id) {
  throw CheckError("counter " + std::to_string(id) + " passed its target: a packet was doubled or misrouted");
}

}  // namespace farsim
