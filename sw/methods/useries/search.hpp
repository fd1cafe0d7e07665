#pragma once

#include "methods/search_ranges.hpp"

namespace farsim {

/// Lets the tuner search the base with its construction, drop terms, turn their axes, and give the wide ones a branch.
SearchRanges useries_ranges(const SearchRequest& request);

}  // namespace farsim
