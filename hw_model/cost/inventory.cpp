// The parts of each block of rtl/. Control logic is counted roughly, and data paths bit by bit.

#include "cost/inventory.hpp"

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"

namespace farsim {
namespace {

// As in rtl/stencil/stencil_pkg.sv.
constexpr double kPointBits = 5;
constexpr double kCornerBits = 3 * 13;
constexpr int kShiftBits = 7;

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

Inventory only(Element element, double bits) {
  Inventory inventory;
  inventory.elements[static_cast<std::size_t>(element)] = bits;
  return inventory;
}

Inventory adder(double bits) { return only(Element::adder, bits); }
Inventory incrementer(double bits) { return adder(bits / 2); }
Inventory flip_flops(double bits) { return only(Element::flip_flop, bits); }
Inventory mux(double bits) { return only(Element::multiplexer, bits); }
Inventory mask(double bits) { return mux(bits / 2); }
Inventory comparator(double bits) { return only(Element::comparator, bits); }
/// A register with an enable.
Inventory held(double bits) { return flip_flops(bits) + mux(bits); }
Inventory ram(double width, double depth) { return {{}, width * depth}; }

/// A row for each bit of the shorter factor, sign-extended to the top of the product.
Inventory multiplier(double a, double b) {
  const double rows = std::min(a, b);
  return only(Element::partial_product, rows * (a + b - rows / 2)) + adder(a + b) + held(a + b);
}

/// The shifter's later stages keep only the bits that can still reach the output.
Inventory round_shift(double in, double out) {
  Inventory logic = incrementer(out);
  for (int stage = 1; stage <= kShiftBits; ++stage)
    logic = logic + mux(std::min(in, std::ceil(std::ldexp(in, -stage)) * out));
  return logic;
}

Inventory round_to_even(double in, double out) { return round_shift(in, out) + mux(in); }

Inventory beat_counter(double step_bits) { return held(32 + step_bits) + 2 * adder(32 + step_bits); }

class Counter {
 public:
  explicit Counter(const BlockShape& shape) : shape_(shape), extra_stages_(shape.extra_stages) {}

  Inventory table_evaluator(double lanes, double tag) const {
    const double degree = value("Degree");
    const double weight = value("WeightBits");
    const double argument = value("PositionBits") - value("SegmentBits");
    const double coefficient = weight + value("GuardBits") + 2;
    const Inventory horner_step =
        multiplier(coefficient, argument) + incrementer(coefficient) + adder(coefficient) + held(coefficient);
    const Inventory lane = degree * horner_step + 2 * incrementer(coefficient) + mux(weight) + held(weight) +
                           (degree + 1) * ram(coefficient, kMaxSupport * std::exp2(value("SegmentBits")));
    return lanes * lane + (2 * degree + 2) * held(tag + 1) +
           (2 * degree - 1) * held(kPointBits + value("PositionBits"));
  }

  Inventory lone_table() const {
    constexpr double kLanes = 2;
    constexpr double kTagBits = 8;
    return table_evaluator(kLanes, kTagBits) + extra_stages_ * held(kLanes * value("WeightBits") + kTagBits);
  }

  Inventory spread_unit() const {
    const double grid = value("GridBits");
    const double weight = value("WeightBits");
    const Inventory lane = 4 * held(weight) + multiplier(grid, weight) + round_shift(grid + weight, grid) +
                           (1 + extra_stages_) * held(grid);
    const Inventory engine = atom_weights(1) + stencil_walker(weight) + 7 * held(kCornerBits + kPointBits + 1) +
                             2 * held(weight) + multiplier(value("ChargeBits"), weight) + multiplier(grid, weight) +
                             2 * (incrementer(grid) + held(grid)) + value("RowPoints") * lane;
    return value("Engines") * engine;
  }

  Inventory interpolate_unit() const {
    const double grid = value("GridBits");
    const double pair = 2 * value("WeightBits");
    const double charge = value("ChargeBits");
    const double result = 4 * value("ForceBits");
    const Inventory reducer = 2 * weighted_sum(value("RowPoints")) + 7 * weighted_sum(1) + 9 * flip_flops(pair + 1);
    const Inventory scaler =
        held(4 * grid + charge) + multiplier(grid, charge) + incrementer(result / 4) + flip_flops(result);
    const Inventory queue = 4 * held(result) + 3 * mux(result);
    const Inventory engine = atom_weights(2) + stencil_walker(pair) + reducer + 9 * flip_flops(charge) + scaler +
                             queue + extra_stages_ * flip_flops(value("RowPoints") * grid);
    return value("Engines") * engine + (value("Engines") - 1) * mux(result);
  }

  Inventory convolution_unit() const {
    const double lanes = value("Multipliers");
    const double grid = value("GridBits");
    const double tap = value("KernelBits");
    const int levels = std::min(4, std::ilogb(lanes));
    const double group = grid + tap + 1 + levels;
    const double sum = grid + tap - 1 + value("SlotBits");
    const Inventory lane = adder(grid + 1) + mask(tap) + held(grid + 1 + tap) + multiplier(grid + 1, tap) +
                           (1 + extra_stages_) * held(group) + mux(sum) + mask(sum) + adder(sum) + held(sum) +
                           round_shift(sum, grid) + adder(grid);
    double tree_nodes = 0;
    for (int level = 1; level <= levels; ++level) tree_nodes += std::floor(std::ldexp(lanes, -level));
    const Inventory control = beat_counter(value("SlotBits") + 1) + adder(value("SlotBits")) + 4 * held(50);
    return lanes * lane + tree_nodes * (adder(group) + mux(group)) + control;
  }

  Inventory fft_unit() const {
    const double multipliers = value("Multipliers");
    const double in_lane = multipliers >= 4 ? 4 : std::min(2.0, multipliers);
    return std::max(1.0, std::floor(multipliers / 4)) * fft_lane(in_lane) + beat_counter(2) + 3 * held(45);
  }

  Inventory counted_write_receiver() const {
    constexpr double kAddressBits = 32;
    constexpr double kCounterBits = 24;
    constexpr double kCountBits = 32;
    const double lanes = value("Lanes");
    const double words = value("Words");
    const double bits = value("WordBits");
    const Inventory lane = words * (held(kAddressBits + bits) + mask(bits) + adder(bits + 1)) +
                           2 * held(kCounterBits + 4) + adder(kCountBits);
    const Inventory pair_of_lanes = comparator(words * words * kAddressBits + kCounterBits) + adder(4);
    return lanes * lane + lanes * (lanes - 1) / 2 * pair_of_lanes;
  }

  Inventory torus_router() const {
    constexpr double kCrossPoints = 42;
    const double packet = value("PacketBits");
    const double count = std::ceil(std::log2(value("Slots") + 1));
    const Inventory buffer = ram(packet, value("Slots")) + flip_flops(packet) + mux(packet) +
                             3 * (held(count) + incrementer(count)) + comparator(count);
    const Inventory credits = flip_flops(count) + 2 * adder(count) + comparator(count);
    const Inventory tap_and_injection = 3 * held(packet) + mux(packet);
    const Inventory arbiter_bit = held(1) + adder(2);
    return 6 * (2 * (buffer + credits) + tap_and_injection) + kCrossPoints * (mask(packet) + arbiter_bit);
  }

  /// As RTL for it would be: a tree that sums the grid, one multiplier for the offset, and lanes that add it.
  Inventory adder_unit() const {
    const double grid = value("GridBits");
    const double total = std::min(64.0, grid + 16);
    const double gain = std::max(grid, value("KernelBits"));
    return value("Lanes") * (2 * adder(grid) + (2 + extra_stages_) * held(grid)) + adder(total) + held(total) +
           multiplier(total, gain) + round_shift(total + gain, grid);
  }

 private:
  double value(const char* parameter) const { return static_cast<double>(shape_.parameters.at(parameter)); }

  Inventory atom_weights(double tables) const {
    const double fractions = 3 * value("PositionBits");
    const double tag = kCornerBits + value("ChargeBits");
    return held(fractions + tag + kPointBits + 3) + mux(fractions) + table_evaluator(tables, tag);
  }

  Inventory stencil_walker(double entry) const {
    const double lanes = value("RowPoints");
    const double atom = kCornerBits + value("ChargeBits");
    const Inventory counters = 8 * (held(kPointBits) + adder(kPointBits));
    return 2 * held(atom) + mux(atom) + held(value("ChargeBits")) + adder(kCornerBits) + counters +
           lanes * (ram(entry, 2 * std::ceil(kMaxSupport / lanes)) + mask(entry)) + 2 * ram(entry, 2 * kMaxSupport);
  }

  Inventory weighted_sum(double terms) const {
    const double grid = value("GridBits");
    const double sum = grid + value("WeightBits") + kPointBits;
    return terms * (multiplier(grid, value("WeightBits")) + adder(sum)) + mask(sum) + held(sum) +
           round_shift(sum, grid) + flip_flops(grid + 5);
  }

  Inventory fft_lane(double multipliers) const {
    const double odd = std::max(value("Radix3"), value("Radix5"));
    const double grid = value("GridBits");
    const double pair = grid + odd + 1;
    const double factor = std::max(value("KernelBits"), value("TwiddleBits"));
    const double product = pair + factor;
    const double exact = product + 2;
    const Inventory operands = 6 * mask(pair) + 4 * adder(pair) + 11 * mux(pair) + incrementer(pair + factor) +
                               mux(factor) + held(8 * pair + 2 * factor + 3 * kShiftBits);
    Inventory products = multipliers * multiplier(pair, factor) + 4 * extra_stages_ * held(product);
    if (multipliers < 4) products = products + (8 - multipliers) * held(product) + (4 - multipliers) * mux(product);
    const Inventory sum = held(pair) + 2 * mux(exact) + 2 * adder(exact) + held(exact) + round_to_even(exact, grid);
    const Inventory total = mux(grid + 4) + adder(grid + 4) + 2 * held(grid + 4) + round_to_even(grid + 4, grid);
    return operands + products + 4 * sum + 2 * odd * total;
  }

  const BlockShape& shape_;
  double extra_stages_;
};

}  // namespace

Inventory inventory_of(const BlockShape& shape) {
  constexpr std::array kByKind{&Counter::lone_table,       &Counter::spread_unit, &Counter::convolution_unit,
                               &Counter::interpolate_unit, &Counter::fft_unit,    &Counter::counted_write_receiver,
                               &Counter::torus_router,     &Counter::adder_unit};
  static_assert(kByKind.size() == kBlockKindNames.size());
  return (Counter(shape).*kByKind[static_cast<std::size_t>(shape.kind)])();
}

}  // namespace farsim
