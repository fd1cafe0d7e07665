#pragma once

// How good the trials are, by faults that a tool made up: what `farsim cosim --mutants` does.

#include "verify/regression.hpp"

namespace farsim {

enum class MutantVerdict : std::uint8_t {
  caught,      ///< A trial fails.
  equivalent,  ///< None can: Yosys proves it.
  open         ///< Neither.
};

struct MutantReport {
  std::string block;
  int number = 0;
  std::string mutation;
  MutantVerdict verdict = MutantVerdict::open;
  std::string finding;  ///< The first, if it is caught.
};

/// Runs the trials on `count` mutants of each block, with few lanes. The regression's seed chooses them.
/// Throws CheckError if a block's netlist fails without a mutation, since it would then seem to catch them all.
std::vector<MutantReport> try_mutants(const Regression& regression, int count);

}  // namespace farsim
