#include "methods/far_part.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/errors.hpp"
#include "core/text.hpp"
#include "methods/grid_choice.hpp"

namespace farsim {
namespace {

bool takes_skewed_cells(Solver solver) { return solver == Solver::fft || solver == Solver::exact; }

/// For messages: "ewald or msm".
std::string methods_with(bool MethodTraits::*ability) {
  std::vector<std::string> names;
  for (const Method* method : all_methods()) {
    if (method->traits.*ability) names.push_back(method->traits.name);
  }
  return listed(names, "or");
}

std::string methods_for_skewed_cells() {
  std::vector<std::string> names;
  for (const Method* method : all_methods()) {
    std::vector<Solver> solvers = method->traits.solvers;
    const bool needs_key = std::erase_if(solvers, std::not_fn(takes_skewed_cells)) > 0;
    if (solvers.empty()) continue;
    names.push_back(method->traits.name + (needs_key ? " (with method.solver = " + solvers_text(solvers) + ")" : ""));
  }
  return listed(names, "and");
}

void resolve_solver(MethodConfig& method, const MethodTraits& traits) {
  if (!method.solver) method.solver = traits.solvers.front();
  if (std::ranges::count(traits.solvers, *method.solver) > 0) return;
  throw InfeasibleError(fmt::format("method.solver is {}, but {} has only the solver {}: leave method.solver unset",
                                    name_of(*method.solver), traits.name, solvers_text(traits.solvers)));
}

void check_cell(const MethodConfig& method, const MethodTraits& traits, const System& system) {
  if (!system.cell) {
    if (traits.works_in_vacuum) return;
    throw InfeasibleError(
        fmt::format("{} needs a periodic cell, and the system has none: set system.cell, or set method.name to {}, "
                    "which `farsim forces` runs in vacuum",
                    traits.name, methods_with(&MethodTraits::works_in_vacuum)));
  }
  if (!system.cell->is_rectangular() && !takes_skewed_cells(*method.solver)) {
    throw InfeasibleError(fmt::format(
        "the cell is skewed, and {} with the {} solver needs a rectangular one. Skewed cells are accepted by {}",
        traits.name, name_of(*method.solver), methods_for_skewed_cells()));
  }
  const Vec3 heights = system.cell->heights();
  const double thinnest = std::min({heights[0], heights[1], heights[2]});
  if (method.cutoff > 50 * thinnest) {
    throw InfeasibleError(
        fmt::format("method.cutoff is {} Å in a cell {:.3g} Å thick; the limit is 50 cells", method.cutoff, thinnest));
  }
}

void check_power(const MethodConfig& method, const MethodTraits& traits, const System& system) {
  if (method.power != system.power)
    throw InputError(
        fmt::format("method.power is {}, but these atoms have charges, and no C6: dispersion takes its atoms "
                    "from system.file",
                    method.power));
  if (method.power == 1 || traits.takes_dispersion) return;
  throw InfeasibleError(fmt::format("{} sums 1/r alone: method.power = {} needs {}", traits.name, method.power,
                                    methods_with(&MethodTraits::takes_dispersion)));
}

bool reads(const MethodTraits& traits, Solver solver, const std::string& key) {
  if (key == "method.grid" || key == "method.spacing" || key.starts_with("method.spread."))
    return solver != Solver::exact && (traits.spreads_gaussians || key.find("sigma") == std::string::npos);
  if (key.starts_with("method.schedule.")) return true;
  return key == "method.solver" || std::ranges::count(traits.splitting_keys, key) > 0 ||
         std::ranges::count(traits.solver_keys, key) > 0;
}

/// Unsets the optional keys that the method does not read, so that the resolved config shows only what the run uses.
MethodConfig without_unused(const MethodConfig& method, const MethodTraits& traits) {
  static const KeyList keys = [] {
    KeyList all;
    declare_method_keys(all);
    return all;
  }();
  Config config;
  config.method = method;
  for (const Parameter& parameter : keys.parameters) {
    if (parameter.optional && !reads(traits, *method.solver, parameter.key)) parameter.set(config, {});
  }
  return config.method;
}

}  // namespace

MethodConfig resolve_method(const MethodConfig& given, const System& system) {
  const Method& chosen = method_of(given);
  MethodConfig method = given;
  resolve_solver(method, chosen.traits);
  check_power(method, chosen.traits, system);
  check_cell(method, chosen.traits, system);
  method = without_unused(method, chosen.traits);
  if (method.spread.radius_sigmas && method.spread.window != Window::gaussian) {
    throw InfeasibleError(
        "method.spread.radius_sigmas cuts a Gaussian: leave it unset, or set method.spread.window = gaussian");
  }
  if (is_spline(method.spread.window) && chosen.has_width(method)) {
    throw InfeasibleError(fmt::format(
        "{} spreads a window with a width: method.spread.window = bspline or midtown is for useries", method.name));
  }
  chosen.resolve(method, system);
  return method;
}

HostTerms host_terms(const MethodConfig& method, const System& system, const WorkOptions& options) {
  return method_of(method).host_terms(method, system, options);
}

FarSolver prepare_far_part(const MethodConfig& method, const System& system) {
  return method_of(method).far_solver(method, system);
}

EnergyAndForces far_part(const MethodConfig& method, const System& system, const WorkOptions& options) {
  return prepare_far_part(method, system)(system, options);
}

std::optional<Splitting> summable_splitting(const MethodConfig& method, const System& system) {
  if (!system.cell || !method_of(method).traits.has_exact_far_part) return std::nullopt;
  return method_of(method).splitting(method);
}

std::optional<EnergyAndForces> exact_far_part(const MethodConfig& method, const System& system,
                                              const WorkOptions& options) {
  const std::optional<Splitting> splitting = summable_splitting(method, system);
  return splitting ? std::optional(converged_far_sum(*splitting, system, options)) : std::nullopt;
}

void require_machine_cell(const System& system) {
  if (!system.cell) {
    throw InfeasibleError(
        "the machine needs a periodic cell: set system.cell, or use `farsim forces` with method.name = " +
        methods_with(&MethodTraits::works_in_vacuum));
  }
  if (!system.cell->is_rectangular()) {
    throw InfeasibleError("the machine needs a rectangular cell; `farsim forces` takes a skewed one by " +
                          methods_for_skewed_cells());
  }
}

MeshMethod machine_method(const MethodConfig& method, const System& system) {
  const Method& chosen = method_of(method);
  if (std::ranges::count(chosen.traits.machine_solvers, *method.solver) == 0) {
    throw InfeasibleError(fmt::format(
        "the machine does not run {} with method.solver = {}: it runs {}. `farsim forces` runs every method",
        method.name, name_of(*method.solver), machine_methods_text()));
  }
  require_machine_cell(system);
  if (method.spread.radius_sigmas) {
    throw InfeasibleError(
        "the machine spreads onto a cube of points: leave method.spread.radius_sigmas unset, or use `farsim forces`");
  }
  return chosen.machine_meshes(method, *system.cell);
}

}  // namespace farsim
