#pragma once

#include "evaluation/result.hpp"
#include "evaluation/session.hpp"

namespace farsim {

struct Fft3dResult {
  Config config;  ///< With the grid and the layout that were used.
  RunRecord record;
  /// These are empty in a timing-only run.
  std::optional<std::int64_t> mismatches;
  std::optional<std::int64_t> overflows;
  std::optional<double> error;  ///< The RMS difference from FFTW's result, over its RMS.
  Verdict verdict;
};

/// One forward transform of a seeded complex grid of size method.grid (32x32x32 unless set), from blocks to z lines.
Fft3dResult run_fft3d(const Config& config, std::uint64_t seed, const MachineOptions& options = {});

}  // namespace farsim
