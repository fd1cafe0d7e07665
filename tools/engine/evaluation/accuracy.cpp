#include "evaluation/accuracy.hpp"

#include <algorithm>
#include <utility>

#include "evaluation/dynamics.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"

namespace farsim {
namespace {

double rms(const std::vector<Vec3>& forces) {
  double squares = 0;
  for (const Vec3& force : forces) squares += dot(force, force);
  return std::sqrt(squares / static_cast<double>(forces.size()));
}

std::vector<Vec3> difference(std::vector<Vec3> a, const std::vector<Vec3>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

/// A cache key that is equal for methods that differ only in how they sum the far part.
std::string splitting_key(const MethodConfig& method) {
  Config config = default_config();
  config.method = method;
  config.method.solver.reset();
  config.method.layout = Layout::automatic;
  config.method.tap_tolerance = config.method.mode_tolerance = 0;
  config.method.grid.reset();
  config.method.spread = {};
  return config_as_toml(config, Comments::none);
}

}  // namespace

double typical_force(const System& system) {
  const auto atoms = static_cast<double>(system.atoms());
  double squares = 0;
  for (const double charge : system.charges) squares += charge * charge;
  const double distance = system.cell ? std::cbrt(system.cell->volume() / atoms) : 1.0;
  return system.power * kCoulomb * squares / atoms / std::pow(distance, system.power + 1);
}

std::optional<double> pressure_bar(const EnergyAndForces& part, const std::optional<Cell>& cell) {
  constexpr double kBarPerKcalMolA3 = 4184.0 / 6.02214076e23 * 1e30 / 1e5;
  if (!cell) return std::nullopt;
  return kBarPerKcalMolA3 * (part.virial[0][0] + part.virial[1][1] + part.virial[2][2]) / (3 * cell->volume());
}

ReferenceForces::ReferenceForces(const System& system, WorkOptions options, ReferenceCache* store)
    : system_(system), options_(std::move(options)), store_(store) {}

const EnergyAndForces& ReferenceForces::exact() {
  const auto compute = [&] { return exact_coulomb(system_, options_); };
  if (!exact_) exact_ = store_ ? store_->part("exact", compute) : compute();
  return *exact_;
}

void ReferenceForces::select_splitting(const MethodConfig& method) {
  const std::string key = splitting_key(method);
  if (key == splitting_) return;
  splitting_ = key;
  host_.reset();
  exact_far_.reset();
}

const HostTerms& ReferenceForces::host(const MethodConfig& method) {
  select_splitting(method);
  const auto compute = [&] { return host_terms(method, system_, options_); };
  if (!host_) host_ = store_ ? store_->host("host\n" + splitting_, compute) : compute();
  return *host_;
}

const std::optional<EnergyAndForces>& ReferenceForces::exact_far(const MethodConfig& method) {
  select_splitting(method);
  const auto compute = [&] { return exact_far_part(method, system_, options_); };
  if (!exact_far_) exact_far_.emplace(store_ ? store_->part("far\n" + splitting_, compute) : compute());
  return *exact_far_;
}

std::optional<double> ReferenceForces::relative(double force) {
  const double typical = typical_force(system_);
  if (typical == 0) return 0.0;  // There are no charges.
  const double scale = rms(exact().forces);
  // In a perfect crystal the exact forces are rounding noise, and nothing can be measured against them.
  if (scale <= 1e-7 * typical) return std::nullopt;
  return force / scale;
}

std::optional<double> ReferenceForces::error_between(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
  return relative(rms(difference(a, b)));
}

Accuracy ReferenceForces::measure(const MethodConfig& method, const EnergyAndForces* fixed_point_far) {
  const EnergyAndForces in_double = far_part(method, system_, options_);
  const EnergyAndForces& far = fixed_point_far ? *fixed_point_far : in_double;
  Accuracy accuracy;
  accuracy.host = host(method);
  accuracy.total = std::exchange(accuracy.host.sum, {});
  accuracy.total += far;
  accuracy.far_energy = far.energy;
  accuracy.exact_energy = exact().energy;
  accuracy.exact_pressure_bar = pressure_bar(exact(), system_.cell);
  accuracy.energy_jump = energy_jump(method, system_, options_);
  accuracy.net_force = net_force(accuracy.total);

  Errors& errors = accuracy.errors;
  if (const std::optional<EnergyAndForces>& summed = exact_far(method)) {
    errors.decomposition = error_between(summed->forces, difference(exact().forces, host(method).sum.forces));
    if (method.grid) errors.mesh = error_between(in_double.forces, summed->forces);
  }
  if (fixed_point_far) errors.arithmetic = error_between(far.forces, in_double.forces);
  const std::vector<Vec3> wrong_by = difference(accuracy.total.forces, exact().forces);
  errors.total = relative(rms(wrong_by));
  double worst = 0;
  for (const Vec3& force : wrong_by) worst = std::max(worst, norm(force));
  errors.worst_atom = relative(worst);

  const auto of_energy = [&](double wrong_by) -> std::optional<double> {
    if (wrong_by == 0) return 0.0;
    return exact().energy == 0 ? std::nullopt : std::optional(std::abs(wrong_by / exact().energy));
  };
  errors.in_fixed_point = fixed_point_far != nullptr;
  errors.energy = of_energy(accuracy.total.energy - exact().energy);
  if (fixed_point_far) errors.arithmetic_energy = of_energy(far.energy - in_double.energy);
  return accuracy;
}

}  // namespace farsim
