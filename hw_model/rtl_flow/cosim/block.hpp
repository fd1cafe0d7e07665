#pragma once

#include <functional>
#include <map>

#include "circuit/design.hpp"
#include "cosim/recording.hpp"
#include "cosim/testbench.hpp"
#include "cost/blocks.hpp"
#include "network/network.hpp"
#include "node/receiver.hpp"

namespace farsim {

/// A mistake that co-simulation must catch: `from`, which stands once in the file, becomes `to`.
struct Fault {
  std::string name;
  std::string file;
  std::string from;
  std::string to;
  std::vector<std::string> settings = {};  ///< On top of few_lanes(), for a part that only these build.
};

/// A new circuit, which lives as long as the machine does.
using CircuitMaker = std::function<Circuit&()>;

/// What stands in for the models in a node that runs RTL. A part that is left empty stays a model.
struct RtlParts {
  std::map<const UnitKind*, std::function<std::unique_ptr<Unit>()>> units;
  std::function<std::unique_ptr<Receiver>()> receiver;
  RouterFactory router;
};

/// All that farsim knows of one RTL block. It has no state; each call that takes a Testbench is one trial.
class Block {
 public:
  virtual ~Block() = default;

  virtual const BlockKind& kind() const = 0;
  /// As --block and --rtl take it.
  std::string name() const { return kind().name; }
  /// Its parameters come from its kind's shape(), so that timing, area and RTL describe one unit. A block overrides
  /// this to throw InfeasibleError, with the key, for a config that the RTL cannot take.
  virtual Design design(const Config& config) const { return {kind().top_module, kind().shape(config).parameters}; }
  /// `key=value` settings for few lanes, which build fast and still use every part of the block, whatever the machine
  /// that they are applied to.
  virtual std::vector<std::string> few_lanes() const = 0;

  virtual void check_corners(Testbench& bench) const = 0;
  /// Some hundreds or thousands of vectors. It is called until there are enough.
  virtual void check_random(Testbench& bench) const = 0;
  virtual void check_recorded(Testbench& bench, const Recording& recording) const = 0;
  /// The one trial without stalls: it expects latency, interval and cycles.
  virtual void check_timing(Testbench& bench) const = 0;

  /// The config outlives the parts.
  virtual void install(const Config& config, const CircuitMaker& make_circuit, RtlParts& parts) const = 0;
  /// The blocks that put it into a node: itself, unless it is a part of others.
  virtual std::vector<const Block*> hosts() const { return {this}; }
  virtual std::vector<Fault> faults() const = 0;
};

/// In the order of the data's way through a node.
std::vector<const Block*> all_blocks();
/// Those, and the pair pipeline. Only a whole step has that, so it is taken only by name.
std::vector<const Block*> known_blocks();

/// Names, or `all`, which leaves out `by_name_only`. Throws InputError with the valid names.
std::vector<const Block*> blocks_named(const std::vector<std::string>& names, const Block* by_name_only = nullptr);

}  // namespace farsim
