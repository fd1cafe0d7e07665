#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "evaluation/error_verdict.hpp"
#include "settings/write.hpp"
#include "sweep/plan.hpp"
#include "sweep/record.hpp"
#include "sweep/table.hpp"

namespace farsim {
namespace {

Json json_of(const Value& value) {
  return std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return Json("auto");
        } else {
          return Json(held);
        }
      },
      value);
}

Json json_of(const std::optional<std::string>& path) { return path ? Json(*path) : Json(); }

std::optional<double> number_in(const Json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

/// Gives a timing-only row the errors of the same bits, and the verdict that a full run would reach under its limits.
void share_errors(const PointRecord& measured, PointRecord& record) {
  for (const char* field : {"error", "energy"}) record.result[field] = measured.result.at(field);
  Verdict verdict;
  if (measured.status == "overflow") verdict.fail(Status::overflow, measured.reason);
  Errors errors;
  errors.arithmetic = number_in(record.result["error"].at("arithmetic"));
  errors.total = number_in(record.result["error"].at("total"));
  errors.in_fixed_point = true;
  // The first release stored no errors of the energy.
  errors.energy = number_in(record.result["error"].value("energy", Json()));
  errors.arithmetic_energy = number_in(record.result["error"].value("arithmetic_energy", Json()));
  const Json& check = record.result.at("config").at("check");
  CheckConfig limits;
  limits.max_arithmetic_error = check.at("max_arithmetic_error");
  limits.max_total_error = number_in(check.at("max_total_error"));
  check_error_limits(errors, limits, verdict);
  // Of the full run's warnings, only that of its error holds for other hardware too.
  for (const std::string& warning : measured.result.at("check").value("warnings", std::vector<std::string>{})) {
    if (warning.find("error.total") != std::string::npos) verdict.warnings.push_back(warning);
  }
  for (const std::string& warning : verdict.warnings) record.result["check"]["warnings"].push_back(warning);
  if (verdict.failures.empty()) return;
  record.status = verdict.status_name();
  record.reason = verdict.reason();
}

/// A stored point serves the same atoms under any name, so the names are the sweep's own.
void name_input(const Json& input, Json& result) {
  result["system"]["description"] = input.at("description");
  for (const char* key : {"file", "coordinates"}) result["config"]["system"][key] = input.at(key);
}

Json steps_of(const Dimension& dimension) {
  Json steps = Json::array();
  for (std::size_t step = 0; step < dimension.front().values.size(); ++step) {
    steps.push_back(Json::array());
    for (const Axis& axis : dimension) steps.back().push_back(cell_of(json_of(axis.values[step])));
  }
  return steps;
}

/// The keys that a user or a preset has set.
Json given_settings(const Config& config) {
  Json settings = Json::object();
  for (const Parameter& parameter : parameters()) {
    if (config.user_keys.contains(parameter.key) || !is_at_default(parameter, config))
      settings[parameter.key] = json_of(parameter.get(config));
  }
  return settings;
}

/// The point's axes over the settings that it shares with others.
Json asked_of(const Json& point, const Json& manifest, const std::vector<std::string>& axes) {
  Json settings = manifest.at("settings").at(point.at("settings").get<std::size_t>());
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (is_config_axis(axes[axis])) settings[axes[axis]] = point.at("values").at(axis);
  }
  // An axis has its paths as the user wrote them.
  const Json& input = manifest.at("inputs").at(point.at("input").get<std::size_t>());
  for (const std::string key : {"file", "coordinates"}) settings["system." + key] = input.at(key);
  return settings;
}

}  // namespace

Json manifest_of(const SweepPlan& plan) {
  Json dimensions = Json::array();
  Json steps = Json::array();
  for (const Dimension& dimension : plan.space().dimensions) {
    steps.push_back(steps_of(dimension));
    dimensions.push_back(Json::array());
    for (const Axis& axis : dimension) dimensions.back().push_back(axis.key);
  }
  Json inputs = Json::array();
  for (const SweepInput& input : plan.inputs()) {
    inputs.push_back({{"file", json_of(input.config.file)},
                      {"coordinates", json_of(input.config.coordinates)},
                      {"description", input.description}});
  }
  const std::vector<std::string> keys = plan.space().keys();
  Json settings = Json::array();
  std::map<Json, std::size_t> settings_by_files;
  Json points = Json::array();
  for (const Point& point : plan.points()) {
    Json values = Json::array();
    for (const Value& value : plan.values_of(point)) values.push_back(json_of(value));
    Json files = Json::array();
    for (std::size_t axis = 0; axis < keys.size(); ++axis) {
      if (keys[axis] == kPresetAxis || keys[axis] == kIncludeAxis) files.push_back(values[axis]);
    }
    const auto [shared, is_new] = settings_by_files.try_emplace(files, settings.size());
    if (is_new) settings.push_back(given_settings(plan.config_of(point)));
    points.push_back({{"values", values}, {"input", point.input}, {"settings", shared->second}});
    points.back()[point.refusal.empty() ? "key" : "refusal"] = point.refusal.empty() ? point.key : point.refusal;
  }
  return {{"format", kSweepFormat}, {"model", model_version()}, {"title", plan.space().title}, {"axes", dimensions},
          {"inputs", inputs},       {"steps", steps},           {"settings", settings},        {"points", points}};
}

Table collect_table(const SweepFolder& folder, const Json& manifest) try {
  Table table(manifest.at("title"), manifest.at("axes"));
  table.steps = manifest.value("steps", std::vector<Json>{});
  if (manifest.contains("choice"))
    table.outcome = {{"choice", manifest.at("choice")}, {"verdict", manifest.at("verdict").get<std::string>()}};
  for (const Json& point : manifest.at("points")) {
    std::optional<PointRecord> record = point.contains("refusal") ? record_without_result(kInfeasible, point["refusal"])
                                                                  : outcome_of(folder, point.at("key"));
    if (!record) {
      ++table.unfinished;
      continue;
    }
    if (!record->errors.empty()) {
      const std::optional<PointRecord> measured =
          record->full ? std::nullopt : load_record(folder, Subfolder::errors, record->errors);
      if (measured) share_errors(*measured, *record);
      name_input(manifest.at("inputs").at(point.at("input").get<std::size_t>()), record->result);
      if (record->status == "ok")
        record->reason = fmt::format(
            "{}", fmt::join(record->result.at("check").value("warnings", std::vector<std::string>{}), "; "));
      record->result["point"] = point["key"];
    }
    if (!record->result.is_object() && manifest.contains("settings"))
      table.asked[table.rows()] = asked_of(point, manifest, table.axes());
    table.add_row(point.at("values"), record->status, record->reason, record->result);
  }
  return table;
} catch (const Json::exception& error) {
  throw InputError(fmt::format("the sweep in {} is damaged: {}", folder.path().string(), error.what()));
}

}  // namespace farsim
