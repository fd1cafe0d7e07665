#include "fixtures.hpp"

#include "core/random.hpp"
#include "io/load_system.hpp"
#include "support/paths.hpp"
#include "support/settings.hpp"

namespace farsim::test {

MethodConfig method_for(const System& system, const Settings& settings) {
  Settings keys;
  for (const std::string& setting : settings) keys.push_back("method." + setting);
  return resolve_method(config_with(keys).method, system);
}

EnergyAndForces evaluate(const System& system, const Settings& settings) {
  const MethodConfig method = method_for(system, settings);
  EnergyAndForces total = host_terms(method, system).sum;
  return total += far_part(method, system);
}

double rms_force(const EnergyAndForces& part) {
  return rms_difference(part, {0, std::vector<Vec3>(part.forces.size()), {}});
}

double rms_difference(const EnergyAndForces& a, const EnergyAndForces& b) {
  double sum = 0;
  for (std::size_t atom = 0; atom < a.forces.size(); ++atom) {
    const Vec3 difference = a.forces[atom] - b.forces.at(atom);
    sum += dot(difference, difference);
  }
  return std::sqrt(sum / static_cast<double>(a.forces.size()));
}

double force_error(const EnergyAndForces& part, const EnergyAndForces& exact) {
  return rms_difference(part, exact) / rms_force(exact);
}

System molecules_in(const Cell& cell, const Int3& lattice, std::uint64_t seed) {
  Random random(seed);
  const auto direction = [&] {
    const Vec3 any{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
    return (1 / norm(any)) * any;
  };
  System system;
  system.cell = cell;
  for_each_point(Box{{}, lattice}, [&](const Int3& site) {
    Vec3 fraction;
    for (int axis : kAxes) fraction[axis] = (site[axis] + random.uniform(-0.1, 0.1)) / lattice[axis];
    const Vec3 oxygen = cell.cartesian(fraction);
    const auto first = static_cast<std::int32_t>(system.atoms());
    system.positions.insert(system.positions.end(), {oxygen, oxygen + 0.8 * direction(), oxygen + 0.8 * direction()});
    system.charges.insert(system.charges.end(), {-0.834, 0.417, 0.417});
    system.excluded.insert(system.excluded.end(), {{first, first + 1}, {first, first + 2}, {first + 1, first + 2}});
  });
  return system;
}

std::optional<System> load_real(const std::string& name, const std::string& exclusions) {
  const auto folder = real_system(name);
  if (!folder) return std::nullopt;
  ConfigSources sources;
  sources.files = {(*folder / "system.toml").string()};
  sources.settings = {"system.exclusions=" + exclusions};
  return load_system(load_config(sources).system);
}

}  // namespace farsim::test
