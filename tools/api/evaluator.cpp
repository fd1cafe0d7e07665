#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "boundary.hpp"
#include "core/limits.hpp"
#include "evaluation/dynamics.hpp"
#include "evaluation/error_verdict.hpp"
#include "evaluation/evaluate.hpp"
#include "evaluation_state.hpp"
#include "host_part.hpp"
#include "io/load_system.hpp"
#include "settings/write.hpp"

namespace farsim {
namespace {

constexpr Request kAllFlags = Request::far_only | Request::virial_diagonal | Request::virial | Request::potentials |
                              Request::errors | Request::energy_noise;

/// A tuned grid is as coarse as its method allows, and a barostat must have room to move. The error grows smoothly.
constexpr double kMostStretch = 1.05;

bool sets_a_limit(const Config& config) {
  return std::ranges::any_of(config.user_keys, [](const std::string& key) { return key.starts_with("check."); });
}

void keep_diagonal(Tensor& tensor) {
  for (int row : kAxes) tensor[row][(row + 1) % 3] = tensor[row][(row + 2) % 3] = 0;
}

PublicShare to_public(Share share, Request request) {
  PublicShare result{share.energy, to_public(share.forces), {}, {}};
  if (has_any(request, Request::virial | Request::virial_diagonal)) result.virial = to_public(share.virial);
  if (has_any(request, Request::potentials)) result.potentials = std::move(share.potentials);
  return result;
}

System in_surroundings(System system, const Settings& settings) {
  system.surroundings = Access::config_of(settings).system.surroundings;
  if (system.surroundings) check_system(system);
  return system;
}

void require_distance(double distance, bool may_be_zero) {
  if (!(distance > 0 || (may_be_zero && distance == 0)) || distance > kMaxCoordinate)
    throw InputError(fmt::format("a pair's distance must be positive and finite, and is {}", distance));
}

}  // namespace

inline namespace v1 {

struct Evaluator::State {
  State(const Settings& settings, const MolecularSystem& given, Model model)
      : system(in_surroundings(to_internal(given), settings)),
        summary(facts_of(system)),
        options{Access::threads_of(settings), {}},
        model(model),
        far_model(make_far_model(model, Access::config_of(settings), system)),
        host(far_model->config().method, system) {}

  /// Keeps the old ones if the new ones are out of range.
  void set_positions(const double* coordinates, std::size_t atoms) {
    if (atoms != system.atoms())
      throw InputError(fmt::format("the system has {} charges, but {} positions", system.atoms(), atoms));
    const auto copy_to = [&](System& target) {
      for (std::size_t atom = 0; atom < atoms; ++atom)
        std::memcpy(target.positions[atom].values.data(), coordinates + 3 * atom, sizeof(Vector));
    };
    if (!std::all_of(coordinates, coordinates + 3 * atoms, [](double x) { return std::abs(x) <= kMaxCoordinate; })) {
      System refused = system;
      copy_to(refused);
      check_system(refused);
    }
    copy_to(system);
  }

  Evaluation evaluate(Request request) {
    if (static_cast<unsigned>(request) > static_cast<unsigned>(kAllFlags))
      throw InputError(fmt::format("the request {} has an unknown flag", static_cast<unsigned>(request)));
    const bool measures =
        has_any(request, Request::errors | Request::energy_noise) || sets_a_limit(far_model->config());
    const bool far_only = has_any(request, Request::far_only);
    if (!far_only || measures) check_system(system);  // The far part is finite even for charges at one point.

    auto evaluation = std::make_shared<Evaluation::State>();
    Result& result = evaluation->result;
    result.config = far_model->config();
    result.system = summary;
    FarShare far = far_model->evaluate(system, request, options, result);
    if (measures) measure(far, result);
    if (result.verdict.status != Status::ok) throw CheckError(result.verdict.reason());
    if (has_any(request, Request::energy_noise) && model != Model::reference)
      result.accuracy->energy_noise = energy_noise(result.config, system, options);

    if (!has_any(request, Request::virial)) keep_diagonal(far.virial);
    if (!far_only) evaluation->whole = to_public(completed(far, request, result), request);
    evaluation->virial_time = far.virial_time;
    evaluation->words = std::move(far.words);
    evaluation->far = to_public(std::move(far), request);
    return Evaluation(std::move(evaluation));
  }

  void measure(const FarShare& far, Result& result) const {
    const Config& config = result.config;
    ReferenceForces reference(system, options);
    result.accuracy = far.near ? measure_whole_step(reference, config.method, {far, far.near})
                               : reference.measure(config.method, model == Model::reference ? nullptr : &far);
    result.accuracy->total.forces = {};
    if (sets_a_limit(config)) check_error_limits(result.accuracy->errors, config.check, result.verdict);
    warn_of_large_error(result.accuracy->errors, config, result.verdict);
  }

  /// Adds the host's share, and puts the energies in the result.
  Share completed(const FarShare& far, Request request, Result& result) const {
    HostTerms terms = host.terms(system, options);
    Share whole{std::exchange(terms.sum, {})};
    if (far.near) {
      whole.forces = far.near->forces;
      whole.energy += far.near->energy - terms.near - terms.excluded;
      terms.near = far.near->energy - terms.excluded;
    }
    whole += far;
    if (has_any(request, Request::potentials)) {
      whole.potentials = host.potentials(system, options);
      for (std::size_t atom = 0; atom < system.atoms(); ++atom) whole.potentials[atom] += far.potentials[atom];
    }
    const double scaled_pairs = host.add_scaled_pairs(system, whole);
    if (!has_any(request, Request::virial)) keep_diagonal(whole.virial);

    if (!result.accuracy) result.accuracy.emplace(Accuracy{}).exact_energy = std::nan("");
    Accuracy& accuracy = *result.accuracy;
    accuracy.total = {whole.energy, {}, whole.virial};
    accuracy.far_energy = far.energy;
    accuracy.host = terms;
    accuracy.host.excluded += scaled_pairs;
    accuracy.exact_energy += scaled_pairs;
    return whole;
  }

  void set_cell(const Cell& cell) {
    if (!system.cell) throw InputError("this evaluator was made for vacuum: make another one for a cell");
    if (std::ranges::all_of(kAxes, [&](int axis) { return cell.edge(axis) == system.cell->edge(axis); })) return;
    check_system({{Vec3{}}, {0}, cell, {}, {}});  // The cell alone: the positions still belong to the old one.
    System moved = system;
    moved.cell = cell;
    if (model != Model::reference) require_machine_cell(moved);
    const auto shrunk = [&](int axis) { return 1 / kMostStretch * cell.edge(axis); };
    resolve_method(far_model->config().method, {{}, system.charges, Cell({shrunk(0), shrunk(1), shrunk(2)}), {}, {}});
    far_model->change_cell(moved);
    summary.cell = system.cell = cell;
  }

  System system;
  SystemSummary summary;
  WorkOptions options;
  Model model;
  std::unique_ptr<FarModel> far_model;
  HostPart host;
};

Evaluator::Evaluator(const Settings& settings, const MolecularSystem& system, Model model)
    : state_(with_public_errors([&] { return std::make_unique<State>(settings, system, model); })) {}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

Evaluation Evaluator::evaluate(const std::vector<Vector>& positions) { return evaluate(positions, Request::forces); }

Evaluation Evaluator::evaluate(const double* positions, std::size_t atoms) {
  return evaluate(positions, atoms, Request::forces);
}

Evaluation Evaluator::evaluate(const std::vector<Vector>& positions, Request request) {
  return evaluate(reinterpret_cast<const double*>(positions.data()), positions.size(), request);
}

Evaluation Evaluator::evaluate(const double* positions, std::size_t atoms, Request request) {
  return with_public_errors([&] {
    state_->set_positions(positions, atoms);
    return state_->evaluate(request);
  });
}

void Evaluator::set_cell(const Matrix& edges) {
  with_public_errors([&] { state_->set_cell(to_cell(edges)); });
}

void Evaluator::set_scaled_pairs(const std::vector<ScaledPair>& pairs) {
  with_public_errors([&] { state_->host.set_scaled_pairs(pairs, state_->system); });
}

double Evaluator::cutoff() const { return state_->far_model->config().method.cutoff; }

PairTerm Evaluator::near_kernel(double distance) const {
  return with_public_errors([&]() -> PairTerm {
    require_distance(distance, false);
    const Splitting& splitting = state_->host.near().splitting();
    if (distance >= splitting.cutoff) return {0, 0};
    const PairTerm less_far = excluded_kernel(distance);
    return {kCoulomb * (1 / distance - splitting.near_shift) + less_far.energy,
            kCoulomb / (distance * distance) + less_far.force};
  });
}

PairTerm Evaluator::excluded_kernel(double distance) const {
  return with_public_errors([&]() -> PairTerm {
    require_distance(distance, true);
    const Radial far = state_->host.near().splitting().far(distance * distance);
    return {-kCoulomb * far.value, kCoulomb * 2 * distance * far.slope};
  });
}

double Evaluator::self_energy() const {
  return with_public_errors([&] { return state_->host.near().self_energy(state_->system); });
}

double Evaluator::background_energy() const {
  return with_public_errors([&] { return state_->host.near().background_energy(state_->system); });
}

std::string Evaluator::config() const {
  return with_public_errors([&] { return config_as_toml(state_->far_model->config()); });
}

}  // namespace v1
}  // namespace farsim
