#pragma once

#include <vector>

#include "core/triple.hpp"

namespace farsim {

/// A grid worth trying, and the families that it belongs to. Family n has the grids that divide evenly over rings of n
/// nodes, and family 0 the powers of two. Within a family, a finer grid is slower unless it needs less support or fewer
/// hops for its halo. Between families, the faster grid depends on the machine.
struct GridOption {
  Int3 grid;
  std::vector<int> families;
};

/// Grids of nearly equal spacing along the axes, from the coarsest to the finest. Their sides are multiples of
/// `multiple`, and with `for_fft` have no prime factor over 5.
std::vector<GridOption> candidate_grids(const Vec3& lengths, double widest, double narrowest, int multiple,
                                        bool for_fft);

/// The hops to the far corner of a node's halo, on a torus whose rings have the family's size.
int halo_hops(const Int3& grid, int support, int family);
/// The hops to the far corner of a node's halo, on any torus.
int halo_hops(const Int3& grid, int support, const Int3& torus);

}  // namespace farsim
