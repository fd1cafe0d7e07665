// The series of Gaussians.
#pragma once

#include "config/method_config.hpp"
#include "core/cell.hpp"
#include "methods/useries/constants.hpp"
#include "reference/splitting.hpp"

namespace farsim {

enum class AxisOrder { same, rotated };

/// [method.wide]: the terms from `first_term` on leave method.grid, either for cells or for a coarser grid.
struct WideTermsConfig {
  std::optional<Int3> cells;
  std::optional<Int3> coarsening;
  int order{};
  int first_term{};

  bool is_set() const { return cells || coarsening; }
  Int3 points_in_cells() const { return order * *cells; }
  bool operator==(const WideTermsConfig&) const = default;
};

struct USeriesConfig {
  double base{};
  Construction construction{};
  std::optional<int> terms;
  AxisOrder axis_order{};
  WideTermsConfig wide;

  bool operator==(const USeriesConfig&) const = default;
};

/// One Gaussian of a u-series. Its Fourier transform is volume * exp(-sigma² k² / 2).
struct GaussianTerm {
  double sigma = 0;
  double volume = 0;
};

/// The first `count` terms of the method's u-series, the narrowest first.
std::vector<GaussianTerm> useries_terms(const MethodConfig& method, int count);

Splitting useries_splitting(const MethodConfig& method);

/// The fewest terms that put Eq. 33 below 1e-9, or kMaxTerms + 1 if none do. Wider terms affect only k = 0.
int terms_that_matter(const MethodConfig& method, const Cell& cell);
/// As terms_that_matter(), but throws InfeasibleError if the cell needs more than kMaxTerms.
int default_terms(const MethodConfig& method, const Cell& cell);

}  // namespace farsim
