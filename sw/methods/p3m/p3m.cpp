#include "methods/p3m/p3m.hpp"

#include "methods/ewald_mesh.hpp"

namespace farsim {
namespace {

class P3m : public EwaldMesh {
 public:
  P3m()
      : EwaldMesh({.name = "p3m", .solvers = {Solver::fft}, .machine_solvers = {}, .gradient = Gradient::in_k_space},
                  {.support = 6}) {}

  WaveGains gains(const MethodConfig& method, const Cell& cell) const override {
    return optimal_gains(mesh_spectrum(method), *method.spread.support, *method.grid, cell);
  }
};

}  // namespace

const Method& p3m_method() {
  static const P3m method;
  return method;
}

}  // namespace farsim
