#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace farsim {

/// A top module, in the file <top>.sv, with values for its parameters.
struct Design {
  std::string top;
  std::map<std::string, std::int64_t> parameters;
  bool has_coverage = true;  ///< Without, a large design builds and runs faster.
};

}  // namespace farsim
