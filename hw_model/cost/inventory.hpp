#pragma once

#include "cost/block_shape.hpp"

namespace farsim {

/// One bit of each kind of logic. A gate that only masks a bit counts as half a multiplexer.
enum class Element { partial_product, adder, flip_flop, multiplexer, comparator };
inline constexpr std::size_t kElements = 5;

/// What a block is made of, as read from its RTL. The counts know no library: prices.hpp turns them into gates.
struct Inventory {
  std::array<double, kElements> elements{};
  double memory_bits = 0;  ///< In rtl/common/ram.sv.
};

Inventory inventory_of(const BlockShape& shape);

}  // namespace farsim
