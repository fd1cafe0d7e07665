#pragma once

#include <optional>

#include "config/own_settings.hpp"
#include "core/triple.hpp"

namespace farsim {

enum class Solver { convolution, fft, multilevel, exact };
enum class Layout { automatic, streamed, batched, rings, pencils, half, quarter, plane, slabs, single };

/// As users write them, in the order of the enums.
inline constexpr std::array kSolverNames{"convolution", "fft", "multilevel", "exact"};
inline constexpr std::array kLayoutNames{"auto", "streamed", "batched", "rings", "pencils",
                                         "half", "quarter",  "plane",   "slabs", "single"};

inline std::string name_of(Solver solver) { return kSolverNames[static_cast<std::size_t>(solver)]; }
inline std::string name_of(Layout layout) { return kLayoutNames[static_cast<std::size_t>(layout)]; }

struct SpreadConfig {
  std::optional<int> support;
  std::optional<double> sigma_spacings;
  std::optional<double> radius_sigmas;

  bool operator==(const SpreadConfig&) const = default;
};

/// [method]. The meanings and defaults are in method_keys.cpp, and in each method's folder.
/// resolve_method() fills in the empty values.
struct MethodConfig {
  std::string name;
  std::optional<Solver> solver;
  Layout layout{};
  double cutoff{};
  std::optional<double> sigma;
  bool shift_near{};
  double tap_tolerance{};
  std::optional<Int3> grid;
  std::optional<double> spacing;
  SpreadConfig spread;
  OwnSettings own;  ///< The settings that each method declares.

  bool operator==(const MethodConfig&) const = default;
};

}  // namespace farsim
