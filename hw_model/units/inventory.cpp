#include "units/inventory.hpp"

#include <algorithm>
#include <cmath>

namespace farsim {

Inventory operator+(Inventory a, const Inventory& b) {
  for (std::size_t i = 0; i < kElements; ++i) a.elements[i] += b.elements[i];
  a.memory_bits += b.memory_bits;
  return a;
}

Inventory operator*(double copies, Inventory each) {
  for (double& count : each.elements) count *= copies;
  each.memory_bits *= copies;
  return each;
}

namespace parts {
namespace {

Inventory only(Element element, double bits) {
  Inventory inventory;
  inventory.elements[static_cast<std::size_t>(element)] = bits;
  return inventory;
}

}  // namespace

Inventory adder(double bits) { return only(Element::adder, bits); }
Inventory incrementer(double bits) { return adder(bits / 2); }
Inventory flip_flops(double bits) { return only(Element::flip_flop, bits); }
Inventory mux(double bits) { return only(Element::multiplexer, bits); }
Inventory mask(double bits) { return mux(bits / 2); }
Inventory comparator(double bits) { return only(Element::comparator, bits); }
Inventory enabled_register(double bits) { return flip_flops(bits) + mux(bits); }
Inventory ram(double width, double depth) { return {{}, width * depth}; }

/// A row for each bit of the shorter factor, sign-extended to the top of the product.
Inventory multiplier(double a, double b) {
  const double rows = std::min(a, b);
  return only(Element::partial_product, rows * (a + b - rows / 2)) + adder(a + b) + enabled_register(a + b);
}

/// The shifter's later stages keep only the bits that can still reach the output.
Inventory rounding_shifter(double in, double out) {
  Inventory logic = incrementer(out);
  for (int stage = 1; stage <= kShiftBits; ++stage)
    logic = logic + mux(std::min(in, std::ceil(std::ldexp(in, -stage)) * out));
  return logic;
}

Inventory round_to_even(double in, double out) { return rounding_shifter(in, out) + mux(in); }

Inventory beat_counter(double step_bits) { return enabled_register(32 + step_bits) + 2 * adder(32 + step_bits); }

}  // namespace parts

}  // namespace farsim
