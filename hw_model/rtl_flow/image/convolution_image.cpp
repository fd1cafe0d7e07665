#include "image/image_builder.hpp"
#include "units/convolution/convolution.hpp"
#include "units/convolution/sweeps.hpp"

namespace farsim {
namespace {

/// Where each row's taps start. Tap 0 is a zero, for tiles without taps.
const std::vector<std::int64_t>& taps_of(int kernel, ImageBuilder& builder) {
  const auto add = [&](Word tap) { builder.append(HostTable::taps, Entry().wrapped(tap, 64)); };
  if (builder.first_taps.empty()) add(0);
  const auto [entry, is_new] = builder.first_taps.try_emplace(kernel);
  for (std::size_t row = 0; is_new && row < builder.memory.kernels->convolutions[kernel].rows.size(); ++row) {
    entry->second.push_back(builder.size_of(HostTable::taps));
    for (const Word tap : builder.memory.kernels->convolutions[kernel].rows[row].taps) add(tap);
  }
  builder.need("DescriptorBits", builder.size_of(HostTable::taps));
  return entry->second;
}

}  // namespace

std::vector<Entry> encode(const ConvolveOp& operation, int counter, ImageBuilder& builder) {
  const TileShape shape(builder.map.machine.units.of<ConvolutionConfig>().multipliers, builder.map.memory.banks);
  const ConvolutionTiles tiles(builder.map.program, *builder.memory.program, operation, shape);
  const ConvolutionKernel& kernel = tiles.kernel;
  const int axis = kernel.axis;
  const std::vector<std::int64_t>& first_taps = taps_of(operation.kernel, builder);
  const int planes = std::max(1, tiles.input.size[axis]);
  const std::int64_t stride = padded_strides(tiles.input.size, tiles.input_traversal)[axis];
  const std::int64_t output_stride = padded_strides(tiles.output.size, tiles.output_traversal)[axis];
  const auto offset_of = [&](int plane) {
    return wrap_index(plane - tiles.input.origin[axis], tiles.input_period[axis]) % planes * stride;
  };

  const auto [kept, is_first] = builder.first_tiles.try_emplace(operation.kernel, builder.tiles);
  std::int64_t tile = kept->second;
  if (operation.last) builder.first_tiles.erase(kept);

  std::vector<Entry> descriptors;
  for (const std::vector<Int3>& lines : tiles.line_groups) {
    for (const PositionGroup& positions : tiles.position_groups) {
      const std::int64_t first_output = (positions.first - tiles.output.origin[axis]) * output_stride;
      const Entry outputs = access_to(builder.image.addresses[operation.output] + first_output, tiles.outputs(lines));
      std::int64_t slots = 0;
      for (const Sweep& sweep : positions.sweeps) slots += std::max(1, sweep.taps);
      for (const Sweep& sweep : positions.sweeps) {
        const bool has_taps = sweep.taps > 0;
        Entry& entry = descriptors.emplace_back(
            access_to(builder.image.addresses[operation.input],
                      has_taps ? tiles.inputs(lines, sweep.row) : std::vector<std::int64_t>{}));
        entry.add(offset_of(sweep.upper_plane), 24).add(offset_of(sweep.lower_plane), 24);
        entry.add(kernel.down % planes * stride, 24).add(planes * stride, 24).add(positions.turns_of(sweep) - 1, 19);
        entry.add(has_taps ? first_taps[sweep.row] + sweep.first_tap : 0, 20, "taps");
        entry.add(std::int64_t{kernel.up} * kernel.down, 8, "points in a coarse grid's spacing");
        entry.flag(sweep.uses_upper).flag(sweep.uses_lower).flag(sweep.first_tap == 0);
        entry.append(outputs)
            .wrapped(kernel.up * output_stride, 24)
            .add(positions.count - 1, 12, "positions in a tile");
        entry.add(slots, 15, "taps for an output").add(0, 2);
        entry.flag(&sweep == &positions.sweeps.front()).flag(&sweep == &positions.sweeps.back());
        entry.flag(!is_first).flag(operation.last).add(kernel.shift, 7);
        entry.add(is_first && operation.last ? 0 : tile, 16, "tiles of outputs").add(counter, 16);
      }
      ++tile;
    }
  }
  if (!operation.last) builder.tiles = std::max(builder.tiles, tile);
  builder.need("DescriptorBits", builder.tiles);
  return descriptors;
}

}  // namespace farsim
