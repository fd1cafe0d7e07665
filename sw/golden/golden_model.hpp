#pragma once

// The whole far part in fixed point, on one global grid: no nodes and no time.

#include <span>
#include <string>
#include <vector>

#include "golden/plan.hpp"

namespace farsim {

/// One quantity's overflows and unused bits.
struct RangeReport {
  std::string quantity;
  std::int64_t overflows = 0;
  int spare_bits = 0;
  bool of_noise = false;  ///< As PlanArray::holds_only_noise.
};

struct GoldenResult {
  std::vector<Subgrid> arrays;      ///< By ArrayId.
  std::vector<AtomResult> atoms;    ///< Mesh by mesh.
  std::vector<RangeReport> ranges;  ///< In the order of the computation.
  bool counts_noise = false;        ///< Whether the functions below look at the arrays that hold only noise.

  std::int64_t overflows() const;
  int spare_bits() const;
  /// The first quantity that overflowed, or null. Only it says how many bits are missing: later ones use wrapped words.
  const RangeReport* first_overflow() const;
};

/// A value that leaves its format wraps, as in hardware, and is counted. Only a finished sum counts: a partial sum may
/// wrap and come back, in an order that depends on the machine.
GoldenResult run_golden(const Plan& plan, std::span<const Atom> atoms);

/// Runs the grid phase alone, with `input` as kChargeArray.
GoldenResult run_golden(const Plan& plan, Subgrid input);

}  // namespace farsim
