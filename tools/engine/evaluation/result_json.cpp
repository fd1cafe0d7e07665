#include "evaluation/result_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "evaluation/result_fields.hpp"
#include "settings/keys.hpp"

namespace farsim {
namespace {

Json& field_in(Json& document, std::string dotted_name) {
  std::ranges::replace(dotted_name, '.', '/');
  return document[Json::json_pointer("/" + dotted_name)];
}

}  // namespace

Json verdict_json(const Verdict& verdict) {
  return {{"status", verdict.status_name()}, {"failures", verdict.failures}, {"warnings", verdict.warnings}};
}

Json config_json(const Config& config) {
  Json json = Json::object();
  for (const Parameter& parameter : parameters()) {
    Json& field = field_in(json, parameter.key);
    std::visit(
        [&field]<class T>(const T& value) {
          if constexpr (!std::is_same_v<T, std::monostate>) field = value;
        },
        parameter.get(config));
  }
  return json;
}

Json document_for(const Config& config) { return {{"format", kResultFormat}, {"config", config_json(config)}}; }

Json fields_where(const Result& result, const std::function<bool(const ResultField&)>& is_wanted) {
  const FieldSource source(result);
  Json document = Json::object();
  for (const ResultField& field : result_fields()) {
    if (field.of == ResultField::Of::solvation && !result.solvation) continue;
    if (field.of == ResultField::Of::step && !(result.machine && result.machine->step)) continue;
    if (is_wanted(field)) field_in(document, field.name) = field.value(source);
  }
  return document;
}

Json fields_json(const Result& result, const std::vector<std::string>& prefixes) {
  const auto absent = result.machine ? ResultField::Of::reference : ResultField::Of::machine;
  return fields_where(result, [&](const ResultField& field) {
    const auto is_prefix = [&](const std::string& prefix) { return field.name.starts_with(prefix); };
    return field.of != absent && std::ranges::any_of(prefixes, is_prefix);
  });
}

Json result_json(const Result& result) {
  Json document = document_for(result.config);
  document.update(fields_json(result, {""}));
  return document;
}

std::string json_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace farsim
