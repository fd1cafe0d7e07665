#pragma once

// The check of the units' energies against their netlists.

#include "circuit/rtl_sources.hpp"
#include "cosim/block.hpp"
#include "synthesis/cell_library.hpp"

namespace farsim {

/// What one unit did on the first tasks of each run in traces/.
struct Switching {
  std::string block;
  int tasks = 0;
  Cycles cycles = 0;
  double gates = 0;        ///< That worked, by the model's events.
  double femtofarads = 0;  ///< That changed their level, in its netlist.
};

/// Its netlist follows the inputs of its RTL. Empty for a block that is no unit, or that the runs do not use. Throws
/// CheckError if their outputs differ, and InputError if a tool fails.
std::optional<Switching> count_switching(const Block& block, const Config& config, const RtlSources& sources,
                                         const CellLibrary& library);

}  // namespace farsim
