#pragma once

#include <string>

#include "evaluation/result_json.hpp"

namespace farsim {

/// One file with the data, Vega, and the modules of page/ that show it. page/types.d.ts describes the data.
std::string page_html(const Json& data);

}  // namespace farsim
