#pragma once

#include "tune/error_evaluator.hpp"
#include "tune/search_space.hpp"

namespace farsim {

/// Finds a method's remaining settings for one `mesh`, which is a variant with its grid and support set. It uses
/// estimated errors, and starts each search where the last one ended, so neighbouring meshes cost few estimates.
class MeshSearch {
 public:
  MeshSearch(const SearchSpace& space, ErrorEvaluator& evaluator);

  struct Found {
    Shape shape;
    std::optional<MethodConfig> method;  ///< Empty if the grid is too coarse for every shape.
    double error = 0;                    ///< The error before tap_tolerance shortens the taps.
  };

  /// Descends in splitting and width, until the error meets the goal or falls no further.
  Found reach(const MethodConfig& mesh, double goal);
  /// The setting of least grid work that meets the goal.
  std::optional<MethodConfig> cheapest(const MethodConfig& mesh, double goal);

 private:
  Found at(const MethodConfig& mesh, const Shape& shape);
  Found nearest(const MethodConfig& mesh, const Shape& shape);
  Found descend_from(const MethodConfig& mesh, Found best, double goal);
  bool descend(const MethodConfig& mesh, int Shape::*knob, double goal, Found& best);
  double uncut_error(MethodConfig method);
  std::optional<MethodConfig> trimmed(const Found& found, double goal);
  std::optional<MethodConfig> loosest(MethodConfig method, double MethodConfig::*tolerance,
                                      const std::vector<double>& tolerances, double goal);

  const SearchSpace& space_;
  ErrorEvaluator& evaluator_;
  Shape start_;
};

}  // namespace farsim
