#include "fixed/mean.hpp"

#include <numeric>

namespace farsim {

Wide sum_of_words(const Subgrid& grid, const Box& part) {
  std::vector<Word> words(part.points());
  grid.read(part, words.data(), x_fastest(part.size));
  return std::accumulate(words.begin(), words.end(), Wide{0});
}

void add_offset(const OffsetKernel& kernel, Word total, const Box& part, Subgrid& grid) {
  const auto offset = static_cast<Word>(round_shift(Wide{total} * kernel.gain, kernel.shift));
  grid.write(part, &offset, {0, 0, 0}, WriteMode::accumulate);
}

}  // namespace farsim
