#pragma once

#include "methods/search_ranges.hpp"

namespace farsim {

/// Lets the tuner search the base with its construction, and drop terms.
SearchRanges useries_ranges(const SearchRequest& request);

}  // namespace farsim
