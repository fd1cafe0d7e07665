#pragma once

#include "methods/search_ranges.hpp"

namespace farsim {

/// Bases with their constructions, and fewer terms.
SearchRanges useries_ranges(const SearchRequest& request);

}  // namespace farsim
