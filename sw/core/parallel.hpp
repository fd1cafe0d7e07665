#pragma once

#include <cstddef>
#include <functional>

#include "core/progress.hpp"

namespace farsim {

/// How many threads some work may take, and where it reports.
struct WorkOptions {
  int threads = 0;  ///< 0 for one a core. Results do not depend on it.
  Progress progress;

  int thread_count() const;
};

/// Runs task(0) to task(count - 1) in any order, on the caller's thread and others. Reports progress as `work`, if that
/// is not empty, and rethrows what a task throws.
void parallel_for(std::size_t count, const WorkOptions& options, std::string_view work,
                  const std::function<void(std::size_t)>& task);

}  // namespace farsim
