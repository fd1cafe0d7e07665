#include "methods/useries/search.hpp"

#include <algorithm>
#include <cmath>

#include "methods/grid_choice.hpp"
#include "methods/useries/series.hpp"

namespace farsim {
namespace {

// Bases from Table 1 of the u-series paper. Just below each, the C¹ far kernel narrows abruptly, and the C² does not.
constexpr double kFirstDoubleRoot = 1.62976708826776469;
constexpr double kSecondDoubleRoot = 1.32070036405934420;
constexpr double kThirdDoubleRoot = 1.21812525709410644;

// clang-format off
constexpr std::array kBases{
    4.0, 3.5, 3.0, 2.7, 2.5, 2.35, 2.2, 2.1, 2.0, 1.95, 1.9, 1.85, 1.8, 1.77, 1.74, 1.71, 1.68, 1.65, kFirstDoubleRoot,
    1.6, 1.58, 1.56, 1.54, 1.52, 1.5, 1.47, 1.42, 1.4, 1.37, 1.35, kSecondDoubleRoot, 1.3, 1.27, kThirdDoubleRoot};
// clang-format on

/// Chooses the construction that has the wider far kernel for its error at this base.
Construction construction_for(double base) {
  const bool past_a_jump =
      (base < kFirstDoubleRoot && base > 1.46) || (base < kSecondDoubleRoot && base > kThirdDoubleRoot);
  return past_a_jump ? Construction::c2 : Construction::c1;
}

SplittingChoice choice_of(const SearchRequest& request, double base, Construction construction) {
  MethodConfig trial = request.method;
  auto& own = trial.own.of<USeriesConfig>();
  own.base = base;
  own.construction = construction;
  if (request.searches("method.terms")) own.terms = default_terms(trial, *request.system.cell);
  const auto apply = [base, construction, terms = own.terms](MethodConfig& method) {
    auto& chosen = method.own.of<USeriesConfig>();
    chosen.base = base;
    chosen.construction = construction;
    chosen.terms = terms;
  };
  return {apply, useries_terms(trial, 1)[0].sigma};
}

/// The force error of a term of this width, and the wider ones, on cells: fitted to DHFR at orders 4 to 6.
double cell_error(double cell_side, double sigma, int order) { return 2.5 * std::pow(cell_side / sigma / 7.35, order); }

/// For each order, the most terms that cells of that order can take within the target, if a lower order takes fewer.
std::vector<MethodConfig> with_cells(const MethodConfig& method, const Int3& torus, const SearchRequest& request) {
  constexpr double kShareOfTarget = 0.75;
  const auto& given = method.own.of<USeriesConfig>();
  const Vec3 lengths = request.system.cell->lengths();
  const std::vector<GaussianTerm> terms = useries_terms(method, *given.terms);
  std::vector<MethodConfig> options;
  int end_term = *given.terms;
  for (const int order :
       request.searches("method.wide.order") ? std::vector{4, 5, 6, 7} : std::vector{given.wide.order}) {
    int first = request.searches("method.wide.first_term") ? 1 : given.wide.first_term;
    while (request.searches("method.wide.first_term") && first < end_term &&
           cell_error(widest_spacing(lengths, torus), terms[first].sigma, order) > kShareOfTarget * request.target)
      ++first;
    if (first >= end_term) continue;
    options.emplace_back(method).own.of<USeriesConfig>().wide = {torus, {}, order, first};
    end_term = first;
  }
  return options;
}

/// The coarsest grids that resolve the first wide term as well as method.grid does the narrowest. Their six further
/// rounds pay only where a node's block is large.
std::vector<MethodConfig> with_coarse_grids(const MethodConfig& method, const Int3& torus,
                                            const SearchRequest& request) {
  constexpr std::int64_t kLeastBlock = 200;
  const auto& given = method.own.of<USeriesConfig>();
  if (product(*method.grid) < kLeastBlock * product(torus)) return {};
  const std::vector<GaussianTerm> terms = useries_terms(method, *given.terms);
  const int order = request.searches("method.wide.order") ? std::clamp(*method.spread.support, 3, 8) : given.wide.order;
  std::vector<MethodConfig> options;
  for (const int first :
       request.searches("method.wide.first_term") ? std::vector{2, 3} : std::vector{given.wide.first_term}) {
    if (first >= *given.terms) continue;
    Int3 factors;
    for (int axis : kAxes) {
      int factor = std::max(1, static_cast<int>(1.03 * terms[first].sigma / terms[0].sigma));
      while ((*method.grid)[axis] % factor != 0) --factor;
      factors[axis] = factor;
    }
    if (product(factors) > 1) options.emplace_back(method).own.of<USeriesConfig>().wide = {{}, factors, order, first};
  }
  return options;
}

void add_routes(const SearchRequest& request, SearchRanges& ranges) {
  ranges.is_branched = [](const MethodConfig& method) { return method.own.of<USeriesConfig>().wide.is_set(); };
  if (request.searches("method.axis_order")) {
    ranges.rerouted = [](MethodConfig method) {
      auto& own = method.own.of<USeriesConfig>();
      const int terms_on_grid = own.wide.is_set() ? own.wide.first_term : *own.terms;
      own.axis_order = AxisOrder::rotated;
      return method.solver == Solver::fft || terms_on_grid < 2 ? std::vector<MethodConfig>{} : std::vector{method};
    };
  }
  if (request.method.own.of<USeriesConfig>().wide.is_set()) return;
  ranges.branched = [method = request.method, &system = request.system, target = request.target,
                     fixed_keys = request.fixed_keys](const MethodConfig& candidate, const Int3& torus) {
    const SearchRequest kept{method, system, target, fixed_keys};
    std::vector<MethodConfig> options;
    if (candidate.solver != Solver::convolution) return options;
    if (kept.searches("method.wide.coarsening")) options = with_coarse_grids(candidate, torus, kept);
    // Where blocks are that large, spreading every atom twice costs more than the halos do.
    return options.empty() && kept.searches("method.wide.cells") ? with_cells(candidate, torus, kept) : options;
  };
}

}  // namespace

SearchRanges useries_ranges(const SearchRequest& request) {
  const auto& given = request.method.own.of<USeriesConfig>();
  SearchRanges ranges;
  add_routes(request, ranges);
  add_kaiser_variant(request, ranges);
  if (request.method.spread.window == Window::midtown) ranges.narrowest_support = ranges.widest_support = 4;
  if (request.searches("method.terms")) {
    ranges.cheapen = [](MethodConfig& method) {
      auto& own = method.own.of<USeriesConfig>();
      return --*own.terms > (own.wide.is_set() ? own.wide.first_term : 0);
    };
  }
  if (!request.searches("method.base")) {
    ranges.splittings = {choice_of(request, given.base, given.construction)};
    return ranges;
  }
  for (const double base : kBases) {
    const Construction construction =
        request.searches("method.construction") ? construction_for(base) : given.construction;
    // These bases are narrower and less accurate than the double root, and would trap a descent.
    if (construction == Construction::c1 && base < kFirstDoubleRoot && base > 1.55) continue;
    if (base == 2) ranges.first_splitting = static_cast<int>(ranges.splittings.size());
    ranges.splittings.push_back(choice_of(request, base, construction));
  }
  return ranges;
}

}  // namespace farsim
