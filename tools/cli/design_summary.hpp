#pragma once

// What `farsim design` prints.

#include "design/design.hpp"

namespace farsim {

/// The first system's run, with the search's findings and the other systems' runs under `design`.
Json design_json(const ChosenDesign& design, const DesignRequest& request);
std::string design_text(const ChosenDesign& design, const DesignRequest& request);

}  // namespace farsim
