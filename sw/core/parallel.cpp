#include "core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <system_error>

#include "core/host_cores.hpp"

namespace farsim {

int WorkOptions::thread_count() const { return threads > 0 ? threads : usable_cores(); }

void parallel_for(std::size_t count, const WorkOptions& options, std::string_view work,
                  const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  const auto take_tasks = [&](bool report) {
    for (std::size_t index = next++; index < count; index = next++) {
      if (report) options.progress(work, static_cast<double>(index) / static_cast<double>(count));
      task(index);
    }
  };
  std::vector<std::future<void>> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>(count, options.thread_count()))
      helpers.push_back(std::async(std::launch::async, take_tasks, false));
  } catch (const std::system_error&) {
    // A limit on processes or on memory allows no more threads. Those that started do all the work.
  }
  take_tasks(!work.empty());
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace farsim
