#pragma once

#include <vector>

namespace farsim {

/// The nearest size, at least `size`, whose prime factors are all in `radices`.
int next_fft_size(int size, const std::vector<int>& radices = {2, 3, 5});

}  // namespace farsim
