#include "methods/useries/search.hpp"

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
  return {[own](MethodConfig& method) { method.own.of<USeriesConfig>() = own; }, useries_terms(trial, 1)[0].sigma};
}

}  // namespace

SearchRanges useries_ranges(const SearchRequest& request) {
  const auto& given = request.method.own.of<USeriesConfig>();
  SearchRanges ranges;
  if (request.searches("method.terms"))
    ranges.cheapen = [](MethodConfig& method) { return --*method.own.of<USeriesConfig>().terms > 0; };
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
