#include "tune/shortfall.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "settings/keys.hpp"

namespace farsim {
namespace {

std::string remedy(const Config& config, std::vector<std::string> keys) {
  std::erase_if(keys, [&](const std::string& key) { return !config.user_keys.contains(key); });
  return keys.empty() ? "raise method.cutoff"
                      : fmt::format("raise method.cutoff, or leave {} for the tuner to choose", fmt::join(keys, ", "));
}

std::string limit_of(const Config& config, const Errors& errors, std::int64_t overflows) {
  if (overflows > 0) return "Values overflow their format: raise precision.headroom_bits";
  const double decomposition = errors.decomposition.value_or(0);
  const double arithmetic = errors.arithmetic.value_or(0);
  if (2 * arithmetic * arithmetic > *errors.total * *errors.total)
    return fmt::format("The arithmetic error of {:.2e} limits it: raise the widths under [precision]", arithmetic);

  const MethodTraits& traits = method_of(config.method).traits;
  const std::vector<std::string>& of_splitting = traits.splitting_keys;
  const bool splitting_is_fixed = std::any_of(of_splitting.begin(), of_splitting.end(),
                                              [&](const std::string& key) { return config.user_keys.contains(key); });
  if (splitting_is_fixed && decomposition > errors.mesh.value_or(0))
    return fmt::format("The decomposition error of {:.2e} limits it: {}", decomposition, remedy(config, of_splitting));
  // A searched splitting is balanced against the mesh, so the mesh is to blame even if its error is the smaller.
  const std::string parts =
      errors.mesh ? fmt::format(" (mesh error {:.2e}, decomposition error {:.2e})", *errors.mesh, decomposition) : "";
  std::vector<std::string> of_mesh{"method.grid",           "method.spacing",
                                   "method.spread.support", "method.spread.sigma_spacings",
                                   "method.tap_tolerance",  "method.mode_tolerance"};
  of_mesh.insert(of_mesh.end(), traits.solver_keys.begin(), traits.solver_keys.end());
  return fmt::format("The mesh limits it{}: {}", parts, remedy(config, of_mesh));
}

}  // namespace

std::string describe_shortfall(const Config& config, double target, const Errors& closest, std::int64_t overflows) {
  return fmt::format("an error of {:g} is out of reach for {}: the least found is {:.2e}. {}", target,
                     config.method.name, *closest.total, limit_of(config, closest, overflows));
}

}  // namespace farsim
