#include "evaluation/error_verdict.hpp"

#include <fmt/format.h>

#include "core/text.hpp"

namespace farsim {
namespace {

constexpr const char* kWidenWords = "widen the words under [precision]";

/// Advises changing those of `keys` that the user set, which are the likely cause, and always adds the `usual` remedy.
std::string advice(const Config& config, std::vector<std::string> keys, const std::string& usual) {
  std::erase_if(keys, [&](const std::string& key) { return !config.user_keys.contains(key); });
  return keys.empty() ? usual : fmt::format("change {}, or {}", listed(keys, "or"), usual);
}

std::string largest_part(const Errors& errors, const Config& config) {
  const MethodTraits& traits = method_of(config.method).traits;
  const double decomposition = errors.decomposition.value_or(0);
  const double arithmetic = errors.arithmetic.value_or(0);
  // Without an exact far part, the mesh is blamed for the error that the other parts do not explain.
  const double mesh = errors.mesh.value_or(std::abs(*errors.total - decomposition - arithmetic));
  if (arithmetic > std::max(decomposition, mesh))
    return fmt::format("error.arithmetic ({:.3g}): {}", arithmetic, kWidenWords);
  if (decomposition > mesh) {
    return fmt::format("error.decomposition ({:.3g}): {}", decomposition,
                       advice(config, traits.splitting_keys, "raise method.cutoff"));
  }
  std::vector<std::string> keys{
      "method.grid",          "method.spacing",       "method.spread.sigma_spacings", "method.spread.radius_sigmas",
      "method.tap_tolerance", "method.mode_tolerance"};
  keys.insert(keys.end(), traits.solver_keys.begin(), traits.solver_keys.end());
  const std::string usual =
      config.method.spread.support ? "raise method.spread.support" : "leave the sum's limits unset";
  return fmt::format("{} ({:.3g}): {}", errors.mesh ? "error.mesh" : "the solver's", mesh, advice(config, keys, usual));
}

}  // namespace

void check_error_limits(const Errors& errors, const CheckConfig& limits, Verdict& verdict) {
  const auto check = [&](const std::string& name, std::optional<double> of_forces, const char* energy_name,
                         std::optional<double> of_energy, double limit, const char* remedy) {
    const std::string key = "check.max_" + name + "_error";
    const std::optional<double> error = of_forces ? of_forces : of_energy;
    if (!error) return verdict.warnings.push_back(key + " could not be checked: the exact forces and energy vanish");
    if (*error <= limit) return;
    const std::string subject =
        of_forces ? "error." + name : fmt::format("the exact forces vanish, and error.{}", energy_name);
    verdict.fail(Status::inaccurate,
                 fmt::format("{} is {:.3g}, above its limit of {:.3g} ({}): {}", subject, *error, limit, key, remedy));
  };
  if (errors.in_fixed_point)
    check("arithmetic", errors.arithmetic, "arithmetic_energy", errors.arithmetic_energy, limits.max_arithmetic_error,
          kWidenWords);
  if (limits.max_total_error) {
    check("total", errors.total, "energy", errors.energy, *limits.max_total_error,
          errors.total ? "`farsim tune --error` finds parameters that meet a limit"
                       : "raise method.cutoff or method.spread.support");
  }
}

void warn_of_large_error(const Errors& errors, const Config& config, Verdict& verdict) {
  constexpr double kLarge = 0.1;
  if (errors.total && !(*errors.total <= kLarge)) {
    verdict.warnings.push_back(
        fmt::format("error.total is {:.3g}, so the forces are {:.0f}% wrong. Its largest part is {}", *errors.total,
                    100 * *errors.total, largest_part(errors, config)));
  } else if (!errors.total && errors.energy > kLarge) {
    verdict.warnings.push_back(
        fmt::format("the exact forces vanish, so error.total is null, but the energy is {:.0f}% wrong (error.energy): "
                    "check the settings under [method]",
                    100 * *errors.energy));
  }
}

void warn_of_plan(const Plan& plan, Verdict& verdict) {
  if (!plan.omits_wide_terms) return;
  verdict.warnings.emplace_back(
      "method.terms asks for terms far wider than the cell, which would add only noise: the machine leaves them out, "
      "and they take no time");
}

}  // namespace farsim
