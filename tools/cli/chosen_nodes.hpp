#pragma once

#include "cli/command.hpp"
#include "program/torus.hpp"

namespace farsim {

/// "all", or nodes separated by commas, each an index or a place such as 1x0x7. Without the option, node 0.
std::vector<NodeId> chosen_nodes(const Arguments& arguments, const std::string& option, const Torus& torus);

}  // namespace farsim
