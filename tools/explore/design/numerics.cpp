#include "design/numerics.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <list>

#include "core/errors.hpp"
#include "methods/methods.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"
#include "sweep/stored_answers.hpp"
#include "tune/cutoff.hpp"
#include "tune/widths_evaluator.hpp"

namespace farsim {
namespace {

/// The method's share of the error. Errors add in squares, so this leaves a quarter of it to narrow words.
constexpr double kShareOfMethod = 0.97;
/// The most that they may have. Rounding is noise, and so heats a simulation more than the method's error does.
constexpr double kShareOfRounding = 0.3;

/// Applies settings that the search has found. They do not become the user's.
void adopt(Config& config, const std::string& settings) {
  const std::set<std::string> user_keys = config.user_keys;
  apply_toml(config, settings, "a stored step of the search");
  config.user_keys = user_keys;
}

/// Measures one system's method at any widths, by the golden model.
class RoundingMeter {
 public:
  RoundingMeter(const Config& config, const Workload& workload, const SweepFolder& folder, double error, int threads)
      : config_(config),
        answers_(folder, workload.key, workload.system.atoms()),
        reference_(workload.system, {threads, {}}, &answers_),
        in_double_(far_part(config.method, workload.system, {threads, {}}).forces),
        exact_far_(reference_.exact().forces),
        most_total_(std::min(error_goal(config, error, workload.system), config.check.max_total_error.value_or(error))),
        most_arithmetic_(std::min(kShareOfRounding * error, config.check.max_arithmetic_error)) {
    config_.machine.torus = {1, 1, 1};  // No nodes are built, so their memory does not count.
    const std::vector<Vec3>& host = reference_.host(config.method).sum.forces;
    for (std::size_t atom = 0; atom < host.size(); ++atom) exact_far_[atom] -= host[atom];
    // Widths that the user set may take more than that share.
    most_arithmetic_ = std::max(most_arithmetic_, 1.2 * errors(config.precision).arithmetic);
    most_arithmetic_ = std::min(most_arithmetic_, config.check.max_arithmetic_error);
  }

  /// Its error is a share of what is allowed.
  WidthsTrial measure(const PrecisionConfig& widths) {
    const Measured found = errors(widths);
    return {widths, std::max(found.total / most_total_, found.arithmetic / most_arithmetic_), found.spare_bits};
  }

 private:
  struct Measured {
    double total;
    double arithmetic;
    int spare_bits;
  };

  Measured errors(const PrecisionConfig& widths) {
    config_.precision = widths;
    const auto [entry, is_new] = known_.try_emplace(settings_text(config_, "precision."));
    if (!is_new) return entry->second;
    const auto [forces, spare_bits] = rounded_far_forces(config_, reference_.system());
    return entry->second = {reference_.error_between(forces, exact_far_).value_or(0),
                            reference_.error_between(forces, in_double_).value_or(0), spare_bits};
  }

  Config config_;
  StoredAnswers answers_;
  ReferenceForces reference_;
  std::vector<Vec3> in_double_;
  std::vector<Vec3> exact_far_;  ///< What would make the total exact.
  double most_total_;
  double most_arithmetic_;
  std::map<std::string, Measured> known_;
};

std::vector<Width> searched_widths(const Config& config) {
  std::vector<Width> widths = open_widths(config, config.method.solver == Solver::fft);
  if (!config.step.whole) return widths;
  // The meter sees only the far part, and a whole step also keeps its atoms and pairs in these.
  for (const Width shared : {&PrecisionConfig::position_bits, &PrecisionConfig::charge_bits,
                             &PrecisionConfig::force_bits, &PrecisionConfig::pair_bits})
    std::erase(widths, shared);
  return widths;
}

std::vector<Solver> solvers_to_try(const Config& config) {
  const std::vector<Solver>& solvers = method_of(config.method).traits.machine_solvers;
  if (config.user_keys.contains("method.solver")) return {*config.method.solver};
  if (solvers.empty()) throw InfeasibleError("the machine runs no such method.name: it runs " + machine_methods_text());
  return solvers;
}

}  // namespace

Json Numerics::search_shortlist(const Config& config, std::size_t system, const std::vector<Int3>& tori,
                                int threads) const {
  const Workload& workload = workloads_[system];
  StoredAnswers answers(workshop_.folder(), workload.key, workload.system.atoms());
  ReferenceForces reference(workload.system, {threads, {}}, &answers);
  Shortlist found;
  try {
    found = find_shortlist(config, kShareOfMethod * error_, reference, {}, tori);
    if (found.candidates.empty()) found = find_shortlist(config, error_, reference, {}, tori);
  } catch (const InfeasibleError& refusal) {
    found.shortfall = refusal.what();
  }
  return Json::parse(shortlist_text(found));
}

Numerics::Numerics(const Workshop& workshop, const std::vector<Workload>& workloads, double error,
                   const std::vector<std::vector<Int3>>& tori_by_system)
    : workshop_(workshop), workloads_(workloads), error_(error) {
  std::vector<double> cutoffs;
  cutoffs.reserve(workloads.size());
  for (const Workload& one : workloads)
    cutoffs.push_back(searches_cutoff(one.config) ? one.config.step.least_cutoff : one.config.method.cutoff);
  find_shortlists(solvers_to_try(workloads[0].config), cutoffs, tori_by_system);
}

Numerics Numerics::with_longer_cutoffs(const Chip& chip) const {
  std::vector<double> cutoffs;
  std::vector<std::vector<Int3>> tori;
  for (const Config& base : chip.bases) {
    const double cutoff = base.method.cutoff;
    cutoffs.push_back(searches_cutoff(base) ? std::ceil(10 * kCutoffRatio * cutoff) / 10 : cutoff);
    tori.push_back({base.machine.torus});
  }
  Numerics longer = *this;
  longer.find_shortlists({*chip.bases[0].method.solver}, cutoffs, tori);
  return longer;
}

void Numerics::find_shortlists(const std::vector<Solver>& solvers, const std::vector<double>& cutoffs,
                               const std::vector<std::vector<Int3>>& tori_by_system) {
  std::vector<Errand> errands;
  for (const Solver solver : solvers) {
    for (std::size_t system = 0; system < workloads_.size(); ++system) {
      Config config = workloads_[system].config;
      set_value(config, "method.solver", name_of(solver));
      config.method.cutoff = cutoffs[system];
      config.sweep.error = error_;
      const std::vector<Int3>& tori = tori_by_system[system];
      std::string inputs = shortlist_key(workloads_[system].key, config);
      for (const Int3& torus : tori) inputs += ' ' + to_string(torus);
      errands.push_back({search_key(inputs), [this, config, system, &tori](int threads) {
                           return search_shortlist(config, system, tori, threads);
                         }});
    }
  }
  const std::vector<Json> answers = workshop_.run("finding the methods that meet the error", errands);
  shortlists_.clear();
  for (std::size_t i = 0; i < answers.size(); ++i)
    shortlists_[solvers[i / workloads_.size()]].push_back(parse_shortlist(answers[i].dump()));
}

bool Numerics::meets_error(Solver solver) const {
  return std::ranges::none_of(shortlists_.at(solver), [](const Shortlist& list) { return list.candidates.empty(); });
}

std::vector<Solver> Numerics::solvers() const {
  std::vector<Solver> solvers;
  const Shortlist* failed = nullptr;
  for (const auto& [solver, lists] : shortlists_) {
    const auto empty = std::ranges::find_if(lists, [](const Shortlist& list) { return list.candidates.empty(); });
    if (empty == lists.end()) {
      solvers.push_back(solver);
    } else if (failed == nullptr || !failed->closest) {
      failed = &*empty;
    }
  }
  if (!solvers.empty() || failed == nullptr) return solvers;
  if (failed->closest) throw CheckError(failed->shortfall);
  throw InfeasibleError(failed->shortfall);
}

void Numerics::choose_methods(std::vector<Chip>& chips) const {
  std::vector<Errand> errands;
  for (const Chip& chip : chips) {
    for (std::size_t system = 0; system < workloads_.size(); ++system) {
      const Shortlist& list = shortlist(*chip.bases[system].method.solver, system);
      Config config = chip.open_config(system);
      config.method = workloads_[system].config.method;
      const auto choose = [this, config, system, &list](int) -> Json {
        try {
          const Choice choice = choose_fastest(config, list.candidates, workloads_[system].system);
          return {{"method", settings_text(choice.config, "method.")}};
        } catch (const InfeasibleError&) {
          return Json::object();  // The chip's trial will say why.
        }
      };
      errands.push_back({errand_key(shortlist_text(list), {workloads_[system]}, {config}), choose});
    }
  }
  const std::vector<Json> answers = workshop_.run("choosing the method", errands);
  for (std::size_t i = 0; i < answers.size(); ++i)
    adopt(chips[i / workloads_.size()].bases[i % workloads_.size()], answers[i].value("method", ""));
}

Json Numerics::search_widths(Chip chip, int threads) const {
  const Config& given = workloads_[0].config;
  std::list<RoundingMeter> meters;
  for (const Workload& workload : workloads_) {
    Config& base = chip.bases[meters.size()];
    base.precision = given.precision;
    meters.emplace_back(base, workload, workshop_.folder(), error_, threads);
  }
  int kept_bits = 0;
  WidthsSpace space{given.precision, searched_widths(chip.bases[0]), {}, {}};
  space.measure = [&](const PrecisionConfig& widths) {
    WidthsTrial worst{widths, 0, std::numeric_limits<int>::max()};
    for (RoundingMeter& meter : meters) worst = worse_of(worst, meter.measure(widths));
    worst.spare_bits -= kept_bits;
    return worst;
  };
  space.area = [&](const PrecisionConfig& widths) {
    for (Config& base : chip.bases) base.precision = widths;
    return chip.mm2();
  };
  // Other frames may need a bit more.
  if (space.measure(given.precision).spare_bits > 0) kept_bits = 1;
  const WidthsTrial start = space.measure(given.precision);
  Config chosen = given;
  if (!space.free.empty() && start.meets(1)) chosen.precision = least_area_trial(space, start, 1).widths;
  return {{"widths", settings_text(chosen, "precision.")}};
}

void Numerics::choose_widths(std::vector<Chip>& chips) const {
  std::vector<Errand> errands;
  for (const Chip& chip : chips) {
    // The sizes only weigh one width against another, so they are left out, and one search serves every budget.
    Chip usual{chip.bases, {}, chip.units};
    usual.fit_rows();
    for (Config& base : usual.bases) {
      base.precision = workloads_[0].config.precision;
      base.method.layout = Layout::automatic;
    }
    errands.push_back({errand_key(fmt::format("widths {}", error_), workloads_, usual.bases),
                       [this, usual](int threads) { return search_widths(usual, threads); }});
  }
  const std::vector<Json> answers = workshop_.run("choosing the widths", errands);
  for (std::size_t i = 0; i < answers.size(); ++i) {
    for (Config& base : chips[i].bases) adopt(base, answers[i].at("widths"));
  }
}

}  // namespace farsim
