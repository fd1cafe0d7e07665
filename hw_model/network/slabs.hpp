#pragma once

#include <algorithm>

#include "program/torus.hpp"

namespace farsim {

/// Cuts the torus across z, for threads. The even slabs are worked on at once, and then the odd ones.
///
/// A step touches its own plane and the two beside it. A slab has at least two planes, so no plane is touched by two
/// threads at once, and nothing needs a lock.
class Slabs {
 public:
  Slabs(const Int3& torus, int threads)
      : plane_(torus[0] * torus[1]), planes_(torus[2]), threads_(std::clamp(planes_ / 4, 1, threads)) {}

  int threads() const { return threads_; }
  int count() const { return threads_ == 1 ? 1 : 2 * threads_; }
  int planes() const { return planes_; }
  int plane_of(NodeId node) const { return node / plane_; }

  // These also take the one past the last.
  int first_plane(int slab) const { return slab * planes_ / count(); }
  NodeId first_node(int plane) const { return plane * plane_; }
  NodeId first_node_of_slab(int slab) const { return first_node(first_plane(slab)); }

 private:
  int plane_;
  int planes_;
  int threads_;
};

}  // namespace farsim
