#pragma once

#include "support/process.hpp"

namespace farsim::test {

using Words = std::vector<std::string>;

/// Runs programs as a user does, in a folder of its own. That holds small.toml, a design that takes milliseconds.
struct Shell {
  Shell();

  /// These keep what was printed, and return as Process::wait() does.
  int run(const Words& words, const std::function<void()>& prepare = {});
  /// The built program. Spaces part the arguments, and nothing else is special.
  int farsim(const std::string& arguments);
  /// For redirections and limits: a line of bash, with the built farsim on its path.
  int bash(const std::string& line);

  ScratchDir scratch;
  std::string out;
  std::string err;
};

}  // namespace farsim::test
