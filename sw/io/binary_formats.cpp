#include "io/binary_formats.hpp"

#include <fmt/core.h>

#include <array>

namespace farsim::io {

std::optional<DcdLayout> dcd_layout(std::string_view start) {
  for (const DcdLayout layout : {DcdLayout{false, 4}, {true, 4}, {false, 8}, {true, 8}}) {
    std::string marker(layout.marker_bytes, '\0');
    (layout.big_endian ? marker.back() : marker.front()) = static_cast<char>(kDcdHeaderBytes);
    if (start.starts_with(marker + "CORD") || start.starts_with(marker + "VELD")) return layout;
  }
  return std::nullopt;
}

std::string binary_refusal(std::string_view start) {
  using namespace std::string_view_literals;
  constexpr std::array<std::array<std::string_view, 2>, 5> kMagics{{{"\0\0\x07\xcb"sv, "XTC"},
                                                                    {"\0\0\x07\xe7"sv, "XTC"},
                                                                    {"\0\0\x07\xc9"sv, "TRR"},
                                                                    {"CDF"sv, "NetCDF"},
                                                                    {"\x89HDF"sv, "HDF5"}}};
  for (const auto& [magic, name] : kMagics) {
    if (!start.starts_with(magic)) continue;
    return fmt::format(
        "the file is {}, and the one binary format that the command reads is DCD: convert it, or use farsim's Python "
        "package, which takes whatever MDAnalysis reads",
        name);
  }
  return "the file is UTF-16 or binary, as archives are: give UTF-8 text or a DCD trajectory, plain or gzipped";
}

}  // namespace farsim::io
