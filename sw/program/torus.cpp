#include "program/torus.hpp"

#include <fmt/core.h>

namespace farsim {

std::vector<Int3> Torus::places() const {
  std::vector<Int3> all;
  all.reserve(nodes());
  for_each_point(Box{{}, size_}, [&](const Int3& place) { all.push_back(place); });
  return all;
}

NodeId Torus::neighbour(NodeId node, int axis, int steps) const {
  Int3 place = place_of(node);
  place[axis] = wrap_index(place[axis] + steps, size_[axis]);
  return node_at(place);
}

std::string Torus::name_of(NodeId node) const {
  const Int3 place = place_of(node);
  return fmt::format("({}, {}, {})", place[0], place[1], place[2]);
}

}  // namespace farsim
