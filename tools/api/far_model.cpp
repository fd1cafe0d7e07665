#include "far_model.hpp"

#include <map>
#include <utility>

#include "boundary.hpp"
#include "evaluation/bit_verdict.hpp"
#include "evaluation/error_verdict.hpp"
#include "evaluation/evaluate.hpp"
#include "evaluation/memory_estimates.hpp"
#include "evaluation/stopwatch.hpp"
#include "evaluation/whole_step.hpp"
#include "golden/convert.hpp"
#include "golden/potentials.hpp"
#include "methods/potentials.hpp"
#include "methods/strain.hpp"
#include "network/kernel_lock.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

class ReferenceModel : public FarModel {
 public:
  ReferenceModel(Config config, const System& system)
      : config_(std::move(config)), solver_(prepare_far_part(config_.method, system)) {}

  const Config& config() const override { return config_; }

  void change_cell(const System& system) override {
    solver_ = prepare_far_part(config_.method, system);
    potentials_ = nullptr;
  }

  FarShare evaluate(const System& system, Request request, const WorkOptions& options, Result&) override {
    FarShare far{{solver_(system, options)}};
    if (has_any(request, Request::potentials)) {
      if (!potentials_) potentials_ = prepare_far_potentials(config_.method, system);
      far.potentials = potentials_(system, options);
    }
    return far;
  }

 private:
  Config config_;
  FarSolver solver_;
  PotentialSolver potentials_;
};

/// A plan, ready to run in the golden model or on a machine of its own.
class PlanRunner {
 public:
  PlanRunner(Model model, Config config, Plan plan, const System& system)
      : config_(std::move(config)), plan_(std::move(plan)) {
    if (model != Model::machine) return;
    const std::vector<Atom> atoms = quantize_atoms(plan_, system.positions, system.charges);
    const KernelLock lock;
    session_.emplace(config_.machine, plan_, config_.method.layout, atoms);
    config_ = with_layout(config_, session_->layout());
  }

  ~PlanRunner() {
    if (!session_) return;
    const KernelLock lock;
    session_.reset();
  }

  /// With the layout that the machine chose.
  const Config& config() const { return config_; }

  FarShare run(const System& system, bool with_potentials, const GoldenRerun& rerun, Result& result) {
    const std::vector<Atom> atoms = quantize_atoms(plan_, system.positions, system.charges);
    warn_of_plan(plan_, result.verdict);
    FarShare share;
    std::optional<GoldenResult> golden;
    if (session_) {
      const KernelLock lock;
      MachineForces forces = *run_in_session(*session_, plan_, atoms, system, {}, rerun, result);
      share = {{std::move(forces.far)}};
      share.near = std::move(forces.near);
    } else {
      const Stopwatch stopwatch;
      golden = run_golden(plan_, atoms);
      result.wall_seconds.golden = stopwatch.seconds();
      result.bits = {0, 0, golden->overflows(), golden->spare_bits(), {}};
      judge_bits({}, *golden, config_.precision, result.verdict, rerun);
      share = {{to_physical(plan_, golden->atoms)}};
      share.words = std::move(golden->atoms);
      if (config_.step.whole) add_near_part(system, share, result);
    }
    if (with_potentials) {
      if (!golden) golden = run_golden(plan_, atoms);  // The machine's grids have been found equal to these.
      share.potentials = far_potentials(plan_, atoms, *golden);
    }
    return share;
  }

 private:
  void add_near_part(const System& system, FarShare& share, Result& result) {
    if (!near_plan_) near_plan_ = near_plan_for(config_, system);
    const GoldenNearPart golden = run_golden(*near_plan_, *quantize_frame(*near_plan_, system));
    judge_near_part(golden, result);
    result.bits->digest = digest_with(digest_of(std::exchange(share.words, {})), golden.forces);
    share.near = to_physical(*near_plan_, golden.forces);
  }

  Config config_;
  Plan plan_;
  std::optional<NearPlan> near_plan_;
  std::optional<MachineSession> session_;
};

class FixedPointModel : public FarModel {
 public:
  FixedPointModel(Model model, const Config& config, const System& system)
      : model_(model), forces_(runner_for(config, system)) {}

  const Config& config() const override { return forces_->config(); }

  void change_cell(const System& system) override {
    forces_ = runner_for(config(), system);
    strains_.clear();
  }

  FarShare evaluate(const System& system, Request request, const WorkOptions&, Result& result) override {
    FarShare far =
        forces_->run(system, has_any(request, Request::potentials), golden_rerun(config().method, system), result);
    if (result.verdict.status != Status::ok) return far;
    for (int row : kAxes) {
      for (int column = row; column < 3; ++column) {
        if (has_any(request, row == column ? Request::virial | Request::virial_diagonal : Request::virial))
          add_virial(system, row, column, far);
      }
    }
    return far;
  }

 private:
  std::unique_ptr<PlanRunner> runner_for(const Config& config, const System& system) const {
    return std::make_unique<PlanRunner>(model_, config, plan_for(config, system), system);
  }

  void add_virial(const System& system, int row, int column, FarShare& far) {
    Result result;
    result.config = config();
    result.config.step.whole = false;
    const double element = strain_runner(system, row, column).run(system, false, {}, result).energy;
    if (result.verdict.status != Status::ok) throw CheckError("in a run for the virial: " + result.verdict.reason());
    far.virial[row][column] = far.virial[column][row] = element;
    if (result.machine) far.virial_time = far.virial_time.value_or(Time{}) + result.machine->record.total;
  }

  PlanRunner& strain_runner(const System& system, int row, int column) {
    std::unique_ptr<PlanRunner>& runner = strains_[{row, column}];
    if (runner) return *runner;
    const Config& own = config();
    const MeshMethod method =
        strain_derivative(own.method, *system.cell, row, column, own.machine.units.of<FftConfig>().radices);
    Plan plan = make_plan(method, *system.cell, system.charges, own.precision);
    // Another solver needs another layout. The first run that uses it chooses one for all later runs and cells.
    const Solver solver = plan.uses_fft() ? Solver::fft : Solver::convolution;
    Config& shared =
        by_solver_.try_emplace(solver, own.method.solver == solver ? own : with_layout(own, Layout::automatic))
            .first->second;
    shared.step.whole = false;
    runner = std::make_unique<PlanRunner>(model_, shared, std::move(plan), system);
    shared = runner->config();
    return *runner;
  }

  Model model_;
  std::unique_ptr<PlanRunner> forces_;
  std::map<std::pair<int, int>, std::unique_ptr<PlanRunner>> strains_;
  std::map<Solver, Config> by_solver_;
};

}  // namespace

std::unique_ptr<FarModel> make_far_model(Model model, const Config& config, const System& system) {
  if (model == Model::reference) {
    Config resolved = config;
    resolved.method = resolve_method(config.method, system);
    return std::make_unique<ReferenceModel>(resolved, system);
  }
  const Config resolved = resolve_for_machine(config, system);
  if (model == Model::machine) {
    require_room_in_nodes(resolved, std::ssize(system.charges));
    if (resolved.step.whole) require_room_for_imports(resolved, std::ssize(system.charges), *system.cell);
  }
  return std::make_unique<FixedPointModel>(model, resolved, system);
}

}  // namespace farsim
