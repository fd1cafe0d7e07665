#include "settings/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "config/declare.hpp"
#include "core/errors.hpp"
#include "methods/methods.hpp"
#include "settings/process_file.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (std::tolower(static_cast<unsigned char>(letter)) == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string_view last_part(std::string_view key) { return key.substr(key.rfind('.') + 1); }

// The key's last component counts twice, so that a key in the wrong table is still matched to the right one.
const Parameter& nearest_parameter(std::string_view key) {
  const auto distance = [&](const Parameter& parameter) {
    return edit_distance(key, parameter.key) + 2 * edit_distance(last_part(key), last_part(parameter.key));
  };
  return *std::min_element(parameters().begin(), parameters().end(),
                           [&](const Parameter& a, const Parameter& b) { return distance(a) < distance(b); });
}

}  // namespace

const std::vector<Parameter>& parameters() {
  static const std::vector<Parameter> all = [] {
    KeyList keys;
    declare_system_keys(keys);
    declare_method_keys(keys);
    declare_step_keys(keys);
    declare_solvent_keys(keys);
    declare_precision_keys(keys);
    declare_machine_keys(keys);
    declare_process_key(keys);
    for (const UnitKind* unit : unit_kinds()) unit->declare_keys(keys);
    declare_link_keys(keys);
    declare_tune_keys(keys);
    declare_sweep_keys(keys);
    return keys.parameters;
  }();
  return all;
}

const Parameter& find_parameter(std::string_view key) {
  std::vector<std::string_view> members;
  for (const Parameter& parameter : parameters()) {
    if (parameter.key == key) return parameter;
    if (parameter.key.starts_with(std::string(key) + ".")) members.push_back(parameter.key);
  }
  if (!members.empty()) {
    throw InputError(fmt::format("{} is a table: set one of its keys ({})", key, fmt::join(members, ", ")));
  }
  throw InputError(fmt::format("unknown key {}; the nearest valid key is {}", key, nearest_parameter(key).key));
}

}  // namespace farsim
