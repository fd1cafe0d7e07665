#pragma once

#include <string>

#include "evaluation/accuracy.hpp"

namespace farsim {

/// Says how far the closest setting is from the target, which part of its error is to blame, and which keys to change.
std::string describe_shortfall(const Config& config, double target, const Errors& closest, std::int64_t overflows);

}  // namespace farsim
