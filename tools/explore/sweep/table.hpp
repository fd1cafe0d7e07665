#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "sweep/folder.hpp"

namespace farsim {

class SweepPlan;

/// A row a point. The columns are the axes, `status`, `reason`, and the results' fields under their dotted names.
class Table {
 public:
  Table() : Table("", {}) {}
  /// A dimension is the axes that move together.
  Table(std::string title, std::vector<std::vector<std::string>> dimensions);

  /// `result` is one of result_json(), or null.
  void add_row(const Json& axis_values, const std::string& status, const std::string& reason, const Json& result);

  const std::string& title() const { return title_; }
  const std::vector<std::vector<std::string>>& dimensions() const { return dimensions_; }
  const std::vector<std::string>& axes() const { return axes_; }
  const std::vector<std::string>& columns() const { return columns_; }
  std::size_t rows() const { return rows_.size(); }
  /// A number, a flag, text or null. A list of numbers is text such as 32x32x32.
  const Json& cell(std::size_t row, const std::string& column) const;

  std::size_t unfinished = 0;  ///< Points that have no row yet.
  /// By row, for those without a result: the keys that the point was given, and their values. A folder from the first
  /// release does not have them.
  std::map<std::size_t, Json> asked;
  /// By dimension: its axes' cells at each step, whether or not a row has them. Nor does that folder have these.
  std::vector<Json> steps;
  /// Of `farsim design`: its `verdict`, and the `choice` along the axis "design". Null for a sweep.
  Json outcome;

 private:
  void set(const std::string& column, const Json& value);
  void set_fields(const std::string& name, const Json& value);

  std::string title_;
  std::vector<std::vector<std::string>> dimensions_;
  std::vector<std::string> axes_;
  std::vector<std::string> columns_;
  std::map<std::string, std::size_t> column_numbers_;
  std::vector<std::vector<Json>> rows_;
};

/// A value as Table::cell() gives it.
Json cell_of(const Json& value);

/// What sweep.json holds: all that it takes to make the table from the stored points.
Json manifest_of(const SweepPlan& plan);

/// The rows of the finished points, each with the errors that it shares. Throws InputError for a damaged manifest.
Table collect_table(const SweepFolder& folder, const Json& manifest);

}  // namespace farsim
