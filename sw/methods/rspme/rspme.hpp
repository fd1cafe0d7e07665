// Smooth particle mesh Ewald in real space (Appendix C of Shan et al.): B-splines, a second spreading, and multigrid.
#pragma once

#include "methods/real_space_ewald.hpp"

namespace farsim {

inline const Method& rspme_method() {
  static const RealSpaceEwald method({.name = "rspme", .solvers = {}, .machine_solvers = {}}, {.support = 6});
  return method;
}

}  // namespace farsim
