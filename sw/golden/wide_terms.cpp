// Terms far wider than the cell add nothing but rounding noise, which grows with each by the square of the base.
// Digests are permanent, so a plan keeps them while they do no harm, and otherwise leaves them all out.
#include <algorithm>

#include "core/random.hpp"
#include "golden/convert.hpp"
#include "golden/golden_model.hpp"
#include "golden/solver_plan.hpp"

namespace farsim {
namespace {

/// The most noise that wide terms may add, over the far force on randomly placed charges. On water that is an
/// error.arithmetic of about 1e-3.
constexpr double kMostNoise = 2e-3;

auto noisy_arrays(const Plan& plan) { return std::ranges::count(plan.arrays, true, &PlanArray::holds_only_noise); }

/// Whether the plans with and without the wide terms give nearly the same forces. The charges get seeded random
/// positions, so that no plan depends on the real ones.
bool agree(const Plan& whole, const Plan& lean, const Cell& cell, std::span<const double> charges) {
  Random random(1);
  std::vector<Vec3> places(charges.size());
  for (Vec3& place : places) place = cell.cartesian({random.uniform(), random.uniform(), random.uniform()});
  const std::vector<Atom> atoms = quantize_atoms(lean, places, charges);
  const GoldenResult golden = run_golden(whole, atoms);
  const EnergyAndForces noisy = to_physical(whole, golden.atoms);
  const GoldenResult without = run_golden(lean, atoms);
  const EnergyAndForces clean = to_physical(lean, without.atoms);
  double noise = 0;
  double signal = 0;
  for (std::size_t atom = 0; atom < charges.size(); ++atom) {
    const Vec3 difference = noisy.forces[atom] - clean.forces[atom];
    noise += dot(difference, difference);
    signal += dot(clean.forces[atom], clean.forces[atom]);
  }
  // An array of pure noise adds an error that varies widely with the positions, so one trial needs a large margin.
  const double most = noisy_arrays(whole) > noisy_arrays(lean) ? kMostNoise / 100 : kMostNoise;
  return golden.spare_bits() >= without.spare_bits() - 1 && noise <= most * most * signal;
}

}  // namespace

Plan make_plan(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
               const PrecisionConfig& precision) {
  MeshMethod without = method;
  bool has_wide_terms = false;
  for (Mesh& mesh : without) {
    for (GridSolver& solver : mesh.solvers) {
      auto* flow = std::get_if<GridFlow>(&solver);
      if (flow == nullptr) continue;
      GridFlow lean = without_mean_only_chains(*flow);
      if (lean.filters.size() == flow->filters.size()) continue;
      has_wide_terms = true;
      *flow = std::move(lean);
    }
  }
  Plan lean = quantize_method(without, cell, charges, precision);
  if (!has_wide_terms) return lean;
  Plan whole = quantize_method(method, cell, charges, precision);
  return agree(whole, lean, cell, charges) ? whole : lean;
}

}  // namespace farsim
