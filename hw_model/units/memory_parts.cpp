#include "units/memory_parts.hpp"

#include <cmath>

namespace farsim::parts {

Inventory fifo_of_two(double bits) { return 2 * enabled_register(bits) + mux(bits); }

Inventory fifo_in_ram(double bits, double depth) {
  const double count = std::ceil(std::log2(depth + 1));
  return ram(bits, depth) + flip_flops(bits) + mux(bits) + 3 * (enabled_register(count) + incrementer(count)) +
         comparator(count);
}

Inventory memory_port(const BlockShape& node, double clients, double lanes, double cargo_bits) {
  const double address = node("AddressBits");
  const double access = 4 * address + 2 * lanes + 7;
  const double count = std::log2(lanes);
  const Inventory lane =
      enabled_register(2 * address + 2 * count) + 2 * adder(address + count) + carry_save(2.5 * count * address);
  return mask(clients * (access + cargo_bits)) + fifo_of_two(access + cargo_bits) +
         enabled_register(2 * cargo_bits + 2 * address) + lanes * lane;
}

Inventory bank_scheduler(const BlockShape& node, double lanes, double address_bits, double word_bits, double tag_bits) {
  const double banks = node("Banks");
  const double carried = address_bits - std::log2(banks) + word_bits;
  return enabled_register(lanes * (address_bits + word_bits + 1) + tag_bits) + mask(lanes * banks * (carried + 8)) +
         flip_flops(banks * (carried + 1) + lanes * (std::log2(banks) + 1) + tag_bits);
}

Inventory bank_gatherer(const BlockShape& node, double lanes) {
  const double banks = node("Banks");
  return lanes *
         (mux((banks - 1) * node("GridBits")) + enabled_register(node("GridBits")) + flip_flops(std::log2(banks) + 1));
}

Inventory summing_bank(double word_bits, double index_bits) {
  return enabled_register(2 * word_bits + index_bits) + adder(word_bits) + mux(word_bits + index_bits) +
         mask(word_bits) + comparator(index_bits) + flip_flops(4);
}

Inventory adder_tree(double terms, double bits) {
  Inventory tree;
  for (double left = terms; left > 1; left = std::ceil(left / 4)) {
    const double sums = std::ceil(left / 4);
    tree = tree + carry_save(std::max(0.0, left - 2 * sums) * bits) + sums * (adder(bits) + flip_flops(bits));
  }
  return tree;
}

Inventory fetcher(double data_bits, double tag_bits) { return fifo_in_ram(data_bits, 16) + fifo_in_ram(tag_bits, 16); }

namespace {

Inventory operand_port(const BlockShape& node, double lanes) {
  return memory_port(node, 1, lanes, 0) + bank_scheduler(node, lanes, node("AddressBits"), 0, 0) +
         bank_gatherer(node, lanes);
}

}  // namespace

Inventory operand_memory(const BlockShape& node, double lanes, double tag_bits) {
  return 2 * operand_port(node, lanes) + fetcher(2 * lanes * node("GridBits"), tag_bits);
}

Inventory operand_word(const BlockShape& node) {
  const double banks = node("Banks");
  return 1 / banks * operand_port(node, banks) + ram(node("GridBits"), std::exp2(node("AddressBits")) / banks);
}

}  // namespace farsim::parts
