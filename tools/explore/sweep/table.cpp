#include "sweep/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace farsim {
namespace {

bool is_list_of_numbers(const Json& value) {
  return value.is_array() && std::all_of(value.begin(), value.end(), [](const Json& item) { return item.is_number(); });
}

/// These say again what the row's own status and reason say, or are the same in every row.
bool is_left_out(const std::string& name) {
  return name == "format" || name == "check.status" || name == "check.failures";
}

}  // namespace

Json cell_of(const Json& value) {
  return value.is_array() ? Json(fmt::format("{}", fmt::join(value.get<std::vector<double>>(), "x"))) : value;
}

Table::Table(std::string title, std::vector<std::vector<std::string>> dimensions)
    : title_(std::move(title)), dimensions_(std::move(dimensions)) {
  for (const std::vector<std::string>& keys : dimensions_) axes_.insert(axes_.end(), keys.begin(), keys.end());
  columns_ = axes_;
  columns_.insert(columns_.end(), {"status", "reason"});
  for (std::size_t i = 0; i < columns_.size(); ++i) column_numbers_[columns_[i]] = i;
}

void Table::add_row(const Json& axis_values, const std::string& status, const std::string& reason, const Json& result) {
  rows_.emplace_back();
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) set(axes_[axis], axis_values.at(axis));
  set("status", status);
  set("reason", reason);
  if (!result.is_object()) return;
  // What a reader wants first stands first, and the long config last.
  for (const char* first : {"timing", "error", "cost", "check"}) {
    if (result.contains(first)) set_fields(first, result[first]);
  }
  for (const auto& field : result.items()) {
    if (field.key() != "config") set_fields(field.key(), field.value());
  }
  if (result.contains("config")) set_fields("config", result["config"]);
}

const Json& Table::cell(std::size_t row, const std::string& column) const {
  static const Json empty;
  const auto found = column_numbers_.find(column);
  return found == column_numbers_.end() || found->second >= rows_[row].size() ? empty : rows_[row][found->second];
}

void Table::set(const std::string& column, const Json& value) {
  const auto [found, is_new] = column_numbers_.try_emplace(column, columns_.size());
  if (is_new) columns_.push_back(column);
  std::vector<Json>& row = rows_.back();
  row.resize(columns_.size());
  row[found->second] = cell_of(value);
}

void Table::set_fields(const std::string& name, const Json& value) {
  if (is_left_out(name)) return;
  if (value.is_object()) {
    for (const auto& field : value.items()) set_fields(name + '.' + field.key(), field.value());
  } else if (!value.is_array() || (!value.empty() && is_list_of_numbers(value))) {
    set(name, value);
  }
}

}  // namespace farsim
