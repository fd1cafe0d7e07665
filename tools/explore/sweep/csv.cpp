#include "sweep/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "settings/keys.hpp"

namespace farsim {
namespace {

std::string field_of_text(std::string text) {
  // A path need not be UTF-8, and one such byte would make pandas refuse the whole file.
  text = Json::parse(stored_text(text));
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos)
    text.insert(0, 1, '\'');
  // Some spreadsheets also split at semicolons and tabs.
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string field_of(const Json& cell) {
  if (cell.is_null()) return "";
  if (cell.is_string()) return field_of_text(cell);
  return cell.is_number_float() ? fmt::format("{}", cell.get<double>()) : cell.dump();
}

/// Scripts rely on the results' fields, so those that no row has still get an empty column.
std::vector<std::string> columns_of(const Table& table) {
  std::vector<std::string> promised{
      "timing.total_ns",     "timing.total_cycles", "timing.grid_ns",   "timing.grid_rounds",   "timing.grid_hops",
      "error.decomposition", "error.mesh",          "error.arithmetic", "error.total",          "error.worst_atom",
      "cost.logic_gates",    "cost.memory_bits",    "check.level",      "check.mismatches",     "check.overflows",
      "check.spare_bits",    "check.digest",        "system.atoms",     "system.net_charge",    "system.excluded_pairs",
      "energy.total",        "traffic.packet_hops", "traffic.bytes",    "wall_seconds.machine", "wall_seconds.golden"};
  for (const Parameter& parameter : parameters()) promised.push_back("config." + parameter.key);
  std::vector<std::string> columns = table.columns();
  for (const std::string& name : promised) {
    if (std::ranges::find(columns, name) == columns.end()) columns.push_back(name);
  }
  return columns;
}

}  // namespace

std::string csv_text(const Table& table) {
  const std::vector<std::string> columns = columns_of(table);
  std::string text;
  for (const std::string& column : columns) text += field_of_text(column) + ',';
  text.back() = '\n';
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const std::string& column : columns) text += field_of(table.cell(row, column)) + ',';
    text.back() = '\n';
  }
  return text;
}

}  // namespace farsim
