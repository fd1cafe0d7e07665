#pragma once

// Tells binary files apart by their first bytes.

#include <optional>
#include <string>
#include <string_view>

namespace farsim::io {

inline constexpr std::size_t kDcdHeaderBytes = 84;

struct DcdLayout {
  bool big_endian = false;
  std::size_t marker_bytes = 4;  ///< Of the length that stands before and after each record.
};

/// Empty if the file is no DCD.
std::optional<DcdLayout> dcd_layout(std::string_view start);

/// What to tell the user of any other binary file.
std::string binary_refusal(std::string_view start);

}  // namespace farsim::io
