#include "tune/error_evaluator.hpp"

#include <cmath>
#include <limits>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "evaluation/dynamics.hpp"
#include "evaluation/session.hpp"
#include "golden/convert.hpp"
#include "golden/golden_model.hpp"
#include "tune/grid_work.hpp"

namespace farsim {
namespace {

constexpr double kSampledAtoms = 4000;
constexpr std::size_t kKeptDoubles = 1 << 25;  // The most doubles in each of the two caches.

}  // namespace

ErrorEvaluator::ErrorEvaluator(const Config& config, double goal, ReferenceForces& reference)
    : config_(config), goal_(goal), reference_(reference), sample_(reference.system(), kSampledAtoms) {
  const System& system = reference.system();
  const std::vector<Vec3>& exact = reference.exact().forces;
  if (!reference.error_between(exact, std::vector<Vec3>(exact.size(), {1, 0, 0})) &&
      std::any_of(system.charges.begin(), system.charges.end(), [](double charge) { return charge != 0; })) {
    throw InfeasibleError(
        "the exact forces vanish, as in a perfect crystal, so no error can be measured against them: tune on a frame "
        "whose atoms are displaced");
  }
  for (const int atom : sample_.indices()) sampled_exact_.push_back(exact[atom]);
}

const std::vector<Vec3>& ErrorEvaluator::host_forces(const MethodConfig& method) {
  const Splitting splitting = method_of(method).splitting(method);
  const SplittingKey key{splitting.width, splitting.near_volume, splitting.far(0).value};
  if (const auto kept = host_forces_.find(key); kept != host_forces_.end()) return kept->second;
  if (3 * host_forces_.size() * reference_.system().atoms() > kKeptDoubles) host_forces_.clear();
  return host_forces_[key] = reference_.host(method).sum.forces;
}

std::vector<Vec3> ErrorEvaluator::sampled_far_forces(const MethodConfig& method, const Mesh& mesh) {
  if (kept_points_ > kKeptDoubles) {
    charge_grids_.clear();
    kept_points_ = 0;
  }
  require_memory(8 * (2 + method_of(method).work_grids(method)) * product(*method.grid), "tuning on this grid");
  const auto [charge, is_new] =
      charge_grids_.try_emplace({mesh.grid.values, mesh.assignment.support, mesh.assignment.weight(0.25)});
  if (is_new) {
    charge->second = sample_.charge_on(mesh);
    kept_points_ += charge->second.values.size();
  }
  return sample_.far_forces(mesh, charge->second);
}

double ErrorEvaluator::with_heating(double error, const Mesh& mesh) {
  if (!config_.tune.max_energy_jump) return error;
  const double ratio = energy_jump(mesh, reference_.system(), {1, {}}) / *config_.tune.max_energy_jump;
  if (ratio <= 1) return error;
  found_heating_ = true;
  return std::max(error, ratio * goal_);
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
  for (std::size_t i = 0; i < forces.size(); ++i) forces[i] += host[sample_.indices()[i]];
  const double error = reference_.error_between(forces, sampled_exact_).value_or(0);
  // A second mesh's jump hardly depends on what is searched, so it is left to measure().
  const Estimate estimate{with_heating(error, meshes.front()), grid_work(meshes)};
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
  double error = reference_.error_between(total.forces, reference_.exact().forces).value_or(0);
  for (const Mesh& mesh : machine_method(method, reference_.system())) error = with_heating(error, mesh);
  return error;
}

std::pair<Errors, std::int64_t> ErrorEvaluator::explain(const MethodConfig& method) {
  const auto [far, overflows] = golden_far_part(method);
  return {reference_.measure(method, &far).errors, overflows};
}

}  // namespace farsim
