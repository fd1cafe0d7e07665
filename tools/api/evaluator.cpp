#include <algorithm>

#include "boundary.hpp"
#include "evaluation/error_verdict.hpp"
#include "far_model.hpp"
#include "io/load_system.hpp"
#include "settings/write.hpp"

namespace farsim {
inline namespace v1 {

struct Evaluation::State {
  double energy = 0;
  std::vector<Vector> forces;
  double far_energy = 0;
  std::vector<Vector> far_forces;
  Result result;

  template <class Get>
  auto of_machine(Get get) const {
    return result.machine ? std::optional(get(*result.machine)) : std::nullopt;
  }
};

Evaluation::Evaluation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

double Evaluation::energy() const { return state_->energy; }
const std::vector<Vector>& Evaluation::forces() const { return state_->forces; }
double Evaluation::far_energy() const { return state_->far_energy; }
const std::vector<Vector>& Evaluation::far_forces() const { return state_->far_forces; }

std::optional<std::string> Evaluation::digest() const {
  return state_->result.bits ? std::optional(state_->result.bits->digest) : std::nullopt;
}

std::optional<double> Evaluation::total_ns() const {
  return state_->of_machine([](const MachineResults& run) { return to_ns(run.record.total); });
}
std::optional<std::int64_t> Evaluation::total_cycles() const {
  const Clock clock(state_->result.config.machine.clock_ghz);
  return state_->of_machine([&](const MachineResults& run) { return clock.cycles_in(run.record.total); });
}
std::optional<double> Evaluation::grid_ns() const {
  return state_->of_machine([](const MachineResults& run) { return to_ns(run.grid_time()); });
}
std::optional<std::int64_t> Evaluation::grid_rounds() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.depth.rounds; });
}
std::optional<std::int64_t> Evaluation::grid_hops() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.depth.hops; });
}
std::optional<std::int64_t> Evaluation::packet_hops() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.packet_hops; });
}
std::optional<std::int64_t> Evaluation::bytes() const {
  return state_->of_machine([](const MachineResults& run) { return run.record.bytes; });
}

struct Evaluator::State {
  System system;
  ReferenceOptions options;
  Model model;
  std::unique_ptr<FarModel> far_model;

  void check_requested_limits(const EnergyAndForces& far, Verdict& verdict) const {
    const Config& config = far_model->config();
    const auto is_limit = [](const std::string& key) { return key.starts_with("check."); };
    if (std::none_of(config.user_keys.begin(), config.user_keys.end(), is_limit)) return;
    const Accuracy accuracy =
        ReferenceForces(system, options).measure(config.method, model == Model::reference ? nullptr : &far);
    check_error_limits(accuracy.errors, config.check, verdict);
  }

  Evaluation evaluate(std::vector<Vec3> positions) {
    system.positions = std::move(positions);
    check_system(system);
    auto evaluation = std::make_shared<Evaluation::State>();
    Result& result = evaluation->result;
    result.config = far_model->config();
    const EnergyAndForces far = far_model->evaluate(system, options, result);
    check_requested_limits(far, result.verdict);
    if (result.verdict.status != Status::ok) throw CheckError(result.verdict.failures.front());

    EnergyAndForces total = host_terms(result.config.method, system, options).sum;
    total += far;
    evaluation->energy = total.energy;
    evaluation->forces = to_public(total.forces);
    evaluation->far_energy = far.energy;
    evaluation->far_forces = to_public(far.forces);
    evaluation->far_forces.resize(system.atoms());  // A direct sum has no far part.
    return Evaluation(std::move(evaluation));
  }
};

Evaluator::Evaluator(const Settings& settings, const MolecularSystem& system, Model model) {
  with_public_errors([&] {
    state_ = std::make_unique<State>();
    const Config config = Access::config_of(settings);
    state_->system = to_internal(system);
    state_->options.threads = Access::threads_of(settings);
    state_->model = model;
    state_->far_model = make_far_model(model, config, state_->system);
  });
}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

Evaluation Evaluator::evaluate(const std::vector<Vector>& positions) {
  return with_public_errors([&] { return state_->evaluate(to_internal(positions)); });
}

Evaluation Evaluator::evaluate(const double* positions, std::size_t atoms) {
  return with_public_errors([&] {
    std::vector<Vec3> copied(atoms);
    for (std::size_t atom = 0; atom < atoms; ++atom) std::copy_n(positions + 3 * atom, 3, copied[atom].values.begin());
    return state_->evaluate(std::move(copied));
  });
}

std::string Evaluator::config() const {
  return with_public_errors([&] { return config_as_toml(state_->far_model->config()); });
}

}  // namespace v1
}  // namespace farsim
