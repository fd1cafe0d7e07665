#include "units/inventory.hpp"

#include <algorithm>
#include <cmath>

namespace farsim {

Inventory operator+(Inventory a, const Inventory& b) {
  for (std::size_t i = 0; i < kElements; ++i) a.elements[i] += b.elements[i];
  a.memory_bits += b.memory_bits;
  a.memory_columns += b.memory_columns;
  return a;
}

Inventory operator*(double copies, Inventory each) {
  for (double& count : each.elements) count *= copies;
  each.memory_bits *= copies;
  each.memory_columns *= copies;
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
Inventory carry_save(double bits) { return only(Element::partial_product, bits); }
Inventory incrementer(double bits) { return adder(bits / 2); }
Inventory flip_flops(double bits) { return only(Element::flip_flop, bits); }
Inventory mux(double bits) { return only(Element::multiplexer, bits); }
Inventory mask(double bits) { return mux(bits / 2); }
Inventory comparator(double bits) { return only(Element::comparator, bits); }
Inventory enabled_register(double bits) { return flip_flops(bits) + mux(bits); }
Inventory ram(double width, double depth) { return {{}, width * depth, width}; }

Inventory multiply_add(double a, double b, double cuts) {
  double terms = 1;
  while (std::pow(terms, cuts + 1) < b) ++terms;
  Inventory logic;
  for (int stage = 0; stage <= cuts; ++stage) {
    const double step = std::pow(terms, stage);
    for (int slice = 0; slice * step * terms < b; ++slice) {
      const double bits = std::min(step * terms, b - slice * step * terms);
      const double rows = std::ceil(bits / step);
      // Each row is sign-extended to the top of the sum. The last two rows of a later stage need only the adder.
      logic = logic + carry_save(std::max(0.0, stage == 0 ? rows : rows - 2) * (a + bits / 2)) +
              adder(rows > 1 ? a + bits : 0) + enabled_register(stage < cuts ? a + bits : 0);
    }
  }
  return logic;
}

Inventory multiplier(double a, double b, double stages) {
  const double cuts = std::min(2.0, stages - 1);
  return multiply_add(a, b, cuts) + (stages - cuts) * enabled_register(a + b);
}

Inventory rounded_product(double a, double b) { return multiply_add(a, b, 1) + carry_save(a); }

/// The shifter's later stages keep only the bits that can still reach the output.
Inventory rounding_shifter(double in, double out) {
  Inventory logic = incrementer(out);
  for (int stage = 1; stage <= kShiftBits; ++stage)
    logic = logic + mux(std::min(in, std::ceil(std::ldexp(in, -stage)) * out));
  return logic;
}

Inventory ties_to_even(double in) { return mux(in); }
Inventory overflow_flag(double in, double out) { return comparator(in - out) + mask(in - out); }

Inventory beat_counter(double step_bits) { return enabled_register(32 + step_bits) + 2 * adder(32 + step_bits); }

}  // namespace parts

}  // namespace farsim
