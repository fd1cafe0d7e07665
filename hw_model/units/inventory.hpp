#pragma once

#include <array>

namespace farsim {

/// One bit of each kind of logic. A gate that only masks a bit counts as half a multiplexer.
enum class Element { partial_product, adder, flip_flop, multiplexer, comparator };
inline constexpr std::size_t kElements = 5;

/// What a block is made of, as read from its RTL. The counts know no library: cost/prices.hpp turns them into gates.
struct Inventory {
  std::array<double, kElements> elements{};
  double memory_bits = 0;     ///< The bits held in instances of rtl/common/ram.sv.
  double memory_columns = 0;  ///< The sum of those instances' widths.
};

Inventory operator+(Inventory a, const Inventory& b);
Inventory operator*(double copies, Inventory each);

/// The parts that blocks are made of, by their widths in bits. Control logic is counted roughly.
namespace parts {

inline constexpr int kShiftBits = 7;

Inventory adder(double bits);
/// A row of full adders, which takes one more term into a sum.
Inventory carry_save(double bits);
Inventory incrementer(double bits);
Inventory flip_flops(double bits);
Inventory mux(double bits);
Inventory mask(double bits);
Inventory comparator(double bits);
/// A register with an enable.
Inventory enabled_register(double bits);
Inventory ram(double width, double depth);
// As the modules of rtl/common.
Inventory multiply_add(double a, double b, double cuts);
Inventory multiplier(double a, double b, double stages = 1);
Inventory rounded_product(double a, double b);
/// round_shift without its options, and what each of those adds.
Inventory rounding_shifter(double in, double out);
Inventory ties_to_even(double in);
Inventory overflow_flag(double in, double out);
Inventory beat_counter(double step_bits);

}  // namespace parts

}  // namespace farsim
