#include "tune/mesh_search.hpp"

#include <algorithm>
#include <limits>

namespace farsim {
namespace {

/// The error that a step must get below to count as a gain. Far from the goal, only large gains can matter.
double worthwhile_error(double error, double goal) { return error * (goal > 0 && error > 3 * goal ? 0.98 : 0.997); }

/// Work falls in jumps as terms drop out, so the search over splittings tolerates this many that gain nothing.
constexpr int kPatience = 2;

}  // namespace

MeshSearch::MeshSearch(const SearchSpace& space, ErrorEvaluator& evaluator)
    : space_(space), evaluator_(evaluator), start_(space.first_shape()) {}

// With untruncated taps a method's solvers give the same error, so the FFT, the quickest, estimates it for all.
double MeshSearch::uncut_error(MethodConfig method) {
  if (std::ranges::count(method_of(method).traits.machine_solvers, Solver::fft) > 0) {
    if (!space_.ranges().is_branched(method)) method.solver = Solver::fft;
    method.tap_tolerance = 0;
  }
  return evaluator_.estimate(method).error;
}

MeshSearch::Found MeshSearch::at(const MethodConfig& mesh, const Shape& shape) {
  const std::optional<MethodConfig> method = space_.shaped(mesh, shape);
  return {shape, method, method ? uncut_error(*method) : std::numeric_limits<double>::infinity()};
}

/// Changes one knob of the shape, in strides that double while the error falls. Returns whether it moved.
bool MeshSearch::descend(const MethodConfig& mesh, int Shape::*knob, double goal, Found& best) {
  for (const int direction : {1, -1}) {
    bool moved = false;
    for (int stride = 1; stride > 0 && best.error > goal;) {
      Shape shape = knob == &Shape::width ? space_.narrowed(mesh, best.shape) : best.shape;
      shape.*knob += direction * stride;
      Found next = at(mesh, shape);
      const bool gains = next.error < worthwhile_error(best.error, goal);
      if (gains) best = next;
      moved = moved || gains;
      stride = gains ? 2 * stride : stride > 1 ? 1 : 0;
    }
    if (moved) return true;
  }
  return false;
}

/// The shape itself, or the nearest with a wider splitting if the grid is too coarse for it.
MeshSearch::Found MeshSearch::nearest(const MethodConfig& mesh, const Shape& shape) {
  Found found = at(mesh, shape);
  while (!found.method && found.shape.splitting > 0) found = at(mesh, {found.shape.splitting - 1, 0});
  return found;
}

MeshSearch::Found MeshSearch::descend_from(const MethodConfig& mesh, Found best, double goal) {
  for (bool moved = true; moved;) {
    moved = descend(mesh, &Shape::splitting, goal, best);
    moved = descend(mesh, &Shape::width, goal, best) || moved;
  }
  return best;
}

MeshSearch::Found MeshSearch::reach(const MethodConfig& mesh, double goal) {
  Found best = nearest(mesh, start_);
  if (!best.method) return best;
  best = descend_from(mesh, best, goal);
  // A coarse grid can leave the search among the widest splittings, where the error is too flat to lead back.
  if (best.error > goal && best.shape.splitting < space_.first_shape().splitting) {
    const Found fresh = nearest(mesh, space_.first_shape());
    if (fresh.error < best.error) best = descend_from(mesh, fresh, goal);
  }
  start_ = best.shape;
  return best;
}

/// Makes a setting cheaper while it meets the goal: first by fewer terms, and then by shorter taps.
std::optional<MethodConfig> MeshSearch::trimmed(const Found& found, double goal) {
  if (found.error > goal) return std::nullopt;
  MethodConfig method = *found.method;
  if (const auto& cheapen = space_.ranges().cheapen) {
    for (MethodConfig fewer = method; cheapen(fewer) && uncut_error(fewer) <= goal;) method = fewer;
  }
  return loosest(method, &MethodConfig::tap_tolerance, space_.tap_tolerances(), goal);
}

/// The method with the first of the tolerances that meets the goal, if any does.
// NOLINTNEXTLINE(performance-unnecessary-value-param): it is changed, through `tolerance`
std::optional<MethodConfig> MeshSearch::loosest(MethodConfig method, double MethodConfig::*tolerance,
                                                const std::vector<double>& tolerances, double goal) {
  // The error is not quite monotonic in the tolerance, but a bisection only ever ends on a value that it found to pass.
  std::optional<MethodConfig> passed;
  for (std::size_t low = 0, high = tolerances.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    method.*tolerance = tolerances[middle];
    if (evaluator_.estimate(method).error <= goal) {
      passed = method;
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return passed;
}

std::optional<MethodConfig> MeshSearch::cheapest(const MethodConfig& mesh, double goal) {
  const Found first = reach(mesh, goal);
  if (first.error > goal) return std::nullopt;
  if (mesh.solver == Solver::fft)
    return loosest(*first.method, &MethodConfig::mode_tolerance, space_.mode_tolerances(), goal)
        .value_or(*first.method);

  // A narrower far kernel has more terms, but leaves more of the error budget for shortening the taps.
  std::optional<MethodConfig> best;
  for (const int direction : {-1, 1}) {
    Shape shape{first.shape.splitting + std::max(direction, 0), first.shape.width};
    for (int misses = 0; misses < kPatience; shape.splitting += direction) {
      Found found = at(mesh, shape);
      if (!found.method) break;
      descend(mesh, &Shape::width, 0, found);
      shape = found.shape;
      const std::optional<MethodConfig> method = trimmed(found, goal);
      const bool gains = method && (!best || evaluator_.estimate(*method).work < evaluator_.estimate(*best).work);
      misses = gains ? 0 : found.error > goal ? kPatience : misses + 1;
      if (!gains) continue;
      best = method;
      start_ = shape;
    }
  }
  return best;
}

}  // namespace farsim
