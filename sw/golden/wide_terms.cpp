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

struct Trial {
  std::vector<Vec3> forces;
  int spare_bits = 0;
  std::ptrdiff_t arrays_of_noise = 0;
};

/// Whether the method gives nearly the same forces with its wide terms as without. The charges get seeded random
/// positions, so that no plan depends on the real ones.
bool forces_match(const MeshMethod& all_terms, const MeshMethod& narrow_terms, const Cell& cell,
                  std::span<const double> charges, PrecisionConfig widths) {
  Random random(1);
  std::vector<Vec3> places(charges.size());
  for (Vec3& place : places) place = cell.cartesian({random.uniform(), random.uniform(), random.uniform()});
  const auto run = [&](const MeshMethod& method, Room room) {
    const Plan plan = quantize_method(method, cell, charges, widths, room);
    const GoldenResult golden = run_golden(plan, quantize_atoms(plan, places, charges));
    return Trial{to_physical(plan, golden.atoms).forces, golden.spare_bits(),
                 std::ranges::count(plan.arrays, true, &PlanArray::holds_only_noise)};
  };
  Trial clean = run(narrow_terms, Room::ample);
  // Random charges do not screen each other, so they may need more headroom than the real ones.
  for (int raise = 0; raise < 3 && clean.spare_bits < 1; ++raise) {
    widths.headroom_bits += 1 - clean.spare_bits;
    clean = run(narrow_terms, Room::ample);
  }
  const Trial noisy = run(all_terms, Room::as_released);
  double noise = 0;
  double signal = 0;
  for (std::size_t atom = 0; atom < charges.size(); ++atom) {
    const Vec3 difference = noisy.forces[atom] - clean.forces[atom];
    noise += dot(difference, difference);
    signal += dot(clean.forces[atom], clean.forces[atom]);
  }
  // An array of pure noise adds an error that varies widely with the positions, so one trial needs a large margin.
  const double most = noisy.arrays_of_noise > clean.arrays_of_noise ? kMostNoise / 100 : kMostNoise;
  return noisy.spare_bits >= clean.spare_bits - 1 && noise <= most * most * signal;
}

}  // namespace

Plan make_plan(const MeshMethod& method, const Cell& cell, std::span<const double> charges,
               const PrecisionConfig& precision) {
  MeshMethod narrow_terms = method;
  bool has_wide_terms = false;
  for (Mesh& mesh : narrow_terms) {
    for (GridSolver& solver : mesh.solvers) {
      auto* flow = std::get_if<GridFlow>(&solver);
      if (flow == nullptr) continue;
      GridFlow narrow = without_mean_only_chains(*flow);
      if (narrow.filters.size() == flow->filters.size()) continue;
      has_wide_terms = true;
      *flow = std::move(narrow);
    }
  }
  const bool omits = has_wide_terms && !forces_match(method, narrow_terms, cell, charges, precision);
  Plan plan =
      quantize_method(omits ? narrow_terms : method, cell, charges, precision, omits ? Room::ample : Room::as_released);
  plan.omits_wide_terms = omits;
  return plan;
}

}  // namespace farsim
