#include "program/torus.hpp"

#include <fmt/core.h>

namespace farsim {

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
