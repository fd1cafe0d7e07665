#pragma once

#include "config/declare.hpp"
#include "core/limits.hpp"
#include "units/block_kind.hpp"
#include "units/feeder.hpp"

namespace farsim {

/// Something that a unit does, and that takes energy. Each gate of `parts` works once in it, and each ram() is read or
/// written once.
struct EventKind {
  std::string name;
  Inventory parts;
};

/// How a block's period depends on its pipeline stages.
struct Staging {
  std::string block;  ///< Its depth is the key machine.BLOCK.depth.
  int depth = 1;
  int least_depth = 1;      ///< That its RTL can be built with.
  std::vector<double> fo4;  ///< Its period at that depth, and at each further one. The last holds for all deeper ones.
};

/// All that is particular to one kind of unit: its keys, operations, arithmetic, cycles, memory traffic and parts. Its
/// name is that of its table under [machine], and of its result fields.
class UnitKind : public BlockKind {
 public:
  UnitKind(const std::string& name, std::string top_module, const std::string& lanes_key)
      : BlockKind(name, std::move(top_module)), lanes_key("machine." + name + "." + lanes_key) {}

  const std::string lanes_key;  ///< The key that sizes it.

  /// Declares the unit's keys, whose values are kept in MachineConfig::units.
  virtual void declare_keys(KeyList& keys) const = 0;
  virtual bool runs(const Operation& operation) const = 0;
  /// The model computes with the kernels of sw/fixed, and takes the cycles of the RTL with its operands always ready.
  virtual std::unique_ptr<Unit> make_model(const MachineConfig& machine) const = 0;
  /// What its tasks take in a node, where operands come from memory.
  virtual std::unique_ptr<Feeder> make_feeder(const MachineConfig& machine, const MemoryShape& memory) const = 0;
  /// The lanes that a node has, and what lets a run use more of them.
  virtual std::int64_t lanes(const MachineConfig& machine) const = 0;
  virtual std::string advice_on_lanes() const = 0;
  /// Those of shape(), and its feeder's. They include `Depth`.
  virtual std::map<std::string, std::int64_t> parameters_in_node(const Config& config, const MemoryShape&) const {
    return shape(config).parameters;
  }
  /// Whether rtl/node has it. The units of a whole step are not there.
  virtual bool is_in_rtl_node() const { return true; }
  /// Whether, in a whole step, its hardware also runs the other unit's tasks.
  virtual bool takes_over(const UnitKind& /*other*/, const MachineConfig&) const { return false; }
  /// With its feeder. `node` has those parameters, and the node's own.
  virtual Inventory inventory_in_node(const BlockShape& node) const = 0;
  /// What a task keeps in the node's memory besides its buffers, in a node that is home to this many atoms.
  virtual std::int64_t reserved_bits(const Operation&, const NodeProgram&, const KernelSet&,
                                     std::int64_t /*atoms*/) const {
    return 0;
  }

  /// What its feeder counts in TaskCost::events, in that order. It takes the shape that inventory_in_node() does. The
  /// main memory's accesses and the clock are counted elsewhere.
  virtual std::vector<EventKind> events(const BlockShape& node) const = 0;
  /// Its own, and that of any block within it which has a depth.
  virtual std::vector<Staging> stagings(const MachineConfig& machine) const = 0;

  // `farsim design` searches every integer key of the unit that is not Parameter::is_technology. These guide it.

  /// The lanes that work only together. It tries only multiples of this for lanes_key.
  virtual int lanes_in_group(const MachineConfig&) const { return 1; }
  /// The copies of the grid that keep all lanes at work.
  virtual std::int64_t wanted_copies(const MachineConfig&) const { return 0; }
};

inline constexpr Range kLanes{1, kMaxLanes};
inline constexpr Range kDepth{1, kMaxDepth};

}  // namespace farsim
