#pragma once

// The near part in integers, on the whole system: no nodes, and no import.

#include "config/precision_config.hpp"
#include "fixed/pair.hpp"
#include "reference/energy_and_forces.hpp"
#include "reference/splitting.hpp"

namespace farsim {

/// Like a Plan, it depends on the splitting, the cell, the charges and the widths, and never on positions.
struct NearPlan {
  std::shared_ptr<const PairKernel> kernel;
  // The physical value of each quantity's least significant bit.
  double length_lsb = 0;
  double charge_lsb = 0;
  double force_lsb = 0;
  double energy_lsb = 0;
};

/// The cell must be rectangular.
NearPlan make_near_plan(const Splitting& splitting, const System& system, const PrecisionConfig& precision);

/// Throws InfeasibleError for an excluded pair beyond the cutoff, which no pipeline would meet.
std::shared_ptr<const NearFrame> quantize_frame(const NearPlan& plan, const System& system);

struct GoldenNearPart {
  std::vector<Record> forces;
  std::int64_t pairs = 0;
  std::int64_t overflows = 0;
  std::int32_t first_overflow = 0;  ///< An atom whose force or energy does not fit its word.
};

GoldenNearPart run_golden(const NearPlan& plan, const NearFrame& frame);

/// The near pairs, less the far kernel of the excluded ones.
EnergyAndForces to_physical(const NearPlan& plan, std::span<const Record> forces);

}  // namespace farsim
