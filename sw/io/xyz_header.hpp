#pragma once

#include <map>
#include <string>
#include <string_view>

namespace farsim::io {

/// The key=value pairs on the second line of an extended XYZ frame. Keys are in lower case; values lose their quotes.
/// Words without a value are left out, so a plain comment gives nothing.
std::map<std::string, std::string> xyz_header(std::string_view line);

}  // namespace farsim::io
