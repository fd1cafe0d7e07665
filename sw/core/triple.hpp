#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>

namespace farsim {

/// A value for each of the axes x, y and z.
template <class T>
struct Triple {
  std::array<T, 3> values{};

  constexpr Triple() = default;
  constexpr Triple(T x, T y, T z) : values{x, y, z} {}

  constexpr T& operator[](int axis) { return values[axis]; }
  constexpr const T& operator[](int axis) const { return values[axis]; }
  constexpr auto begin() const { return values.begin(); }
  constexpr auto end() const { return values.end(); }
  /// The default would call memcmp.
  constexpr bool operator==(const Triple& other) const {
    return values[0] == other[0] && values[1] == other[1] && values[2] == other[2];
  }

  constexpr Triple& operator+=(const Triple& other) { return *this = *this + other; }
  constexpr Triple& operator-=(const Triple& other) { return *this = *this - other; }
  friend constexpr Triple operator+(const Triple& a, const Triple& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }
  friend constexpr Triple operator-(const Triple& a, const Triple& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }
  friend constexpr Triple operator*(T scale, const Triple& a) { return {scale * a[0], scale * a[1], scale * a[2]}; }
};

using Vec3 = Triple<double>;
using Int3 = Triple<int>;

inline constexpr std::array<int, 3> kAxes{0, 1, 2};
inline constexpr std::array<char, 3> kAxisNames{'x', 'y', 'z'};

constexpr double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }
constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

constexpr Vec3 to_vec3(const Int3& a) { return {1.0 * a[0], 1.0 * a[1], 1.0 * a[2]}; }

constexpr std::int64_t product(const Int3& size) { return std::int64_t{size[0]} * size[1] * size[2]; }

/// As users write it: "8x8x8".
inline std::string to_string(const Int3& size) {
  return std::to_string(size[0]) + "x" + std::to_string(size[1]) + "x" + std::to_string(size[2]);
}

/// `index` modulo `period`, never negative.
constexpr int wrap_index(int index, int period) {
  if (index >= 0 && index < period) return index;
  const int remainder = index % period;
  return remainder < 0 ? remainder + period : remainder;
}

/// Divides and rounds up. The count must not be negative.
template <class T>
constexpr T ceil_div(T count, T divisor) {
  return (count + divisor - 1) / divisor;
}

}  // namespace farsim
