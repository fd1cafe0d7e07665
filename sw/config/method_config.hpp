#pragma once

#include <optional>

#include "config/own_settings.hpp"
#include "core/triple.hpp"

namespace farsim {

enum class Solver { convolution, fft, multilevel, exact };
enum class Layout {
  automatic,
  streamed,
  batched,
  rings,
  pencils,
  half,
  quarter,
  plane,
  slabs,
  single,
  gather5,
  gather4,
  gather3,
  local
};
enum class Window { gaussian, kaiser, tapered, bspline, midtown };
enum class TorusAxis { x, y, z };
/// How a halo travels: in one round, in a round for each axis, or within the solver's neighbouring rounds.
enum class Halo { direct, axes, folded };

/// As users write them, in the order of the enums.
inline constexpr std::array kSolverNames{"convolution", "fft", "multilevel", "exact"};
inline constexpr std::array kLayoutNames{"auto",  "streamed", "batched", "rings",   "pencils", "half",    "quarter",
                                         "plane", "slabs",    "single",  "gather5", "gather4", "gather3", "local"};
inline constexpr std::array kHaloNames{"direct", "axes", "folded"};

inline std::string name_of(Solver solver) { return kSolverNames[static_cast<std::size_t>(solver)]; }
inline std::string name_of(Layout layout) { return kLayoutNames[static_cast<std::size_t>(layout)]; }

/// method.layout and [method.schedule]: all that changes the time and never the bits. With Layout::automatic an empty
/// option is chosen with the layout. With any other it has its plain value.
struct LayoutConfig {
  LayoutConfig(Layout own = Layout::automatic) : kind(own) {}

  Layout kind;
  std::optional<TorusAxis> axis;
  std::optional<Halo> halo_sum;
  std::optional<Halo> halo_copy;
  std::optional<int> line_tasks;
  std::optional<int> spread_tasks;

  bool operator==(const LayoutConfig&) const = default;
};

inline std::string name_of(const LayoutConfig& layout) { return name_of(layout.kind); }

struct SpreadConfig {
  Window window{};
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
  LayoutConfig layout;
  int power = 1;
  double cutoff{};
  std::optional<double> sigma;
  bool shift_near{};
  double tap_tolerance{};
  double mode_tolerance{};
  std::optional<Int3> grid;
  std::optional<double> spacing;
  SpreadConfig spread;
  OwnSettings own;  ///< The settings that each method declares.

  bool operator==(const MethodConfig&) const = default;
};

}  // namespace farsim
