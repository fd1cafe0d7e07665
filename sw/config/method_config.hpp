#pragma once

#include <optional>

#include "core/triple.hpp"

namespace farsim {

enum class MethodName { useries, ewald, pme, spme, p3m, ffp, kgse, rgse, msm };
enum class Solver { convolution, fft, multilevel, exact };
enum class Construction { c0, c1, c2 };
enum class Layout { automatic, streamed, batched, rings, pencils, half, quarter, plane, slabs, single };

/// As users write them, in the order of the enums.
inline constexpr std::array kMethodNames{"useries", "ewald", "pme", "spme", "p3m", "ffp", "kgse", "rgse", "msm"};
inline constexpr std::array kConstructionNames{"c0", "c1", "c2"};
inline constexpr std::array kSolverNames{"convolution", "fft", "multilevel", "exact"};
inline constexpr std::array kLayoutNames{"auto", "streamed", "batched", "rings", "pencils",
                                         "half", "quarter",  "plane",   "slabs", "single"};

inline std::string name_of(MethodName name) { return kMethodNames[static_cast<std::size_t>(name)]; }
inline std::string name_of(Construction construction) {
  return kConstructionNames[static_cast<std::size_t>(construction)];
}
inline std::string name_of(Solver solver) { return kSolverNames[static_cast<std::size_t>(solver)]; }
inline std::string name_of(Layout layout) { return kLayoutNames[static_cast<std::size_t>(layout)]; }

struct SpreadConfig {
  std::optional<int> support;
  std::optional<double> sigma_spacings;
  std::optional<double> radius_sigmas;

  bool operator==(const SpreadConfig&) const = default;
};

/// [method]. The meanings and defaults are in method_keys.cpp. resolve_method() fills in the empty values.
struct MethodConfig {
  MethodName name{};
  std::optional<Solver> solver;
  Layout layout{};
  double cutoff{};
  std::optional<double> sigma;
  bool shift_near{};
  std::optional<double> wave_limit;
  std::optional<int> wave_index_limit;
  double base{};
  Construction construction{};
  std::optional<int> terms;
  double tap_tolerance{};
  std::optional<int> levels;
  std::optional<int> smoothness;
  double multigrid_tolerance{};
  std::optional<Int3> grid;
  std::optional<double> spacing;
  SpreadConfig spread;

  bool operator==(const MethodConfig&) const = default;
};

}  // namespace farsim
