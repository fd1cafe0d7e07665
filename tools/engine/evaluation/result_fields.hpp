#pragma once

#include "evaluation/result_json.hpp"

namespace farsim {

/// One field of a result. The JSON, a sweep's table, the report and docs/results.md all follow from these.
struct ResultField {
  enum class Of { both, machine, reference, solvation, step };
  enum class Goal { none, least, most };

  std::string name;  ///< A dotted path. The name and its meaning are permanent.
  std::string unit;
  std::string meaning;
  Of of = Of::both;
  std::function<Json(const Result&)> value;  ///< Null for what the run did not compute.
  bool on_page = false;                      ///< Whether a report holds its column.
  std::string title{};                       ///< If set, a report also plots and lists it, under this name.
  Goal goal = Goal::none;  ///< What a designer wants of it. With one, a report gives it a limit and a front.
};

/// Every field, in the order of the JSON.
const std::vector<ResultField>& result_fields();

/// The list of all fields, as a Markdown table.
std::string field_reference();

}  // namespace farsim
