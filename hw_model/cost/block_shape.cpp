#include "cost/block_shape.hpp"

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"

namespace farsim {
namespace {

/// The default depths are the RTL's, which co-simulation checks.
const MachineConfig& as_in_rtl() {
  static const MachineConfig machine = [] {
    MachineConfig rtl;
    rtl.table.depth = 2;
    rtl.spread.depth = 8;
    rtl.interpolate.depth = 18;
    rtl.convolution.depth = 5;
    rtl.fft.depth = rtl.adder.depth = 4;
    return rtl;
  }();
  return machine;
}

template <class Unit>
int extra_stages(const MachineConfig& machine, Unit MachineConfig::*unit) {
  return std::max(0, (machine.*unit).depth - (as_in_rtl().*unit).depth);
}

BlockShape table_shape(BlockKind kind, const Config& config) {
  const PrecisionConfig& precision = config.precision;
  return {kind,
          {{"PositionBits", precision.position_bits},
           {"SegmentBits", precision.segment_bits()},
           {"Degree", precision.table_degree},
           {"GuardBits", precision.table_guard_bits},
           {"WeightBits", precision.weight_bits}},
          extra_stages(config.machine, &MachineConfig::table)};
}

BlockShape stencil_shape(BlockKind kind, const Config& config, PipelineConfig MachineConfig::*unit) {
  BlockShape shape = table_shape(kind, config);
  shape.parameters.insert({{"ChargeBits", config.precision.charge_bits},
                           {"GridBits", config.precision.grid_bits},
                           {"RowPoints", (config.machine.*unit).engine_lanes()},
                           {"Engines", (config.machine.*unit).engines()}});
  if (kind == BlockKind::interpolate) shape.parameters["ForceBits"] = config.precision.force_bits;
  shape.extra_stages += extra_stages(config.machine, unit);
  return shape;
}

BlockShape fft_shape(const Config& config) {
  const FftConfig& unit = config.machine.fft;
  BlockShape shape{BlockKind::fft,
                   {{"Multipliers", unit.multipliers},
                    {"GridBits", config.precision.grid_bits},
                    {"KernelBits", config.precision.kernel_bits},
                    {"TwiddleBits", config.precision.twiddle_bits}},
                   extra_stages(config.machine, &MachineConfig::fft)};
  for (const int radix : {2, 3, 5})
    shape.parameters["Radix" + std::to_string(radix)] = std::ranges::count(unit.radices, radix) > 0 ? 1 : 0;
  return shape;
}

/// A lane holds a packet's words or a total of 64 bits, and the lanes take packets as often as machine.packet_ns
/// allows.
BlockShape receiver_shape(const Config& config) {
  constexpr int kMostWords = 8;
  constexpr int kMostLanes = 8;
  const MachineConfig& machine = config.machine;
  const int bits = config.precision.grid_bits;
  const int in_packet = machine.link.words_in_packet(bits);
  const int words = std::min(kMostWords, std::max(in_packet, ceil_div(64, bits)));
  const double packet_ns = ceil_div(in_packet, words) / machine.clock_ghz;
  const int lanes = packet_ns >= kMostLanes * machine.packet_ns
                        ? kMostLanes
                        : static_cast<int>(std::ceil(packet_ns / machine.packet_ns));
  return {BlockKind::receiver, {{"Lanes", lanes}, {"Words", words}, {"WordBits", bits}}};
}

/// A packet is one word of the router, or several if it is very long. The word holds at least the route.
BlockShape router_shape(const LinkConfig& link) {
  constexpr int kRouteBits = 32;
  constexpr int kWidestWord = 1024;
  const int packet_bytes = link.largest_packet_bytes();
  const int words = ceil_div(8 * packet_bytes, kWidestWord);
  return {BlockKind::router,
          {{"PacketBits", std::max(kRouteBits, ceil_div(8 * packet_bytes, words))},
           {"Slots", link.buffer_slots() * words}}};
}

}  // namespace

BlockKind block_kind_named(std::string_view name) {
  const auto* const found = std::ranges::find(kBlockKindNames, name);
  if (found == kBlockKindNames.end()) throw InputError("there is no block \"" + std::string(name) + '"');
  return static_cast<BlockKind>(found - kBlockKindNames.begin());
}

BlockKind block_of(UnitKind unit) { return block_kind_named(kUnitNames[static_cast<std::size_t>(unit)]); }

BlockShape shape_of(BlockKind kind, const Config& config) {
  const MachineConfig& machine = config.machine;
  const PrecisionConfig& precision = config.precision;
  switch (kind) {
    case BlockKind::table:
      return table_shape(kind, config);
    case BlockKind::spread:
      return stencil_shape(kind, config, &MachineConfig::spread);
    case BlockKind::interpolate:
      return stencil_shape(kind, config, &MachineConfig::interpolate);
    case BlockKind::convolution:
      return {kind,
              {{"Multipliers", machine.convolution.multipliers},
               {"GridBits", precision.grid_bits},
               {"KernelBits", precision.kernel_bits},
               {"SlotBits", kConvolutionSlotBits}},
              extra_stages(machine, &MachineConfig::convolution)};
    case BlockKind::fft:
      return fft_shape(config);
    case BlockKind::receiver:
      return receiver_shape(config);
    case BlockKind::router:
      return router_shape(machine.link);
    case BlockKind::adder:
      break;
  }
  return {kind,
          {{"Lanes", machine.adder.lanes}, {"GridBits", precision.grid_bits}, {"KernelBits", precision.kernel_bits}},
          extra_stages(machine, &MachineConfig::adder)};
}

}  // namespace farsim
