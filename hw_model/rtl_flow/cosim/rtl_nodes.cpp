#include "cosim/rtl_nodes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "circuit/verilate.hpp"
#include "core/errors.hpp"
#include "cosim/cosimulate.hpp"
#include "machine/machine.hpp"

namespace farsim {
namespace {

/// Wrong bits are left for the run to find, in its forces.
void require_model_timing(const Block& block, const Config& config, const RtlSources& sources) {
  const BlockReport timing = compare_timing(block, config, sources);
  if (timing.mismatches > 0 || timing.passed()) return;
  throw CheckError(
      fmt::format("the config does not describe the RTL of {0}: {1}. `farsim cosim --block {0}`, with the same "
                  "settings, shows all differences",
                  block.name(), timing.failures.front()));
}

}  // namespace

RtlNodes::RtlNodes(const Config& config, const RtlSources& sources, std::span<const Block* const> blocks) {
  const std::vector<const Block*> hosts = hosts_of(blocks);
  // The table comes before its hosts, whose own depths would take the blame for it.
  for (const Block* block : known_blocks()) {
    if (std::ranges::find_first_of(hosts, block->hosts()) != hosts.end()) require_model_timing(*block, config, sources);
  }
  for (const Block* block : hosts) {
    copies_.push_back({block->name(), {}});
    const auto make_circuit = [&circuits = copies_.back().circuits,
                               library = verilate(sources, block->design(config), false)]() -> Circuit& {
      return circuits.emplace_back(library);
    };
    block->install(config, make_circuit, parts_);
  }
}

RtlNodes::RtlNodes(const Config& config, const RtlSources& sources) {
  whole_.emplace(config,
                 [&circuits = copies_.emplace_back(Copies{"node", {}}).circuits, sources](Design design) -> Circuit& {
                   design.has_coverage = false;
                   return circuits.emplace_back(verilate(sources, design, false), circuits.size() + 1);
                 });
}

void RtlNodes::install_in(Machine& machine, std::span<const NodeId> nodes) {
  if (whole_) return machine.replace_nodes(nodes, *whole_);
  for (const NodeId id : nodes) {
    for (const auto& [kind, make] : parts_.units) machine.node(id).replace_unit(*kind, make());
    if (parts_.receiver) machine.node(id).replace_receiver(parts_.receiver());
    if (parts_.router) machine.network().replace_router(id, parts_.router);
  }
}

std::vector<RtlNodes::Use> RtlNodes::uses() const {
  std::vector<Use> uses;
  for (const Copies& copies : copies_) {
    Use use{copies.block};
    for (const Circuit& circuit : copies.circuits) use.cycles += circuit.working_ticks();
    uses.push_back(use);
  }
  return uses;
}

std::vector<const Block*> hosts_of(std::span<const Block* const> blocks) {
  std::vector<const Block*> hosts = known_blocks();
  std::erase_if(hosts, [&](const Block* host) {
    return std::ranges::none_of(blocks,
                                [&](const Block* block) { return std::ranges::count(block->hosts(), host) > 0; });
  });
  return hosts;
}

}  // namespace farsim
