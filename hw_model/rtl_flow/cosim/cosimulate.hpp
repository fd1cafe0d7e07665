#pragma once

#include "circuit/rtl_sources.hpp"
#include "core/progress.hpp"
#include "cosim/block.hpp"

namespace farsim {

struct CosimOptions {
  std::uint64_t seed = 1;
  std::int64_t vectors = 100'000;  ///< Random ones, at least. Directed and recorded ones come on top.
  std::span<const Recording> recordings;
  std::filesystem::path waveform_folder;  ///< For the trial of a mismatch; none is written if this is empty.
  Progress progress;
};

/// Builds the block if need be, and runs its trials until one has a mismatch.
BlockReport cosimulate(const Block& block, const Config& config, const RtlSources& sources,
                       const CosimOptions& options);

/// The same trials on a circuit that the caller has built for this config, with no waveform and no coverage.
BlockReport run_trials(const Block& block, const Config& config, Circuit& circuit, const CosimOptions& options);

/// The timing trial alone.
BlockReport compare_timing(const Block& block, const Config& config, const RtlSources& sources);

}  // namespace farsim
