#pragma once

#include "methods/method.hpp"

namespace farsim {

/// Ewald's splitting, by method.sigma and method.shift_near.
Splitting ewald_splitting(const MethodConfig& method);

/// A method that sums the far part of Ewald's splitting on a mesh.
///
/// Widths that are not given are those of least estimated error for the cutoff, grid and support, so a finer grid
/// improves the near part too.
class EwaldMesh : public Method {
 public:
  /// A method's defaults, chosen for a total error near 1e-4 on a solvated protein.
  struct Defaults {
    int support;
    double points_per_sigma = 1.6;
    bool spreads_whole_sigma = false;  ///< If set, sigma follows from the window's width.
  };

  /// Adds method.sigma to the splitting's keys, so `traits` need not list it.
  EwaldMesh(MethodTraits traits, const Defaults& defaults);

  void resolve(MethodConfig& method, const System& system) const override;
  Splitting splitting(const MethodConfig& method) const override { return ewald_splitting(method); }
  SearchRanges search_ranges(const SearchRequest& request) const override;

  const Defaults defaults;

 protected:
  /// The first step of resolve(): the support and the grid.
  void resolve_grid(MethodConfig& method, const Cell& cell) const;
};

/// The cutoff, in sigmas, at which the near part's error is a little under 1e-4.
inline constexpr double kUsualSigmas = 4.2;
inline constexpr double kNarrowestGaussian = 0.45;  // spacings

/// The least sigma that a Gaussian window one spacing wide allows.
double sigma_per_width(const Cell& cell, const Int3& grid);

/// Rounds a derived default, so that it reads well and does not depend on the last bits of a search.
double to_four_digits(double value);

}  // namespace farsim
