#pragma once

// The two ends of a valid/ready channel, as seen from outside a circuit. `index` chooses one of an array of them.

#include <string>
#include <utility>

#include "circuit/circuit.hpp"
#include "cosim/stalls.hpp"

namespace farsim {

/// Drives <name>_valid_i, and watches <name>_ready_o.
class InputChannel {
 public:
  InputChannel(Circuit& circuit, const std::string& name, int index = 0)
      : circuit_(&circuit),
        valid_(circuit.port(name + "_valid_i").item(index, 1)),
        ready_(circuit.port(name + "_ready_o").item(index, 1)) {}

  /// Before settle(). True if a new item is offered, whose data must then be set. An offer stays until it is taken.
  bool offer(bool has_item, Stalls& stalls) {
    if (offered_) return false;
    offered_ = has_item && !stalls.now(burst_);
    valid_.set(offered_ ? 1 : 0);
    return offered_;
  }

  /// Once after each settle().
  bool taken() {
    if (!offered_ || !ready_.is_set()) return false;
    offered_ = false;
    circuit_->made_progress();
    return true;
  }

 private:
  Circuit* circuit_;
  Port valid_;
  Port ready_;
  Stalls::Burst burst_;
  bool offered_ = false;
};

/// Drives <name>_ready_i, and watches <name>_valid_o.
class OutputChannel {
 public:
  OutputChannel(Circuit& circuit, const std::string& name, int index = 0)
      : circuit_(&circuit),
        valid_(circuit.port(name + "_valid_o").item(index, 1)),
        ready_(circuit.port(name + "_ready_i").item(index, 1)) {}

  /// Before settle(). For some items, ready waits for valid, so a producer that waits for ready hangs.
  void listen(Stalls& stalls) {
    if (std::exchange(item_is_new_, false)) awaits_valid_ = stalls.waits_for_valid();
    ready_.set(stalls.now(burst_) || awaits_valid_ ? 0 : 1);
  }

  /// Once after each settle(). True if an item passes in this cycle.
  bool passes() {
    if (!valid_.is_set()) return false;
    awaits_valid_ = false;
    if (!ready_.is_set()) return false;
    item_is_new_ = true;
    circuit_->made_progress();
    return true;
  }

 private:
  Circuit* circuit_;
  Port valid_;
  Port ready_;
  Stalls::Burst burst_;
  bool item_is_new_ = true;
  bool awaits_valid_ = false;
};

}  // namespace farsim
