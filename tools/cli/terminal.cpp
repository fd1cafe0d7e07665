#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "core/errors.hpp"
#include "evaluation/stopwatch.hpp"

namespace farsim {
namespace {

bool bar_is_shown = false;

void clear_bar() {
  if (std::exchange(bar_is_shown, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace

void print(std::string_view text) {
  clear_bar();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void print_error(std::string_view text) {
  clear_bar();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) print_error("farsim: warning: " + warning + '\n');
}

Progress terminal_progress() {
  if (isatty(STDERR_FILENO) == 0) return {};
  return Progress([stopwatch = Stopwatch(), next = 1.0](std::string_view work, double share) mutable {
    if (stopwatch.seconds() < next) return;
    next = stopwatch.seconds() + 0.1;
    constexpr int kWidth = 30;
    const auto filled = static_cast<std::size_t>(kWidth * std::clamp(share, 0.0, 1.0));
    print_error(fmt::format("[{:<{}}] {:3.0f}%  {}", std::string(filled, '#'), kWidth, 100 * share, work));
    bar_is_shown = true;
  });
}

}  // namespace farsim
