#include "cli/chosen_nodes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <numeric>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace farsim {
namespace {

std::optional<NodeId> node_named(const std::string& name, const Torus& torus) {
  if (name.size() > 16 || name.find_first_not_of("0123456789x") != std::string::npos) return std::nullopt;
  Int3 place;
  int used = 0;
  if (std::sscanf(name.c_str(), "%4dx%4dx%4d%n", &place[0], &place[1], &place[2], &used) == 3 &&
      used == std::ssize(name)) {
    const bool inside =
        std::all_of(kAxes.begin(), kAxes.end(), [&](int axis) { return place[axis] < torus.size()[axis]; });
    return inside ? std::optional(torus.node_at(place)) : std::nullopt;
  }
  NodeId node = 0;
  const bool is_index = std::sscanf(name.c_str(), "%8d%n", &node, &used) == 1 && used == std::ssize(name);
  return is_index && node < torus.nodes() ? std::optional(node) : std::nullopt;
}

}  // namespace

std::vector<NodeId> chosen_nodes(const Arguments& arguments, const std::string& option, const Torus& torus) {
  const std::string text = arguments.text(option).value_or("0");
  std::vector<NodeId> nodes(text == "all" ? torus.nodes() : 0);
  std::iota(nodes.begin(), nodes.end(), 0);
  if (!nodes.empty()) return nodes;
  for (const std::string& name : split_at_commas(text)) {
    const std::optional<NodeId> node = node_named(name, torus);
    if (!node) {
      throw InputError(
          fmt::format("--{}: the {} torus has no node \"{}\"; give all, or indices below {} or places such as 0x0x0, "
                      "with commas between",
                      option, to_string(torus.size()), name, torus.nodes()));
    }
    if (std::count(nodes.begin(), nodes.end(), *node) == 0) nodes.push_back(*node);
  }
  return nodes;
}

}  // namespace farsim
