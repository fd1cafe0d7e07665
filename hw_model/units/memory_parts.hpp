// What the modules of rtl/memory are made of. The main memory has them, and so have the units' feeders.
#pragma once

#include "units/block_kind.hpp"

namespace farsim::parts {

inline constexpr double kAccessBits = 167;

Inventory fifo_of_two(double bits);
Inventory fifo_in_ram(double bits, double depth);

// These take the sizes that they lack from a node's shape.
Inventory memory_port(const BlockShape& node, double clients, double lanes, double cargo_bits);
Inventory bank_scheduler(const BlockShape& node, double lanes, double address_bits, double word_bits, double tag_bits);
Inventory bank_gatherer(const BlockShape& node, double lanes);
Inventory summing_bank(double word_bits, double index_bits);
Inventory adder_tree(double terms, double bits);
Inventory fetcher(double data_bits, double tag_bits);
Inventory operand_memory(const BlockShape& node, double lanes, double tag_bits);
/// What works when one word is read from it, or written to it.
Inventory operand_word(const BlockShape& node);

}  // namespace farsim::parts
