#include "export/hex.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace farsim {

BitVector bits_of(const Port& port) {
  BitVector word;
  for (int bit = 0; bit < port.bits(); bit += 32)
    word.push_back(static_cast<std::uint32_t>(port.slice(bit, std::min(32, port.bits() - bit)).get()));
  return word;
}

BitVector packed(std::span<const Word> words, int bits) {
  BitVector word((words.size() * bits + 31) / 32);
  for (std::size_t i = 0; i < words.size(); ++i)
    Port::in_words(word.data()).item(static_cast<int>(i), bits).set(words[i]);
  return word;
}

std::string hex_line(const BitVector& word) {
  std::string line;
  for (std::size_t i = word.size(); i-- > 0;) {
    if (!line.empty()) {
      line += fmt::format("{:08x}", word[i]);
    } else if (word[i] != 0) {
      line = fmt::format("{:x}", word[i]);
    }
  }
  return line.empty() ? "0\n" : line + '\n';
}

}  // namespace farsim
