#include "cosim/whole_nodes.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"
#include "cost/node_parts.hpp"
#include "units/interpolate/interpolate.hpp"
#include "units/spread/spread.hpp"

namespace farsim {
namespace {

void require_at_most(const Design& design, const std::string& parameter, std::int64_t most, const char* key) {
  const auto found = design.parameters.find(parameter);
  if (found == design.parameters.end() || found->second <= most) return;
  throw InfeasibleError(
      fmt::format("the RTL node is built with {} up to {}, and not {}: lower {}", parameter, most, found->second, key));
}

}  // namespace

Design node_design(const Config& config, const Program& program, std::span<const NodeImage> images) {
  std::vector<const UnitKind*> units = units_used_by(program);
  for (const UnitKind* always : {&spread_unit(), &interpolate_unit()}) {
    if (std::ranges::count(units, always) == 0) units.push_back(always);
  }
  Design design{node_block_kind().top_module, node_shape(config, units).parameters};
  design.parameters.erase("CopyBits");  // The images' addresses depend on it.
  for (const NodeImage& image : images) {
    for (const auto& [name, bits] : image.sizes) design.parameters[name] = std::max(design.parameters[name], bits);
  }
  design.parameters["AddressBits"] = std::max(design.parameters["AddressBits"], design.parameters["CopyBits"] + 2);

  require_at_most(design, "PayloadBits", 4096, "machine.link.payload_bytes");
  require_at_most(design, "Slots", 1 << 16, "machine.link.buffer_bytes");
  require_at_most(design, "ConvolutionMultipliers", 4096, "machine.convolution.multipliers");
  require_at_most(design, "FftMultipliers", 4096, "machine.fft.multipliers");
  require_at_most(design, "SpreadEngines", 1024, "machine.spread.pipelines");
  require_at_most(design, "InterpolateEngines", 1024, "machine.interpolate.pipelines");
  return design;
}

void WholeNodes::begin_run(Machine& machine, std::span<const NodeId> nodes) {
  const NodeState& any = machine.node(nodes.front()).state();
  map_.emplace(*any.memory.whole, any.commons.machine);
  std::vector<NodeImage> images;
  for (const NodeId id : nodes) images.push_back(make_image(*map_, id, machine.node(id).state().memory));
  const Design design = node_design(config_, map_->program, images);

  nodes_.clear();
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    machine.network().replace_router(nodes[i], [&](RouterPorts& ports) {
      auto node = std::make_unique<RtlNode>(ports, source_(design), *map_, std::move(images[i]),
                                            machine.node(nodes[i]).state());
      nodes_.push_back(node.get());
      return node;
    });
  }
}

void WholeNodes::end_run() {
  overflowed_ = 0;
  for (RtlNode* node : nodes_) overflowed_ += node->finish() ? 1 : 0;
}

}  // namespace farsim
