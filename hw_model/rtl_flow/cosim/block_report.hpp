#pragma once

#include <string>
#include <vector>

#include "circuit/coverage.hpp"
#include "circuit/toggles.hpp"
#include "program/time.hpp"

namespace farsim {

struct CyclePair {
  Cycles rtl = 0;
  Cycles model = 0;
};

/// What co-simulation found for one block.
struct BlockReport {
  std::string name;
  std::int64_t vectors = 0;
  std::int64_t recorded_vectors = 0;  ///< Among them.
  std::int64_t random_vectors = 0;    ///< Among them.
  std::int64_t mismatches = 0;
  CyclePair latency;
  CyclePair interval;
  CyclePair cycles;  ///< Summed over the whole tasks that were timed.
  Coverage coverage;
  ToggleCoverage toggles;
  std::vector<std::string> failures;  ///< For people: the first mismatch, and differences in timing.
  std::string waveform;               ///< Its file, after a mismatch.

  bool passed() const { return failures.empty(); }
};

}  // namespace farsim
