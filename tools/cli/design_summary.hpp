#pragma once

// What `farsim design` prints and writes.

#include "design/design.hpp"

namespace farsim {

/// The first system's run, with the search's findings and the other systems' runs under `design`.
Json design_json(const ChosenDesign& design, const DesignRequest& request);
std::string design_text(const ChosenDesign& design, const DesignRequest& request);

/// A config for `farsim run`. It leaves out the limits that are at their defaults, as `tune --out` does.
std::string design_file(const Config& config);

}  // namespace farsim
