#include "verify/torus_tests.hpp"

#include "core/errors.hpp"
#include "evaluation/session.hpp"
#include "export/torus_test.hpp"
#include "golden/convert.hpp"
#include "io/load_system.hpp"
#include "runtime/bit_check.hpp"
#include "settings/load.hpp"
#include "verify/node_block.hpp"
#include "verify/small_run.hpp"

namespace farsim {
namespace {

/// A simulator's time to build a torus grows with its nodes.
constexpr int kMostNodesInSmallMachine = 8;

ExportedTest test_of(const std::string& name, const Config& config, const System& system) {
  const Plan plan = plan_for(config, system);
  const std::vector<Atom> atoms = quantize_atoms(plan, system.positions, system.charges);
  MachineSession session(config.machine, plan, config.method.layout, atoms);
  const MachineRun run = session.run(atoms);
  BitCheck check;
  check_results(run.placement, session.schedule().program->torus, run.results, run_golden(plan, atoms).atoms, check);
  if (check.mismatches > 0) throw CheckError("the machine differs from the golden model: " + check.first_mismatch);

  RunRequest request;
  request.atoms = run.placement.atoms_by_node();
  return torus_test(name, config, session.machine(), request, run.record.total);
}

/// It keeps the widths, the depths, the links and the solver.
ExportedTest small_test_like(const Config& large) {
  const Config config = small_run_like(with_settings(large, node_block().few_lanes()),
                                       large.method.solver.value_or(Solver::convolution), {2, 2, 2}, 60);
  const System system = load_system(config.system);
  return test_of("torus", resolve_for_machine(config, system), system);
}

}  // namespace

std::vector<ExportedTest> torus_tests(const Config& config, const System& system) {
  const bool is_small = product(config.machine.torus) <= kMostNodesInSmallMachine;
  std::vector<ExportedTest> tests;
  tests.push_back(test_of(is_small ? "torus" : "machine", config, system));
  if (!is_small) tests.push_back(small_test_like(config));
  return tests;
}

}  // namespace farsim
