#include "methods/pme/pme.hpp"

#include "methods/ewald_mesh.hpp"
#include "methods/grid_choice.hpp"

namespace farsim {
namespace {

class Pme : public EwaldMesh {
 public:
  Pme()
      : EwaldMesh({.name = "pme", .solvers = {Solver::fft}, .machine_solvers = {}, .gradient = Gradient::in_k_space},
                  {.support = 8, .points_per_sigma = 2.2}) {}

  void resolve(MethodConfig& method, const System& system) const override {
    resolve_grid(method, *system.cell);
    require_even_support(method);
    EwaldMesh::resolve(method, system);
  }

  Assignment assignment(const MethodConfig& method) const override {
    return lagrange_assignment(*method.spread.support);
  }
};

}  // namespace

const Method& pme_method() {
  static const Pme method;
  return method;
}

}  // namespace farsim
