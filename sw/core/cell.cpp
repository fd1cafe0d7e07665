#include "core/cell.hpp"

#include <algorithm>
#include <numbers>

#include "core/box.hpp"
#include "core/errors.hpp"

namespace farsim {
namespace {

// Exact at 90°, so that a rectangular cell given by its angles has no tilt.
double cos_degrees(double angle) { return angle == 90.0 ? 0.0 : std::cos(angle * std::numbers::pi / 180.0); }

}  // namespace

Cell::Cell(const std::array<Vec3, 3>& edges) : edges_(edges) {
  const double signed_volume = dot(edges[0], cross(edges[1], edges[2]));
  volume_ = std::abs(signed_volume);
  if (!std::isfinite(volume_) || volume_ <= 1e-6 * norm(edges[0]) * norm(edges[1]) * norm(edges[2])) {
    throw InputError("the cell encloses no volume: check its lengths and angles");
  }
  for (int axis : kAxes) {
    reciprocals_[axis] = (1.0 / signed_volume) * cross(edges[(axis + 1) % 3], edges[(axis + 2) % 3]);
  }
}

Cell Cell::rectangular(const Vec3& lengths) { return from_lengths_and_angles(lengths, {90, 90, 90}); }

Cell Cell::from_lengths_and_angles(const Vec3& lengths, const Vec3& angles) {
  for (int axis : kAxes) {
    if (!(lengths[axis] > 0 && angles[axis] > 0 && angles[axis] < 180)) {
      throw InputError("a cell needs positive lengths, and angles between 0 and 180 degrees");
    }
  }
  const double cos_ab = cos_degrees(angles[2]);
  const double sin_ab = std::sqrt(1 - cos_ab * cos_ab);
  const double cx = cos_degrees(angles[1]);
  const double cy = (cos_degrees(angles[0]) - cx * cos_ab) / sin_ab;
  return Cell({Vec3{lengths[0], 0, 0}, lengths[1] * Vec3{cos_ab, sin_ab, 0},
               lengths[2] * Vec3{cx, cy, std::sqrt(1 - cx * cx - cy * cy)}});
}

Vec3 Cell::lengths() const { return {norm(edges_[0]), norm(edges_[1]), norm(edges_[2])}; }

Vec3 Cell::heights() const { return {1 / norm(reciprocals_[0]), 1 / norm(reciprocals_[1]), 1 / norm(reciprocals_[2])}; }

bool Cell::is_rectangular() const {
  return std::all_of(kAxes.begin(), kAxes.end(), [&](int axis) {
    const Vec3& edge = edges_[axis];
    return std::abs(edge[(axis + 1) % 3]) + std::abs(edge[(axis + 2) % 3]) < 1e-12 * edge[axis];
  });
}

Vec3 Cell::wrapped_fractional(const Vec3& position) const {
  Vec3 result = fractional(position);
  for (int axis : kAxes) {
    result[axis] -= std::floor(result[axis]);
    if (result[axis] >= 1.0) result[axis] = 0.0;  // A tiny negative value rounds up to 1.
  }
  return result;
}

Vec3 Cell::minimum_image(const Vec3& displacement) const {
  const Vec3 cells = fractional(displacement);
  const Vec3 start = displacement - cartesian({std::round(cells[0]), std::round(cells[1]), std::round(cells[2])});
  const Vec3 face_distances = heights();
  if (2 * norm(start) <= std::min({face_distances[0], face_distances[1], face_distances[2]})) return start;
  // In a skewed cell, rounding can miss the shortest image of a long displacement.
  Vec3 best = start;
  for_each_point(Box{{-2, -2, -2}, {5, 5, 5}}, [&](const Int3& shift) {
    const Vec3 image = start + cartesian(to_vec3(shift));
    if (dot(image, image) < dot(best, best)) best = image;
  });
  return best;
}

}  // namespace farsim
