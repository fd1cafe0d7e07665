#include "tune/shortlist.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <map>

#include "core/errors.hpp"
#include "methods/grid_choice.hpp"
#include "tune/mesh_search.hpp"
#include "tune/shortfall.hpp"

namespace farsim {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The search for a narrower support tries grids up to this much finer than the first that meets the target, which
/// reaches past the next power of two.
constexpr double kSupportRange = 2.2;
/// No method's error falls faster than this power of the spacing, so grids that cannot meet the target are skipped.
constexpr double kSteepestPower = 14;
constexpr double kLongestSkip = 1.4;
/// The target is out of reach if a grid this much finer lowers the error by less than a tenth.
constexpr double kStagnantRange = 1.6;
constexpr int kMeasurementsPerMesh = 3;
constexpr std::size_t kBranchedMeshes = 2;

/// The least error so far, by estimate or by measurement.
struct Closest {
  std::optional<MethodConfig> method;
  double error = kInfinity;

  void offer(const MethodConfig& other, double other_error) {
    if (!method || other_error < error) *this = {other, other_error};
  }
};

struct FamilyBest {
  std::size_t next_place = 0;  ///< The index of the widest support that has no candidate.
  int halo_hops = std::numeric_limits<int>::max();
};

/// Walks one variant's grids from coarse to fine, with a support that only falls.
class GridSearch {
 public:
  GridSearch(const SearchSpace& space, ErrorEvaluator& evaluator, const System& system, Shortlist& shortlist,
             Closest& closest)
      : space_(space),
        evaluator_(evaluator),
        search_(space, evaluator),
        system_(system),
        shortlist_(shortlist),
        closest_(closest) {}

  void run(const MethodConfig& variant, const std::function<void(double)>& progress) {
    const std::vector<GridOption> ladder = space_.grids(variant);
    const std::size_t first = first_to_meet(variant, ladder);
    const double range = space_.ranges().finest_grid;
    for (std::size_t i = first; i < ladder.size(); ++i) {
      const double fineness = spacing_of(ladder[first]) / spacing_of(ladder[i]);
      if (fineness > range) break;
      progress((fineness - 1) / (range - 1));
      MethodConfig mesh = variant;
      mesh.grid = ladder[i].grid;
      visit(mesh, ladder[i].families, fineness > kSupportRange);
    }
  }

  /// Moves part of the work of some candidates to a branch, and searches their splitting and taps anew.
  void branch(std::vector<Candidate> candidates, const Int3& torus) {
    const SearchRanges& ranges = space_.ranges();
    std::erase_if(candidates, [&](const Candidate& one) { return ranges.branched(one.method, torus).empty(); });
    // What stays on the first mesh is quick if its halo is near and its blocks are small.
    std::ranges::stable_sort(candidates, {}, [&](const Candidate& one) {
      const int support = *one.method.spread.support;
      std::int64_t cover = 1;
      for (int axis : kAxes) cover *= ceil_div((*one.method.grid)[axis], torus[axis]) + support;
      return std::pair(halo_hops(*one.method.grid, support, torus), cover);
    });
    candidates.resize(std::min(candidates.size(), kBranchedMeshes));
    for (const Candidate& candidate : candidates) {
      for (const MethodConfig& mesh : ranges.branched(candidate.method, torus)) {
        try {
          add_measured(mesh);
        } catch (const InfeasibleError&) {
          continue;  // The splitting that the search ended on has too few terms for two branches.
        }
      }
    }
  }

 private:
  MethodConfig with_support(MethodConfig mesh, std::size_t place) const {
    mesh.spread.support = space_.supports()[place];
    return mesh;
  }

  double spacing_of(const GridOption& option) const { return widest_spacing(system_.cell->lengths(), option.grid); }

  /// The index of the first grid that meets the target with the widest support, or ladder.size() if none does.
  std::size_t first_to_meet(const MethodConfig& variant, const std::vector<GridOption>& ladder) {
    MethodConfig mesh = with_support(variant, 0);
    double least_error = kInfinity;
    double next_spacing = kInfinity;
    double last_spacing = 0;
    for (std::size_t i = 0; i < ladder.size(); ++i) {
      const double spacing = spacing_of(ladder[i]);
      if (spacing > next_spacing && i + 1 < ladder.size()) continue;
      mesh.grid = ladder[i].grid;
      const MeshSearch::Found found = search_.reach(mesh, shortlist_.target);
      if (!found.method) continue;
      if (found.error <= shortlist_.target) return i;
      closest_.offer(*found.method, found.error);
      next_spacing = spacing / std::min(std::pow(found.error / shortlist_.target, 1 / kSteepestPower), kLongestSkip);
      const bool gains = found.error <= 0.9 * least_error;
      if (!gains && spacing <= last_spacing) break;
      if (!gains) continue;
      least_error = found.error;
      last_spacing = std::min(spacing / kStagnantRange, variant.cutoff / 3);  // Coarser grids may hold the same waves.
    }
    return ladder.size();
  }

  /// The index of the widest support with which the grid beats the family's candidates, in support or in halo hops.
  std::size_t first_useful_place(const Int3& grid, int family, bool halo_only) {
    const FamilyBest& best = families_[family];
    std::size_t place = 0;
    while (place < space_.supports().size() && (halo_only || place < best.next_place) &&
           halo_hops(grid, space_.supports()[place], family) >= best.halo_hops)
      ++place;
    return place;
  }

  /// Adds the grid with its least support, if that gives one of its families a narrower support or a nearer halo.
  void visit(const MethodConfig& mesh, const std::vector<int>& families, bool halo_only) {
    const std::vector<int>& supports = space_.supports();
    std::size_t wanted = supports.size();
    for (const int family : families) wanted = std::min(wanted, first_useful_place(*mesh.grid, family, halo_only));
    if (halo_only && wanted > place_) return;
    std::size_t end = std::max(wanted, place_);
    const double target = shortlist_.target;
    while (end < supports.size() && search_.reach(with_support(mesh, end), target).error <= target) place_ = end++;
    // The estimates so far ignore shortened taps, coarser levels and rounding, which may need a wider support.
    for (std::size_t place = end; place > wanted && place + 2 > end;) {
      if (!add_measured(with_support(mesh, --place))) continue;
      for (const int family : families) {
        FamilyBest& best = families_[family];
        best = {std::max(best.next_place, place + 1),
                std::min(best.halo_hops, halo_hops(*mesh.grid, supports[place], family))};
      }
      return;
    }
  }

  bool add_measured(const MethodConfig& mesh) {
    const double target = shortlist_.target;
    double goal = target;
    for (int attempt = 0; attempt < kMeasurementsPerMesh; ++attempt) {
      std::optional<MethodConfig> method = search_.cheapest(mesh, goal);
      const bool is_last = !method;
      if (is_last && attempt == 0 && shortlist_.candidates.empty()) method = search_.reach(mesh, target).method;
      if (!method) return false;
      const double error = evaluator_.measure(*method);
      if (error <= target) {
        shortlist_.candidates.push_back({resolve_method(*method, system_), error});
        return true;
      }
      closest_.offer(*method, error);
      // Tighten the goal by the error that the estimate missed, through its sample or through rounding.
      const double estimate = evaluator_.estimate(*method).error;
      const double left = target * target - error * error + estimate * estimate;
      if (is_last || left <= 0) return false;
      goal = 0.995 * std::sqrt(left);
    }
    return false;
  }

  const SearchSpace& space_;
  ErrorEvaluator& evaluator_;
  MeshSearch search_;
  const System& system_;
  Shortlist& shortlist_;
  Closest& closest_;
  std::size_t place_ = 0;  ///< The index of the narrowest support that has met the target.
  std::map<int, FamilyBest> families_;
};

/// Searches for an error of at most `goal`. The shortfall speaks of the user's `target`.
Shortlist search(const Config& config, double goal, double target, ReferenceForces& reference, const Progress& progress,
                 const std::vector<Int3>& tori) {
  const System& system = reference.system();
  const SearchSpace space(config, system, goal);
  ErrorEvaluator evaluator(config, goal, reference);
  Shortlist shortlist;
  shortlist.target = goal;
  Closest closest;
  const std::vector<MethodConfig>& variants = space.variants();
  for (std::size_t i = 0; i < variants.size(); ++i) {
    GridSearch(space, evaluator, system, shortlist, closest).run(variants[i], [&](double share) {
      progress("measuring errors", (static_cast<double>(i) + share) / static_cast<double>(variants.size()));
    });
  }
  const std::vector<Candidate> of_one_mesh = shortlist.candidates;
  for (const Int3& torus : tori) GridSearch(space, evaluator, system, shortlist, closest).branch(of_one_mesh, torus);
  for (const Candidate& candidate : std::vector(shortlist.candidates)) {
    for (const MethodConfig& method : space.ranges().rerouted(candidate.method)) {
      if (const double error = evaluator.measure(method); error <= goal)
        shortlist.candidates.push_back({method, error});
    }
  }
  if (!shortlist.candidates.empty()) return shortlist;

  if (evaluator.found_heating() && !config.user_keys.contains("tune.max_energy_jump")) {
    Config lenient = config;  // The keys that the user fixed outweigh a default.
    lenient.tune.max_energy_jump.reset();
    return search(lenient, goal, target, reference, progress, tori);
  }

  // With nothing to try, the user's keys contradict each other, and resolving them says how.
  MethodConfig method = resolve_method(closest.method.value_or(config.method), system);
  method.layout = Layout::automatic;
  const auto [errors, overflows] = evaluator.explain(method);
  const Candidate last{method, errors.total.value_or(0)};
  if (evaluator.measure(method) <= goal) return {goal, {last}, {}, {}};
  if (goal < target && last.error <= target && overflows == 0)
    return search(config, target, target, reference, progress, tori);  // It can be met, but with no margin.
  if (evaluator.found_heating()) {
    return {goal,
            {},
            last,
            fmt::format(
                "no setting of {} meets both an error of {:g} and tune.max_energy_jump = {:g}: raise one of them, or "
                "leave method.spread.window and method.spread.support for the tuner to choose",
                method.name, target, *config.tune.max_energy_jump)};
  }
  return {goal, {}, last, describe_shortfall(config, target, errors, overflows)};
}

}  // namespace

// The error is an RMS over the atoms, so its scatter from frame to frame falls as the root of their number.
double error_goal(const Config& config, double target, const System& system) {
  const double usual = std::min(0.25, 3 / std::sqrt(static_cast<double>(system.atoms())));
  return target / (1 + config.tune.margin.value_or(usual));
}

Shortlist find_shortlist(const Config& config, double target, ReferenceForces& reference, const Progress& progress,
                         const std::vector<Int3>& tori) {
  Shortlist shortlist =
      search(config, error_goal(config, target, reference.system()), target, reference, progress, tori);
  shortlist.target = target;
  return shortlist;
}

}  // namespace farsim
