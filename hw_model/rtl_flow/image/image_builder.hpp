#pragma once

#include "image/node_image.hpp"

namespace farsim {

/// The unfinished image, which the encoders of all kinds of task add to.
struct ImageBuilder {
  /// Where the next entry of a table goes.
  std::int64_t size_of(HostTable table) const { return entries[static_cast<std::size_t>(table)]; }
  void append(HostTable table, const Entry& entry) {
    entry.write_to(image.program, table, entries[static_cast<std::size_t>(table)]++);
  }
  /// The sizes of most of the RTL's memories are parameters.
  void need(const std::string& parameter, std::int64_t count) {
    image.sizes[parameter] = std::max<std::int64_t>(image.sizes[parameter], ceil_log2(count));
  }

  const ProgramMap& map;
  const NodeMemory& memory;
  NodeImage image{};
  std::array<std::int64_t, 16> entries{};

  std::map<int, std::vector<std::int64_t>> first_taps{};  ///< By kernel, then by row.
  std::map<int, std::int64_t> first_tiles{};              ///< By kernel, while it has sums that are kept.
  std::int64_t tiles = 0;
  std::map<std::vector<Entry>, std::int64_t> fft_code{};  ///< Where each piece of microcode starts.
  std::array<std::int64_t, 2> atoms{};                    ///< In each unit of the spreading, and of the interpolation.
};

// Each returns a task's descriptors, and adds what they refer to. The task's end is counted off `counter`.
std::vector<Entry> encode(const SpreadOp& operation, int counter, ImageBuilder& builder);
std::vector<Entry> encode(const InterpolateOp& operation, int counter, ImageBuilder& builder);
std::vector<Entry> encode(const ConvolveOp& operation, int counter, ImageBuilder& builder);
std::vector<Entry> encode(const TransformOp& operation, int counter, ImageBuilder& builder);
std::vector<Entry> encode(const SumOp& operation, int counter, ImageBuilder& builder);
std::vector<Entry> encode(const OffsetOp& operation, int counter, ImageBuilder& builder);

void add_weight_tables(ImageBuilder& builder);

}  // namespace farsim
