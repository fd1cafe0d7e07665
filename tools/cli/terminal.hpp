#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/progress.hpp"

namespace farsim {

/// To standard output, at once. Throws InputError if that fails.
void print(std::string_view text);
void print_error(std::string_view text);
/// To standard error, each as "farsim: warning: ...".
void print_warnings(const std::vector<std::string>& warnings);

/// Shows a bar on standard error, if that is a terminal, once the program has run for a second.
/// Printing anything takes the bar away.
Progress terminal_progress();

}  // namespace farsim
