#pragma once

#include "cosim/block.hpp"
#include "export/exported_test.hpp"

namespace farsim {

struct VectorOptions {
  std::uint64_t seed = 1;
  std::int64_t cycles = 3000;  ///< In which an output is checked.
};

/// Runs the block's timing trial and some random ones, as `cosim` does, and makes a testbench that replays the start of
/// each. Throws CheckError if the RTL and the golden kernel disagree, so a wrong output never becomes an expected one.
ExportedTest block_test(const Block& block, const Config& config, const RtlSources& sources,
                        const VectorOptions& options);

}  // namespace farsim
