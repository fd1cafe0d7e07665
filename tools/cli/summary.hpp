#pragma once

// Results for people, on one screen.

#include <string>

#include "compare/compare.hpp"

namespace farsim {

std::string summary_of(const Result& result);
std::string summary_of(const Comparison& comparison);

}  // namespace farsim
