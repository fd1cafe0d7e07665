#pragma once

// How words lie in a node's banks, and what an access to them takes: the model of rtl/memory.

#include <span>

#include "config/machine_config.hpp"
#include "fixed/subgrid.hpp"
#include "program/program.hpp"
#include "program/time.hpp"

namespace farsim {

/// A node's memory as it is built. A bank reads one word a cycle, and writes one.
struct MemoryShape {
  MemoryShape() = default;
  /// machine.memory_bytes_per_cycle buys banks: first those of one copy, and then further copies.
  MemoryShape(const MachineConfig& machine, int word_bits);

  int word_bits = 32;
  int banks = 1;   ///< In the main memory, and in each copy.
  int copies = 1;  ///< The most that the spreading engines have, and the interpolation engines.
  /// The cycles that every read spends in the tree that adds up the spreading engines' copies.
  Cycles sum_cycles = 0;

  /// From an access's first turn at the port to its data at the client.
  Cycles read_cycles() const { return kReadCycles + sum_cycles; }
  /// The same without that tree.
  static constexpr Cycles kReadCycles = 8;
  /// From an access's first turn at the port to the filling of its counter.
  static constexpr Cycles kWriteCycles = 7;
};

/// The cycles of rtl/common/adder_tree.sv.
inline Cycles tree_cycles(int terms) { return (ceil_log2(terms) + 1) / 2; }

/// A box lies x fastest, and is padded so that the words which its units take together are in different banks.
Strides padded_strides(const Int3& size, const Traversal& traversal = {});
inline std::int64_t padded_words(const Int3& size, const Traversal& traversal = {}) {
  return padded_strides(size, traversal)[2] * size[2];
}

/// The address of a point in a box that starts at address 0. The point may lie any number of periods away.
std::int64_t address_in(const Box& box, const Int3& period, const Int3& point, const Traversal& traversal = {});

using Addresses = std::span<const std::int64_t>;

/// The cycles that these words take as one access: one for each that the fullest bank has, and at least one.
Cycles turns_of(Addresses addresses, int banks);

/// How many of these words, from the first on, one access can name. The steps between them may have three sizes.
std::size_t words_in_one_access(Addresses addresses);

/// The cycles that a message of this size takes at the port of a box with these strides.
Cycles message_turns(const Int3& part, const Strides& strides, int words_per_packet, int banks);

}  // namespace farsim
