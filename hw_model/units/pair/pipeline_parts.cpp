#include "units/pair/pipeline_parts.hpp"

#include <cmath>

#include "fixed/pair.hpp"
#include "units/memory_parts.hpp"

namespace farsim {
namespace {

using namespace parts;

constexpr double kCoarseBits = PairKernel::kMatchBits + 2;
constexpr double kCoarseAtomBits = 3 * kCoarseBits + 1;

/// The arithmetic never stalls, so its registers have no enable.
Inventory without_enables(Inventory product) {
  product.elements[static_cast<std::size_t>(Element::multiplexer)] = 0;
  return product;
}

Inventory match_unit_parts(double rows) {
  constexpr double kGap = PairKernel::kMatchBits - 1;
  const Inventory axis = adder(kCoarseBits) + incrementer(kCoarseBits) + mux(kGap) + enabled_register(kGap) +
                         carry_save(kGap * (kGap + 1) / 2);
  return 3 * axis + incrementer(2 * kGap) + ram(kCoarseAtomBits, rows) + mux(rows) + enabled_register(7) +
         fifo_of_two(3);
}

Inventory pair_force_parts(double bits) {
  constexpr double kPieces = 2 * PairKernel::kPieces;
  const double charge = bits - 2;
  const double argument = bits - 4;
  const double force = bits + 4;
  const Inventory product = without_enables(multiply_add(bits, bits, 1)) + flip_flops(2 * bits);

  const Inventory squared = 3 * (adder(bits + 1) + flip_flops(14 * bits) + product) + carry_save(2 * bits) +
                            adder(2 * bits) + flip_flops(2 * bits);
  const Inventory charges = without_enables(rounded_product(charge, charge)) + flip_flops(2 * charge + 12 * bits);
  const Inventory place = mux(4 * (bits + 4)) + flip_flops(8 * argument + 10 * std::log2(kPieces));
  const Inventory step = without_enables(rounded_product(bits, argument)) + flip_flops(bits);
  const Inventory push = without_enables(rounded_product(bits, bits)) + flip_flops(bits);
  const Inventory scaler =
      product + rounding_shifter(2 * bits, force) + ties_to_even(2 * bits) + flip_flops(force + kPairShiftBits);
  return squared + charges + place + 6 * step + push + 4 * scaler + ram(8 * bits + 2 * kPairShiftBits, kPieces);
}

}  // namespace

PipelineParts pipeline_parts(const BlockShape& shape) {
  const double bits = shape("PairBits");
  const double slots = pair_slots(static_cast<int>(shape("MatchUnits")));
  const double slot = std::ceil(std::log2(slots));
  const double atom = 3 * (bits + 1) + bits - 2;
  const double sum = 4 * (bits + 4);
  const double streamed_atoms = std::exp2(std::ceil(std::log2(shape("Depth") - kLeastPairDepth + 6)));
  return {.match_unit = match_unit_parts(slots / shape("MatchUnits")),
          .atoms = ram(atom, slots) + ram(atom, streamed_atoms),
          .force = pair_force_parts(bits),
          .sums = 2 * adder(sum) + flip_flops(3 * sum) + mux(2 * sum) + mask(3 * sum) + ram(sum, slots),
          .control = enabled_register(kCoarseAtomBits + 4 * slot) + adder(4 * slot) +
                     flip_flops((shape("Depth") - 3) * (slot + 3)) + fifo_in_ram(sum, shape("Depth") + 2)};
}

}  // namespace farsim
