#include "image/program_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/errors.hpp"
#include "units/spread/spread.hpp"

namespace farsim {

ProgramMap::ProgramMap(const Program& program, const MachineConfig& machine)
    : program(program), machine(machine), memory(built_memory(machine, program.buffers.front().bits)) {
  if (program.atoms) throw InfeasibleError("the RTL node runs the far part alone: set step.whole=false");
  for (const Buffer& buffer : program.buffers) {
    if (buffer.bits <= 8 * machine.link.payload_bytes) continue;
    throw InfeasibleError(
        fmt::format("the RTL node sends whole words: raise machine.link.payload_bytes to {} for \"{}\"",
                    ceil_div(buffer.bits, 8), buffer.name));
  }
  find_regions();
  choose_ids();
}

void ProgramMap::find_regions() {
  regions_.assign(program.buffers.size(), plain);
  for (const NodeProgram& node : program.nodes) {
    for (const Task& task : node.tasks()) {
      if (const auto* spread = std::get_if<SpreadOp>(&task.operation)) regions_[spread->output] = sums;
      if (const auto* interpolate = std::get_if<InterpolateOp>(&task.operation)) regions_[interpolate->input] = mirror;
      if (const auto* sum = std::get_if<SumOp>(&task.operation)) regions_[sum->total] = totals;
      for (const auto& [message, ahead, passes_some] :
           std::span(node.code->messages).subspan(task.first_message, task.messages)) {
        if (is_total(message.from)) regions_[message.to] = totals;
      }
    }
  }
  for (const NodeProgram& node : program.nodes) {
    std::array<std::int64_t, 4> words{};
    for (std::size_t buffer = 0; buffer < regions_.size(); ++buffer)
      words[regions_[buffer]] += padded_words(node.boxes[buffer].size, program.buffers[buffer].traversal);
    copy_bits = std::max(copy_bits, ceil_log2(std::max(words[sums], words[mirror])));
  }
}

std::vector<std::int64_t> ProgramMap::addresses_in(NodeId node) const {
  std::array<std::int64_t, 4> next{0, std::int64_t{1} << copy_bits, std::int64_t{2} << copy_bits, 0};
  std::vector<std::int64_t> addresses;
  for (std::size_t buffer = 0; buffer < regions_.size(); ++buffer) {
    const Region region = regions_[buffer];
    addresses.push_back(next[region]);
    next[region] += region == totals
                        ? memory.banks
                        : padded_words(program.nodes[node].boxes[buffer].size, program.buffers[buffer].traversal);
  }
  constexpr std::int64_t kMostTotals = 64;
  if (next[totals] > kMostTotals * memory.banks) throw InfeasibleError("the RTL node holds at most 64 totals");
  addresses.push_back(next[plain]);
  return addresses;
}

void ProgramMap::choose_ids() {
  ids_.resize(program.nodes.size());
  arrivals_.resize(program.nodes.size());
  std::vector<std::uint32_t> first_free(program.nodes.size());
  for (NodeId source = 0; source < std::ssize(program.nodes); ++source) {
    const PlacedMessages messages(program, source);
    for (std::uint32_t index = 0; index < messages.size(); ++index) {
      const Message message = messages[index];
      std::vector<NodeId> reached;
      for_each_destination(program.torus, source, message.route, [&](NodeId node, int) { reached.push_back(node); });
      std::uint32_t id = 0;
      for (const NodeId node : reached) id = std::max(id, first_free[node]);
      const auto has = [this](NodeId node, std::uint32_t own) {
        return own < arrivals_[node].size() && arrivals_[node][own].source >= 0;
      };
      while (std::ranges::any_of(reached, [&](NodeId node) { return has(node, id); })) ++id;
      for (const NodeId node : reached) {
        if (id >= arrivals_[node].size()) arrivals_[node].resize(id + 1);
        arrivals_[node][id] = {source, index};
        while (has(node, first_free[node])) ++first_free[node];
      }
      ids_[source].push_back(id);
    }
  }
}

}  // namespace farsim
