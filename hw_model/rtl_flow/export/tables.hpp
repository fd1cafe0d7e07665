#pragma once

#include "fixed/kernel_set.hpp"
#include "os/files.hpp"

namespace farsim {

/// The weight tables, taps and twiddles as *.hex files. A comment at the head of each gives its packing and shifts.
std::vector<NamedText> table_files(const KernelSet& kernels);

}  // namespace farsim
