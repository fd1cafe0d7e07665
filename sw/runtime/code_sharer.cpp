#include "runtime/code_sharer.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

namespace farsim {
namespace {

/// Of what tells the tasks of one stage apart. Two that it confuses are only stored twice.
std::size_t hash_of(const Task& task, std::span<const RelativeMessage> messages) {
  std::size_t hash = task.stage;
  const auto mix = [&hash](std::int64_t value) { hash = hash * 1'000'003 + static_cast<std::size_t>(value); };
  mix(task.waits.first * 1024 + task.waits.count);
  mix(task.signals);
  if (const auto* filter = std::get_if<ConvolveOp>(&task.operation)) mix(filter->taps.first * 4096 + filter->taps.end);
  if (const auto* spread = std::get_if<SpreadOp>(&task.operation)) mix(spread->first_plane * 4096 + spread->planes);
  for (const auto& [message, ahead, passes_some] : messages) {
    const Box& part = message.part;
    const std::int64_t place = (part.origin[0] * 31 + part.origin[1]) * 31 + part.origin[2];
    const std::int64_t way = ((ahead[0] * 31 + ahead[1]) * 31 + ahead[2]) * 31 + message.route.up;
    mix(((part.points() * 131 + place) * 131 + way) * 131 + message.from);
  }
  return hash;
}

}  // namespace

void CodeSharer::add(NodeId node, Task task, std::span<const RelativeMessage> messages) {
  const auto next = static_cast<Index>(all_.tasks.size());
  Index& known = by_hash_.try_emplace(hash_of(task, messages), next).first->second;
  task.messages = static_cast<std::uint32_t>(messages.size());
  task.first_message = known == next ? 0 : all_.tasks[known].first_message;
  if (known == next || task != all_.tasks[known] || !std::ranges::equal(messages_of(task), messages)) {
    known = next;
    task.first_message = static_cast<std::uint32_t>(all_.messages.size());
    all_.tasks.push_back(task);
    all_.messages.insert(all_.messages.end(), messages.begin(), messages.end());
  }
  sequences_[node].push_back(known);
}

/// By task: the one that sends its messages. A task that only sends, and waits for nothing but one other task, hands
/// them to that task. They then leave without another pass through the sequencer.
std::vector<CodeSharer::Index> CodeSharer::senders_of(std::span<const Index> sequence,
                                                      std::span<const std::uint32_t> targets) const {
  std::vector<Index> senders(sequence.size());
  std::vector<std::optional<Index>> sole_signaller(targets.size());
  for (Index index = 0; index < sequence.size(); ++index) {
    const Task& task = all_.tasks[sequence[index]];
    const bool is_chained =
        task.follows_previous || (index + 1 < sequence.size() && all_.tasks[sequence[index + 1]].follows_previous);
    const bool only_sends =
        std::holds_alternative<ForwardOp>(task.operation) && task.signals == kNoCounter && !is_chained;
    senders[index] = only_sends && task.waits.count == 1 ? sole_signaller[task.waits.first].value_or(index) : index;
    if (task.signals != kNoCounter && targets[task.signals] == 1) sole_signaller[task.signals] = index;
  }
  return senders;
}

NodeCode CodeSharer::assemble(std::span<const Index> sequence, std::span<const Index> senders) const {
  std::vector<Index> by_sender(sequence.size());
  std::iota(by_sender.begin(), by_sender.end(), 0);
  std::ranges::stable_sort(by_sender, {}, [&](Index index) { return senders[index]; });
  NodeCode code;
  code.tasks.reserve(sequence.size());
  code.messages.reserve(std::accumulate(sequence.begin(), sequence.end(), std::size_t{0},
                                        [&](std::size_t sum, Index task) { return sum + all_.tasks[task].messages; }));
  for (const Index index : by_sender) {
    const Task& task = all_.tasks[sequence[index]];
    if (senders[index] == index) {
      code.tasks.emplace_back(task).first_message = static_cast<std::uint32_t>(code.messages.size());
    } else {
      code.tasks.back().messages += task.messages;
    }
    code.messages.insert(code.messages.end(), messages_of(task).begin(), messages_of(task).end());
  }
  return code;
}

std::shared_ptr<const NodeCode> CodeSharer::code_of(NodeId node, std::span<const std::uint32_t> targets) {
  std::vector<Index> senders = senders_of(sequences_[node], targets);
  auto& [key, code] = *codes_.try_emplace({std::move(sequences_[node]), std::move(senders)}).first;
  if (!code) code = std::make_shared<const NodeCode>(assemble(key.first, key.second));
  return code;
}

}  // namespace farsim
