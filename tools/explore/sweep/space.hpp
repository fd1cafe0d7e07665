#pragma once

// The points that a sweep file describes, before anything is known about their designs.

#include <optional>
#include <string>
#include <vector>

#include "config/value.hpp"

namespace farsim {

inline constexpr std::size_t kMaxSweepPoints = 100'000;

/// The axes that are no config keys: what --machine takes, one more config file, and text that only names a row.
inline constexpr std::string_view kPresetAxis = "preset";
inline constexpr std::string_view kIncludeAxis = "include";
inline constexpr std::string_view kLabelAxis = "label";

inline bool is_config_axis(std::string_view key) {
  return key != kPresetAxis && key != kIncludeAxis && key != kLabelAxis;
}

struct Axis {
  std::string key;
  std::vector<Value> values;  ///< Checked. Paths are as the user wrote them.
  std::string folder;         ///< Where those paths start.
};

/// Axes of one length, which move together.
using Dimension = std::vector<Axis>;

/// A point: an index along each dimension.
using Place = std::vector<std::size_t>;

struct Sample {
  std::size_t count = 0;
  std::uint64_t seed = 1;
};

struct Space {
  std::string title;  ///< The name of the last file with an axis, or else of the first file.
  std::vector<Dimension> dimensions;
  std::optional<Sample> sample;

  std::vector<std::string> keys() const;
  /// All of them or the sample, with the last dimension moving fastest. A larger sample with the same seed holds the
  /// smaller one. Throws InputError past kMaxSweepPoints.
  std::vector<Place> places() const;
};

/// Reads the tables under [sweep] of each file. Throws InputError with the file and line, or for a pipe.
Space read_space(const std::vector<std::string>& files);

}  // namespace farsim
