#include "design/design.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "design/explanation.hpp"
#include "design/numerics.hpp"
#include "settings/keys.hpp"
#include "tune/cutoff.hpp"

namespace farsim {
namespace {

constexpr Ladder kCoarse{0.5, 0.7, 1.4, 2};
constexpr Ladder kFine{0.8, 0.9, 1.1, 1.25};

/// A rival is dropped if it is slower than the best by these ratios: before its sizes are searched, and after.
constexpr double kWorthSizing = 1.3;
constexpr double kWorthRefining = 1.05;
/// The same for a new method on a chip that was sized for another.
constexpr double kWorthResizing = 1.1;

void require_one_chip(const std::vector<Workload>& workloads) {
  const Config& first = workloads[0].config;
  for (const Parameter& parameter : parameters()) {
    const std::string& key = parameter.key;
    const bool is_of_chip = (key.starts_with("machine.") && key != "machine.torus") || key.starts_with("precision.") ||
                            key == "method.name" || key == "method.solver";
    for (const Workload& workload : workloads) {
      const Config& own = workload.config;
      if (is_of_chip &&
          (parameter.get(own) != parameter.get(first) || own.user_keys.contains(key) != first.user_keys.contains(key)))
        throw InputError(key + " differs between the systems, but one chip serves them all: set it in a file for all");
    }
  }
}

class Search {
 public:
  Search(const Workshop& workshop, const std::vector<Workload>& workloads, const DesignRequest& request)
      : workloads_(workloads),
        request_(request),
        budget_(request.budget),
        tori_(tori_by_system()),
        numerics_(workshop, workloads, request.error, tori_),
        trials_(workshop, workloads) {}

  Trials& trials() { return trials_; }

  ChipTrial run() {
    std::vector<ChipTrial> rivals = first_trials();
    keep_within(kWorthSizing, rivals);
    for (ChipTrial& rival : rivals) rival = resize_while(0.02, trials_, title_of(rival), rival, budget_, kCoarse);
    keep_within(kWorthRefining, rivals);

    // The best method depends on the sizes, so it is chosen again.
    std::ranges::move(with_new_methods(numerics_, rivals), std::back_inserter(rivals));
    ChipTrial best = budget_.best_of(rivals);
    if (best.chip.bases[0].step.whole) best = with_best_cutoff(with_best_import(best));
    return resize_while(0.002, trials_, title_of(best), best, budget_, kFine);
  }

 private:
  /// Those that may then win, with their widths and sizes searched again.
  std::vector<ChipTrial> with_new_methods(const Numerics& numerics, const std::vector<ChipTrial>& rivals) {
    std::vector<Chip> chips;
    chips.reserve(rivals.size());
    for (const ChipTrial& rival : rivals) chips.push_back(rival.chip);
    numerics.choose_methods(chips);
    for (std::size_t i = 0; i < chips.size(); ++i) {
      if (supports_of(chips[i]) != supports_of(rivals[i].chip)) chips[i].fit_rows();
    }
    numerics.choose_widths(chips);
    const double most_ns = kWorthResizing * budget_.best_of(rivals).ns;
    std::vector<ChipTrial> sized;
    for (const ChipTrial& trial : trials_.run("trying that", chips)) {
      if (trial.ns <= most_ns) sized.push_back(resize_while(0.01, trials_, title_of(trial), trial, budget_, kCoarse));
    }
    return sized;
  }

  ChipTrial with_best_import(ChipTrial best) {
    for (std::size_t system = 0; system < workloads_.size(); ++system) {
      if (workloads_[system].config.user_keys.contains("step.import")) continue;
      Chip other = best.chip;
      Import& import = other.bases[system].step.import;
      import = import == Import::half_shell ? Import::neutral_territory : Import::half_shell;
      best = ChipTrial(budget_.best_of({best, trials_.run("trying the other import", {other}).front()}));
    }
    return best;
  }

  ChipTrial with_best_cutoff(ChipTrial best) {
    while (std::ranges::any_of(best.chip.bases, searches_cutoff)) {
      const Numerics longer = numerics_.with_longer_cutoffs(best.chip);
      if (!longer.meets_error(*best.chip.bases[0].method.solver)) break;
      const std::vector<ChipTrial> sized = with_new_methods(longer, {best});
      if (sized.empty() || budget_.rank(sized[0]) >= budget_.rank(best)) break;
      best = sized[0];
    }
    return best;
  }

  static std::vector<std::optional<int>> supports_of(const Chip& chip) {
    std::vector<std::optional<int>> supports;
    for (const Config& base : chip.bases) supports.push_back(base.method.spread.support);
    return supports;
  }

  static std::string title_of(const ChipTrial& trial) {
    const Config& first = trial.chip.bases[0];
    return fmt::format("sizing the {} on {}", name_of(*first.method.solver), to_string(first.machine.torus));
  }

  std::vector<std::vector<Int3>> tori_by_system() const {
    std::vector<std::vector<Int3>> tori;
    for (const Workload& workload : workloads_) {
      const Int3& given = workload.config.machine.torus;
      const std::optional<Cell>& cell = workload.system.cell;
      tori.push_back(request_.varies_torus && cell ? tori_within(given, *cell) : std::vector{given});
    }
    return tori;
  }

  /// One for each solver and size of torus, with any method that meets the error.
  std::vector<Chip> bare_chips() const {
    std::vector<Chip> chips;
    for (const Solver solver : numerics_.solvers()) {
      for (std::size_t size = 0; size < std::ranges::max(tori_, {}, &std::vector<Int3>::size).size(); ++size) {
        Chip& chip = chips.emplace_back();
        chip.varies_links = request_.varies_links;
        for (std::size_t system = 0; system < workloads_.size(); ++system) {
          Config& base = chip.bases.emplace_back(workloads_[system].config);
          base.machine.torus = tori_[system][std::min(size, tori_[system].size() - 1)];
          base.method = numerics_.shortlist(solver, system).candidates.front().method;
          base.method.layout = workloads_[system].config.method.layout;
        }
      }
    }
    return chips;
  }

  /// Drops the chips that cannot run, and throws if none can.
  std::vector<ChipTrial> runnable(const std::vector<Chip>& chips) {
    std::vector<ChipTrial> all = trials_.run("trying that", chips);
    const std::string first_refusal = all.front().refusal;
    std::erase_if(all, [](const ChipTrial& trial) { return !trial.refusal.empty(); });
    if (all.empty()) throw InfeasibleError(first_refusal);
    return all;
  }

  std::vector<ChipTrial> first_trials() {
    std::vector<Chip> chips = bare_chips();
    const std::vector<ChipTrial> probes = trials_.run("finding the units in use", chips);
    for (std::size_t i = 0; i < chips.size(); ++i) {
      constexpr double kSavedByWidths = 2.5;
      chips[i].units = probes[i].refusal.empty() ? probes[i].chip.units : unit_kinds();
      chips[i].fill(0);
      const double least = chips[i].mm2();
      chips[i].fill(least + kSavedByWidths * (budget_.mm2 - least));
    }
    numerics_.choose_methods(chips);
    const std::vector<ChipTrial> chosen = runnable(chips);
    chips.clear();
    for (const ChipTrial& trial : chosen) chips.emplace_back(trial.chip).sizes.clear();
    numerics_.choose_widths(chips);
    for (Chip& chip : chips) {
      chip.fit_rows();
      chip.fill(budget_.mm2);
    }
    return runnable(chips);
  }

  /// A rival that is over the budget, but no further than the best, stays.
  void keep_within(double ratio, std::vector<ChipTrial>& rivals) const {
    const Figures best = budget_.best_of(rivals);
    std::erase_if(rivals, [&](const ChipTrial& rival) {
      return budget_.excess(rival) > ratio * budget_.excess(best) ||
             (budget_.excess(rival) >= budget_.excess(best) && rival.ns > ratio * best.ns);
    });
  }

  const std::vector<Workload>& workloads_;
  const DesignRequest& request_;
  const Budget& budget_;
  std::vector<std::vector<Int3>> tori_;
  Numerics numerics_;
  Trials trials_;
};

}  // namespace

std::vector<Int3> tori_within(const Int3& given, const Cell& cell) {
  constexpr std::size_t kMostShapes = 4;
  constexpr double kNextSize = 0.8;
  const Vec3 lengths = cell.lengths();
  std::vector<Int3> tori{given};
  auto most_nodes = static_cast<double>(product(given));
  std::size_t shapes = 0;
  for (int longest = kMaxTorusSide; longest > 0 && shapes < kMostShapes; --longest) {
    Int3 torus;
    for (int axis : kAxes)
      torus[axis] =
          std::max(1, static_cast<int>(std::lround(longest * lengths[axis] / std::ranges::max(lengths.values))));
    if (static_cast<double>(product(torus)) > most_nodes) continue;
    most_nodes = kNextSize * static_cast<double>(product(torus));
    ++shapes;
    if (torus != given) tori.push_back(torus);
  }
  return tori;
}

ChosenDesign find_design(const Workshop& workshop, const std::vector<Workload>& workloads, const DesignRequest& request,
                         const Progress& progress) {
  require_one_chip(workloads);
  Search search(workshop, workloads, request);
  const ChipTrial best = search.run();
  Trials& trials = search.trials();

  ChosenDesign design;
  design.figures = best;
  design.margins = margins_of(trials, best, request.budget, kFine);
  design.runs = trials.check(best.chip, progress);
  for (Result& run : design.runs) {
    if (const std::optional<double> error = run.accuracy->errors.total; error > request.error)
      run.verdict.fail(Status::inaccurate,
                       fmt::format("error.total is {:.3g}, above the target of {:g}", *error, request.error));
  }
  design.obstacles = obstacles_of(best, design.runs, request.budget);
  design.designs_tried = trials.count();
  trials.store_table(verdict_on(design, request));
  return design;
}

}  // namespace farsim
