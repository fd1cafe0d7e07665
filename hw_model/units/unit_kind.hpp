#pragma once

#include "config/declare.hpp"
#include "core/limits.hpp"
#include "units/block_kind.hpp"
#include "units/unit.hpp"

namespace farsim {

/// The work in an operation, which does not depend on the unit's size.
struct Workload {
  std::int64_t multiplies = 0;
  /// The bits read and written. Each operand moves once, since a unit holds what it reuses.
  std::int64_t memory_bits = 0;
};

/// All that is particular to one kind of unit: its keys, operations, arithmetic, cycles, memory traffic and parts. Each
/// node has one unit of each kind. Its name is that of its table under [machine], and of its result fields.
class UnitKind : public BlockKind {
 public:
  using BlockKind::BlockKind;

  /// Declares the unit's keys, whose values are kept in MachineConfig::units.
  virtual void declare_keys(KeyList& keys) const = 0;
  virtual bool runs(const Operation& operation) const = 0;
  /// The model computes with the kernels of sw/fixed, and takes the cycles of the RTL with its operands always ready.
  virtual std::unique_ptr<Unit> make_model(const MachineConfig& machine) const = 0;
  virtual Workload workload(const Operation& operation, const NodeMemory& memory) const = 0;
  /// What a task keeps in the node's memory besides its buffers, in a node that is home to this many atoms.
  virtual std::int64_t reserved_bits(const Operation&, const NodeProgram&, const KernelSet&,
                                     std::int64_t /*atoms*/) const {
    return 0;
  }
};

inline constexpr Range kLanes{1, kMaxLanes};
inline constexpr Range kDepth{1, kMaxDepth};

}  // namespace farsim
