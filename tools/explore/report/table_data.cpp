#include "report/table_data.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "evaluation/result_fields.hpp"
#include "methods/methods.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"

namespace farsim {
namespace {

/// A column as its `values`: one for all rows, one for each, or the distinct ones with an `index` into them.
Json column_data(const Table& table, const std::function<Json(std::size_t)>& cell_in) {
  Json cells = Json::array();
  Json distinct = Json::array();
  std::vector<std::size_t> index;
  std::map<Json, std::size_t> places;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    cells.push_back(cell_in(row));
    const auto [place, is_new] = places.try_emplace(cells.back(), distinct.size());
    if (is_new) distinct.push_back(cells.back());
    index.push_back(place->second);
  }
  if (distinct.size() == 1) return {{"values", distinct}};
  if (2 * distinct.size() > cells.size()) return {{"values", cells}};
  return {{"values", distinct}, {"index", index}};
}

Json plain_column(const Table& table, const std::string& name) {
  return column_data(table, [&](std::size_t row) { return table.cell(row, name); });
}

Value value_of(const Json& cell) {
  if (cell.is_string()) return cell.get<std::string>();
  if (cell.is_boolean()) return cell.get<bool>();
  if (cell.is_number_integer()) return cell.get<std::int64_t>();
  if (cell.is_number()) return cell.get<double>();
  return cell.get<std::vector<double>>();
}

std::string toml_of(const Parameter& parameter, const Json& cell) try {
  return to_toml(checked_value(parameter, value_of(cell)));
} catch (const InputError&) {
  return to_toml(value_of(cell));  // A value from another release. `farsim run` will say what is wrong with it.
}

bool has_result(const Table& table, std::size_t row) { return !table.cell(row, "config.method.name").is_null(); }

/// Null where the row does not give the key: it was not asked for, or the release that ran the row lacked it.
Json setting_column(const Table& table, const Parameter& parameter) {
  const std::string name = "config." + parameter.key;
  Json column = column_data(table, [&](std::size_t row) -> Json {
    if (const auto asked = table.asked.find(row); asked != table.asked.end())
      return asked->second.value(parameter.key, Json());
    const Json& cell = table.cell(row, name);
    return cell.is_null() && parameter.optional && has_result(table, row) ? Json("auto") : cell;
  });
  for (Json& value : column["values"]) {
    if (!value.is_null()) value = toml_of(parameter, value);
  }
  return column;
}

/// As `farsim compare` calls each row's method.
Json method_column(const Table& table) {
  const std::vector<MachineMethod> methods = machine_methods();
  return column_data(table, [&](std::size_t row) -> Json {
    const Json& name = table.cell(row, "config.method.name");
    const Json& solver = table.cell(row, "config.method.solver");
    const auto found = std::ranges::find_if(methods, [&](const MachineMethod& one) {
      return name == one.method->traits.name && solver == name_of(one.solver);
    });
    return found == methods.end() ? name : Json(found->label);
  });
}

/// A verdict needs to know which rivals a sample left out. Other dimensions may be long, and are of no use.
Json method_steps(const Table& table) {
  const auto is_of_method = [](const std::string& axis) { return axis.starts_with("method."); };
  Json steps = Json::array();
  for (std::size_t d = 0; d < std::min(table.steps.size(), table.dimensions().size()); ++d)
    steps.push_back(std::ranges::any_of(table.dimensions()[d], is_of_method) ? table.steps[d] : Json());
  return steps;
}

Json field_data(const ResultField& field) {
  constexpr std::array kGoalNames{"none", "least", "most"};
  return {{"name", field.name},
          {"title", field.title},
          {"unit", field.unit},
          {"meaning", field.meaning},
          {"goal", kGoalNames[static_cast<std::size_t>(field.goal)]}};
}

}  // namespace

Json table_data(const Table& table) {
  Json columns = {{"method", method_column(table)}};
  columns["has_settings"] =
      column_data(table, [&](std::size_t row) { return has_result(table, row) || table.asked.contains(row); });
  for (const std::string& axis : table.axes()) columns[axis] = plain_column(table, axis);
  for (const char* name : {"status", "reason"}) columns[name] = plain_column(table, name);

  Json fields = Json::array();
  for (const std::string& name : table.columns()) {
    const auto field = std::ranges::find(result_fields(), name, &ResultField::name);
    if (field == result_fields().end() || !field->on_page) continue;
    fields.push_back(field_data(*field));
    columns[name] = plain_column(table, name);
  }

  Json keys = Json::array();
  const Config defaults = default_config();
  for (const Parameter& parameter : parameters()) {
    keys.push_back({{"name", parameter.key}, {"unit", parameter.unit}, {"default", to_toml(parameter.get(defaults))}});
    columns["config." + parameter.key] = setting_column(table, parameter);
  }
  return {{"title", table.title()},
          {"dimensions", table.dimensions()},
          {"steps", method_steps(table)},
          {"rows", table.rows()},
          {"unfinished", table.unfinished},
          {"fields", fields},
          {"keys", keys},
          {"columns", columns}};
}

}  // namespace farsim
