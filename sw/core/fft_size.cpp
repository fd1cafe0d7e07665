#include "core/fft_size.hpp"

#include <algorithm>

namespace farsim {

int next_fft_size(int size, const std::vector<int>& radices) {
  if (radices.empty()) return 1;
  for (size = std::max(size, 1);; ++size) {
    int rest = size;
    for (int radix : radices) {
      while (rest % radix == 0) rest /= radix;
    }
    if (rest == 1) return size;
  }
}

}  // namespace farsim
