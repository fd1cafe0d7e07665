#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"
#include "tune/shortlist.hpp"

namespace farsim {
namespace {

constexpr int kShortlistFormat = 1;

nlohmann::json json_of(const Candidate& candidate) {
  Config config = default_config();
  config.method = candidate.method;
  return {{"method", settings_text(config, "method.")}, {"error", candidate.error}};
}

Candidate candidate_of(const nlohmann::json& json) {
  Config config = default_config();
  apply_toml(config, json.at("method").get<std::string>(), "a stored shortlist");
  return {config.method, json.at("error").get<double>()};
}

}  // namespace

std::string shortlist_inputs(const Config& config) {
  std::string text;
  for (const Parameter& parameter : parameters()) {
    const std::string& key = parameter.key;
    const bool of_method = key.starts_with("method.") && key != "method.layout" && !key.starts_with("method.schedule.");
    if (of_method && config.user_keys.contains(key)) text += "fixed ";
    if (of_method) text += key + " = " + to_toml(parameter.get(config)) + '\n';
  }
  return text + settings_text(config, "system.") + settings_text(config, "precision.") +
         settings_text(config, "tune.") + (config.user_keys.contains("tune.max_energy_jump") ? "fixed" : "");
}

std::string shortlist_text(const Shortlist& shortlist) {
  nlohmann::json candidates = nlohmann::json::array();
  for (const Candidate& candidate : shortlist.candidates) candidates.push_back(json_of(candidate));
  return nlohmann::json{{"format", kShortlistFormat},
                        {"target", shortlist.target},
                        {"candidates", candidates},
                        {"closest", shortlist.closest ? json_of(*shortlist.closest) : nlohmann::json()},
                        {"shortfall", shortlist.shortfall}}
      .dump();
}

Shortlist parse_shortlist(const std::string& text) {
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    if (const int format = json.at("format").get<int>(); format != kShortlistFormat)
      throw InputError(fmt::format("a stored shortlist has format {}; this farsim reads {}", format, kShortlistFormat));
    Shortlist shortlist;
    shortlist.target = json.at("target").get<double>();
    for (const nlohmann::json& candidate : json.at("candidates"))
      shortlist.candidates.push_back(candidate_of(candidate));
    if (!json.at("closest").is_null()) shortlist.closest = candidate_of(json.at("closest"));
    shortlist.shortfall = json.at("shortfall").get<std::string>();
    return shortlist;
  } catch (const nlohmann::json::exception& error) {
    throw InputError(fmt::format("a stored shortlist is damaged: {}", error.what()));
  }
}

}  // namespace farsim
