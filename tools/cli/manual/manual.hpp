#pragma once

// Made from the table of commands and the declarations of the keys, so that they cannot drift from the program.

#include <string>

namespace farsim {

/// farsim(1), in roff.
std::string man_page();

/// A script for bash that completes commands, options, presets, keys and their choices.
std::string bash_completion();

}  // namespace farsim
