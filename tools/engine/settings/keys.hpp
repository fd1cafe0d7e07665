// The one list of all keys: the common ones, and those that each method and each unit declares.
#pragma once

#include "config/parameter.hpp"

namespace farsim {

/// Every key, in the order of the resolved config.
const std::vector<Parameter>& parameters();

/// Throws InputError, with the nearest valid key, if there is no such key.
const Parameter& find_parameter(std::string_view key);

}  // namespace farsim
