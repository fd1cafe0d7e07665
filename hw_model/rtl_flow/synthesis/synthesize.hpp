#pragma once

#include <optional>

#include "circuit/design.hpp"
#include "circuit/rtl_sources.hpp"
#include "synthesis/cell_library.hpp"

namespace farsim {

struct Synthesis {
  std::int64_t logic_gates = 0;  ///< The cells' area over that of a two-input NAND.
  std::int64_t memory_bits = 0;  ///< In rtl/common/ram.sv, which is left as a macro.
  std::int64_t latches = 0;
  std::optional<double> period_ns;  ///< The shortest. A design with a latch is not timed.
  std::filesystem::path reports;    ///< A folder with the scripts, the cell counts and the longest path.
};

/// By Yosys and OpenSTA, with the scripts in flow/, or from the cache. The design's clock is clk_i.
/// Throws InputError if a tool is missing, fails, or reports what cannot be read.
Synthesis synthesize(const RtlSources& sources, const Design& design, const CellLibrary& library);

/// The same design in one module of the library's cells and of rams, as Yosys's JSON. Throws InputError.
std::string mapped_netlist(const RtlSources& sources, const Design& design, const CellLibrary& library);

/// The delay of the library's smallest inverter with four of its kind as the load, by OpenSTA. Throws InputError.
double fo4_ns(const CellLibrary& library);

/// The versions of the two tools.
std::string synthesis_tools();
/// On one line.
std::string abc_script();

}  // namespace farsim
