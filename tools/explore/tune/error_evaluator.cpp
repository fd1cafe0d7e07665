#include "tune/error_evaluator.hpp"

#include <cmath>
#include <limits>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/random.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "golden/golden_model.hpp"
#include "reference/stencils.hpp"
#include "tune/grid_work.hpp"

namespace farsim {
namespace {

constexpr double kSampledAtoms = 4000;
constexpr std::size_t kKeptDoubles = 1 << 25;  // The most doubles in each of the two caches.

}  // namespace

ErrorEvaluator::ErrorEvaluator(const Config& config, ReferenceForces& reference)
    : config_(config), reference_(reference) {
  const System& system = reference.system();
  const std::vector<Vec3>& exact = reference.exact().forces;
  if (!reference.error_between(exact, std::vector<Vec3>(exact.size(), {1, 0, 0})) &&
      std::any_of(system.charges.begin(), system.charges.end(), [](double charge) { return charge != 0; })) {
    throw InfeasibleError(
        "the exact forces vanish, as in a perfect crystal, so no error can be measured against them: tune on a frame "
        "whose atoms are displaced");
  }
  Random random(1);  // The sample is random, since a fixed stride could pick only the oxygens of water.
  sample_.cell = system.cell;
  for (std::size_t atom = 0; atom < system.atoms(); ++atom) {
    if (random.uniform() * static_cast<double>(system.atoms()) >= kSampledAtoms) continue;
    sampled_.push_back(atom);
    sample_.positions.push_back(system.positions[atom]);
    sample_.charges.push_back(system.charges[atom]);
    sampled_exact_.push_back(exact[atom]);
  }
}

const std::vector<Vec3>& ErrorEvaluator::host_forces(const MethodConfig& method) {
  const Splitting splitting = method_of(method).splitting(method);
  const SplittingKey key{splitting.width, splitting.near_volume, splitting.far(0).value};
  if (const auto kept = host_forces_.find(key); kept != host_forces_.end()) return kept->second;
  if (3 * host_forces_.size() * reference_.system().atoms() > kKeptDoubles) host_forces_.clear();
  return host_forces_[key] = reference_.host(method).sum.forces;
}

std::vector<Vec3> ErrorEvaluator::sampled_far_forces(const MethodConfig& method, const Mesh& mesh) {
  const ReferenceOptions one_thread{1, {}};
  const WeightPolynomials weights(mesh.assignment);
  if (grid_ != mesh.grid || charge_grids_.size() * product(grid_) > kKeptDoubles) charge_grids_.clear();
  grid_ = mesh.grid;
  const auto [charge, is_new] =
      charge_grids_.try_emplace({mesh.assignment.support, method.spread.sigma_spacings}, grid_);
  if (is_new) Stencils(weights, grid_, *sample_.cell, reference_.system(), one_thread).spread(charge->second);
  require_memory(8 * (2 + method_of(method).work_grids(method)) * product(grid_), "tuning on this grid");
  const Grid potential = potential_on(mesh, charge->second);
  return Stencils(weights, grid_, *sample_.cell, sample_, one_thread).interpolate(potential).forces;
}

ErrorEvaluator::Estimate ErrorEvaluator::estimate(const MethodConfig& method) {
  for (const auto& [known, estimate] : estimates_) {
    if (known == method) return estimate;
  }
  require_memory(64 * product(*method.grid), "tuning on this grid");
  const MeshMethod meshes = machine_method(method, reference_.system());
  EnergyAndForces far;
  for (const Mesh& mesh : meshes) far += {0, sampled_far_forces(method, mesh), {}};
  std::vector<Vec3>& forces = far.forces;
  const std::vector<Vec3>& host = host_forces(method);
  for (std::size_t i = 0; i < forces.size(); ++i) forces[i] += host[sampled_[i]];
  const Estimate estimate{reference_.error_between(forces, sampled_exact_).value_or(0), grid_work(meshes)};
  return estimates_.emplace_back(method, estimate).second;
}

std::pair<EnergyAndForces, std::int64_t> ErrorEvaluator::golden_far_part(const MethodConfig& method) const {
  const System& system = reference_.system();
  Config config = config_;
  config.method = method;
  config.machine.torus = {1, 1, 1};  // No nodes are built, so their memory does not count.
  const Plan plan = plan_for(config, system);
  GoldenResult golden = run_golden(plan, quantize_atoms(plan, system.positions, system.charges));
  golden.counts_noise = true;  // Whether it does harm depends on the frame, so the tuner keeps clear of it.
  return {to_physical(plan, golden.atoms), golden.overflows()};
}

double ErrorEvaluator::measure(const MethodConfig& method) {
  auto [total, overflows] = golden_far_part(method);
  if (overflows > 0) return std::numeric_limits<double>::infinity();
  total += EnergyAndForces{0, host_forces(method), {}};
  return reference_.error_between(total.forces, reference_.exact().forces).value_or(0);
}

std::pair<Errors, std::int64_t> ErrorEvaluator::explain(const MethodConfig& method) {
  const auto [far, overflows] = golden_far_part(method);
  return {reference_.measure(method, &far).errors, overflows};
}

}  // namespace farsim
