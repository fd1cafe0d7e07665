#pragma once

#include "circuit/circuit.hpp"
#include "circuit/design.hpp"
#include "circuit/rtl_sources.hpp"

namespace farsim {

/// A design with mutations by Yosys's `mutate`. Each spoils one bit at one cell of the flattened netlist.
///
/// - One build holds them all, and an input chooses among them. Mutants count from 1; number 0 is the sound design.
/// - The netlist has no assertions, so a mutant shows at its ports or not at all.
class Mutants {
 public:
  /// From the cache, or built now. A tiny design may give fewer. Throws InputError if a tool is missing or fails.
  Mutants(const RtlSources& sources, const Design& design, int count, std::uint64_t seed);

  int count() const { return static_cast<int>(commands_.size()); }
  /// For people: what it does to which signal, and the lines of the source.
  std::string describe(int mutant) const;
  Circuit circuit(int mutant, std::uint64_t seed) const;

  /// True if Yosys proves that, in any state and for any inputs, the mutant gives the sound design's outputs and next
  /// state. False says nothing: the two may differ only in states that are never reached.
  bool proves_equivalent(int mutant) const;

 private:
  std::filesystem::path folder_;
  std::filesystem::path library_;
  std::vector<std::string> commands_;
};

}  // namespace farsim
