#include "methods/ffp/ffp.hpp"

#include <fmt/format.h>

#include "core/errors.hpp"
#include "methods/ewald_mesh.hpp"

namespace farsim {
namespace {

/// This method spreads the splitting's whole Gaussian, so sigma fixes the window's width.
void resolve_width(MethodConfig& method, double width) {
  std::optional<double>& given = method.spread.sigma_spacings;
  if (!given) given = to_four_digits(std::max(width, kNarrowestGaussian));
  if (*given < 0.99 * width) {
    throw InfeasibleError(fmt::format(
        "ffp spreads Gaussians of method.sigma / sqrt(2), which is {:.4g} spacings here, not {}: leave method.sigma or "
        "method.spread.sigma_spacings unset, or use kgse",
        width, *given));
  }
}

class Ffp : public EwaldMesh {
 public:
  Ffp()
      : EwaldMesh({.name = "ffp",
                   .solvers = {Solver::fft},
                   .machine_solvers = {},
                   .spreads_gaussians = true,
                   .gradient = Gradient::in_k_space},
                  {.support = 9, .spreads_whole_sigma = true}) {}

  void resolve(MethodConfig& method, const System& system) const override {
    resolve_grid(method, *system.cell);
    if (method.sigma) resolve_width(method, *method.sigma / sigma_per_width(*system.cell, *method.grid));
    EwaldMesh::resolve(method, system);
  }
};

}  // namespace

const Method& ffp_method() {
  static const Ffp method;
  return method;
}

}  // namespace farsim
