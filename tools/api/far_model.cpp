#include "far_model.hpp"

#include "evaluation/bit_verdict.hpp"
#include "evaluation/evaluate.hpp"
#include "evaluation/memory_estimates.hpp"
#include "golden/convert.hpp"
#include "network/kernel_lock.hpp"

namespace farsim {
namespace {

class ReferenceModel : public FarModel {
 public:
  ReferenceModel(const Config& config, const System& system)
      : FarModel(config), solver_(prepare_far_part(config.method, system)) {}

  EnergyAndForces evaluate(const System& system, const ReferenceOptions& options, Result&) override {
    return solver_(system, options);
  }

 private:
  FarSolver solver_;
};

class GoldenModel : public FarModel {
 public:
  GoldenModel(const Config& config, const System& system) : FarModel(config), plan_(plan_for(config, system)) {}

  EnergyAndForces evaluate(const System& system, const ReferenceOptions&, Result& result) override {
    const GoldenResult golden = run_golden(plan_, quantize_atoms(plan_, system.positions, system.charges));
    result.bits = {0, 0, golden.overflows(), golden.spare_bits(), digest_of(golden.atoms)};
    judge_bits({}, golden, result.config.precision, result.verdict, golden_rerun(config_.method, system));
    return to_physical(plan_, golden.atoms);
  }

 private:
  Plan plan_;
};

class MachineModel : public FarModel {
 public:
  MachineModel(const Config& config, const System& system) : FarModel(config), plan_(plan_for(config, system)) {
    const std::vector<Atom> atoms = quantize_atoms(plan_, system.positions, system.charges);
    const KernelLock lock;
    session_.emplace(config.machine, plan_, config.method.layout, atoms);
    config_ = with_layout(config, session_->layout());
  }

  ~MachineModel() override {
    const KernelLock lock;
    session_.reset();
  }

  EnergyAndForces evaluate(const System& system, const ReferenceOptions&, Result& result) override {
    const std::vector<Atom> atoms = quantize_atoms(plan_, system.positions, system.charges);
    const KernelLock lock;
    const MachineRun run = session_->run(atoms);
    result.machine = machine_results(*session_, run, plan_, result.config.machine);
    check_bits(*session_, run, plan_, atoms, result, golden_rerun(config_.method, system));
    return to_physical(plan_, run.results);
  }

 private:
  Plan plan_;
  std::optional<MachineSession> session_;
};

}  // namespace

std::unique_ptr<FarModel> make_far_model(Model model, const Config& config, const System& system) {
  if (model == Model::reference) {
    Config resolved = config;
    resolved.method = resolve_method(config.method, system);
    return std::make_unique<ReferenceModel>(resolved, system);
  }
  const Config resolved = resolve_for_machine(config, system);
  if (model == Model::golden) return std::make_unique<GoldenModel>(resolved, system);
  require_room_in_nodes(resolved, std::ssize(system.charges));
  return std::make_unique<MachineModel>(resolved, system);
}

}  // namespace farsim
