#pragma once

#include "cost/silicon.hpp"
#include "evaluation/result_json.hpp"

namespace farsim {

/// A result, and the costs that many of its fields share. Each is worked out once, when a field first asks for it.
class FieldSource {
 public:
  explicit FieldSource(const Result& result) : result_(result) {}

  const Result& result() const { return result_; }
  const NodeCost& cost() const;
  const RunCounts& counts() const;
  const Silicon& silicon() const;

 private:
  const Result& result_;
  mutable std::optional<NodeCost> cost_;
  mutable std::optional<RunCounts> counts_;
  mutable std::optional<Silicon> silicon_;
};

/// One field of a result. The JSON, a sweep's table, the report and docs/results.md all follow from these.
struct ResultField {
  enum class Of { both, machine, reference, solvation, step };
  enum class Goal { none, least, most };

  std::string name;  ///< A dotted path. The name and its meaning are permanent.
  std::string unit;
  std::string meaning;
  Of of = Of::both;
  std::function<Json(const FieldSource&)> value;  ///< Null for what the run did not compute.
  bool on_page = false;                           ///< Whether a report holds its column.
  std::string title{};                            ///< If set, a report also plots and lists it, under this name.
  Goal goal = Goal::none;  ///< What a designer wants of it. With one, a report gives it a limit and a front.
};

/// Every field, in the order of the JSON.
const std::vector<ResultField>& result_fields();

/// The list of all fields, as a Markdown table.
std::string field_reference();

}  // namespace farsim
