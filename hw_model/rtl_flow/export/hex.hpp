#pragma once

#include <span>
#include <string>
#include <vector>

#include "circuit/port.hpp"
#include "fixed/word.hpp"

namespace farsim {

/// A word of any width, lowest bits first.
using BitVector = std::vector<std::uint32_t>;

BitVector bits_of(const Port& port);
/// Words of `bits` each, side by side, with the first lowest.
BitVector packed(std::span<const Word> words, int bits);

/// A line that $readmemh reads, without its leading zeros.
std::string hex_line(const BitVector& word);

}  // namespace farsim
