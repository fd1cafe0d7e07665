#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "reference/options.hpp"

namespace farsim {

int thread_count(const ReferenceOptions& options);

/// Runs task(0) to task(count - 1) in any order, on the caller's thread and others. Reports progress as `work`, if that
/// is not empty, and rethrows what a task throws.
void parallel_for(std::size_t count, const ReferenceOptions& options, std::string_view work,
                  const std::function<void(std::size_t)>& task);

}  // namespace farsim
