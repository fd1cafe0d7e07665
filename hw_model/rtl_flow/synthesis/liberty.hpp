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

/// A pin's `function` of up to five inputs, with bit a + 2b + 4c + ... for their values. None if it depends on anything
/// else.
std::optional<unsigned> truth_table(std::string_view function, const std::vector<std::string>& inputs);

/// The load of a pin of one of the library's cells.
double pin_femtofarads(const LibertyGroup& library, const LibertyGroup& pin);

}  // namespace farsim
