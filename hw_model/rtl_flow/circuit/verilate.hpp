#pragma once

#include "circuit/design.hpp"
#include "circuit/rtl_sources.hpp"

namespace farsim {

/// The shared object of a design, with assertions and line coverage: from the cache, or built now.
/// Throws InputError with the tool's messages if the RTL does not compile.
std::filesystem::path verilate(const RtlSources& sources, const Design& design, bool with_waveform);

}  // namespace farsim
