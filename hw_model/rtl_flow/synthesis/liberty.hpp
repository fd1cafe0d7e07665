#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace farsim {

/// A group of a Liberty file, such as `cell (NAND2X1) { area : 24; pin (A) { ... } }`.
struct LibertyGroup {
  std::string kind;
  std::string name;
  /// Without quotes. The arguments of one such as `capacitive_load_unit (1, pf)` are joined by blanks.
  std::map<std::string, std::string> attributes;
  std::vector<LibertyGroup> groups;

  /// Empty if it is absent.
  std::string attribute(const std::string& key) const;
};

/// The file's `library` group. Throws InputError, which starts with `file_name`.
LibertyGroup parse_liberty(std::string_view text, const std::string& file_name);

/// A pin's `function`, with bit 2b + a for the values a and b of the two inputs. None if it depends on anything else.
std::optional<unsigned> truth_table(std::string_view function, const std::string& a, const std::string& b);

}  // namespace farsim
