#pragma once

#include "circuit/design.hpp"
#include "circuit/rtl_sources.hpp"

namespace farsim {

/// One folder of an export's tests/. Its `files` have a testbench.sv, which includes parameters.svh.
struct ExportedTest {
  std::string name;
  Design design;
  std::vector<NamedText> files;
  std::vector<std::string> shared_modules;  ///< The fixed files that it needs in tb/.
  std::int64_t cycles = 0;
  std::int64_t checked_bits = 0;
};

}  // namespace farsim
