#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/present.hpp"
#include "cli/read_system.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/result_json.hpp"
#include "evaluation/stopwatch.hpp"
#include "solvation/solvation.hpp"

namespace farsim {
namespace {

Result solvated(const Config& config, const System& system) {
  const Stopwatch stopwatch;
  const Solvation found = solvate(system, config.solvent, terminal_progress());
  Result result;
  result.config = config;
  result.config.solvent.spacing = found.spacing;
  result.system = facts_of(system);
  result.system.cell.reset();
  result.solvation = {found.energy, found.iterations, found.residual, found.cells};
  result.wall_seconds.reference = stopwatch.seconds();
  if (system.cell) result.verdict.warnings.emplace_back("solvate takes one isolated molecule, so it ignores the cell");
  if (!(found.residual <= config.solvent.tolerance)) {
    result.verdict.fail(
        Status::inaccurate,
        fmt::format("the solver did not converge: after {} iterations its residual is {:.2g}, above solvent.tolerance "
                    "({:g}). Raise that or solvent.max_iterations",
                    found.iterations, found.residual, config.solvent.tolerance));
  }
  return result;
}

std::string summary_text(const Result& result) {
  const SolventConfig& solvent = result.config.solvent;
  const SolvationResults& found = *result.solvation;
  return system_lines(result.system) +
         headed("Solvent", fmt::format("permittivity {:g} inside and {:g} outside, with a shell of {:g} radii",
                                       solvent.inside, solvent.outside, solvent.shell)) +
         headed("Mesh", fmt::format("spacing {:g} Å, {} cells in the shell; {} iterations to a residual of {:.1e}",
                                    *solvent.spacing, with_commas(found.cells), found.iterations, found.residual)) +
         '\n' +
         headed("Energy", fmt::format("{:.4f} kcal/mol of polar solvation{}", found.energy,
                                      result.verdict.status == Status::ok ? "" : ", NOT converged"));
}

int solvate_molecule(const Arguments& arguments) {
  const Config config = load_config(config_sources(arguments));
  if (config.method.power != 1) throw InputError("solvate is of charges, so method.power must be 1");
  const Result result = solvated(config, read_system(config, SystemUse::host));
  Json document = document_for(result.config);
  document.update(fields_json(
      result, {"system.", "solvation.", "check.status", "check.failures", "check.warnings", "wall_seconds.reference"}));
  print(arguments.has("json") ? json_text(document) : summary_text(result));
  return conclude(result.verdict);
}

}  // namespace

Command solvate_command() {
  return {
      "solvate",
      "[CONFIG.toml...]",
      "the polar solvation energy of a molecule, by the generalized Poisson equation",
      with_config_options({}),
      {"farsim solvate --system molecule.pqr", "farsim solvate --system molecule.pqr --set solvent.inside=2 --json"},
      solvate_molecule};
}

}  // namespace farsim
