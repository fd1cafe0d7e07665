#pragma once

#include <string>

#include "golden/golden_model.hpp"
#include "runtime/placement.hpp"
#include "runtime/schedule.hpp"

namespace farsim {

struct BitCheck {
  std::int64_t words = 0;
  std::int64_t mismatches = 0;
  std::string first_mismatch;  ///< Its stage, node and index, and both values.
};

/// Compares every word of every checked buffer that a run with data left in the nodes.
BitCheck check_buffers(const Schedule& schedule, const Device& device, const GoldenResult& golden);

/// Compares the atoms' forces and energies, and adds the outcome to `check`.
void check_results(const Placement& placement, const Torus& torus, std::span<const AtomResult> machine,
                   std::span<const AtomResult> golden, BitCheck& check);

/// Compares one atom's record in a node, and adds the outcome to `check`.
void check_record(const char* stage, const Torus& torus, NodeId node, std::int32_t atom, const Record& machine,
                  const Record& golden, BitCheck& check);

}  // namespace farsim
