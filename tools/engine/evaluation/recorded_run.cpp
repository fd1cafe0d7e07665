#include "evaluation/recorded_run.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "evaluation/result_json.hpp"
#include "io/load_system.hpp"
#include "os/files.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"

namespace farsim {
namespace {

constexpr int kRecordFormat = 1;
/// Raise it when a release gives the same config other times.
constexpr int kTimingModel = 2;

/// The fields that must come out the same on any computer, under their dotted names.
Json outcome_of(const Result& result) {
  const Json all = result_json(result);
  Json outcome = Json::object();
  for (const auto& [section, field] :
       std::initializer_list<std::pair<std::string, std::string>>{{"check", "digest"},
                                                                  {"check", "overflows"},
                                                                  {"check", "spare_bits"},
                                                                  {"timing", "total_ns"},
                                                                  {"timing", "grid_ns"},
                                                                  {"timing", "grid_rounds"},
                                                                  {"timing", "grid_hops"},
                                                                  {"traffic", "packet_hops"},
                                                                  {"traffic", "bytes"}}) {
    outcome[fmt::format("{}.{}", section, field)] = all.at(section).at(field);
  }
  return outcome;
}

std::string one_a_line(const Json& list) {
  std::string text;
  for (const Json& item : list) text += (text.empty() ? "\n    " : ",\n    ") + item.dump();
  return "[" + text + "\n  ]";
}

System system_of(const Json& document, const std::string& origin) {
  System system;
  system.description = "recorded in " + origin;
  const auto lengths = document.at("cell").get<std::array<double, 3>>();
  system.cell = Cell::rectangular({lengths[0], lengths[1], lengths[2]});
  for (const auto& atom : document.at("atoms").get<std::vector<std::array<double, 4>>>()) {
    system.positions.emplace_back(atom[0], atom[1], atom[2]);
    system.charges.push_back(atom[3]);
  }
  for (const auto& pair : document.at("excluded").get<std::vector<std::array<std::int32_t, 2>>>()) {
    system.excluded.push_back({pair[0], pair[1]});
  }
  try {
    check_system(system);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
  return system;
}

}  // namespace

std::string record_run(const Result& result, const System& system) {
  Config config = result.config;
  config.system = default_config().system;  // The atoms are in the record itself.
  config.system.surroundings = system.surroundings;
  Json settings = Json::array();
  std::istringstream lines(config_as_toml(config, Comments::none));
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty()) settings.push_back(line);
  }
  Json atoms = Json::array();
  for (std::size_t i = 0; i < system.atoms(); ++i) {
    atoms.push_back({system.positions[i][0], system.positions[i][1], system.positions[i][2], system.charges[i]});
  }
  Json excluded = Json::array();
  for (const AtomPair& pair : system.excluded) excluded.push_back({pair.first, pair.second});
  return fmt::format(
      "{{\n  \"format\": {},\n  \"timing_model\": {},\n  \"outcome\": {},\n  \"config\": {},\n  \"cell\": {},\n  "
      "\"atoms\": {},\n  "
      "\"excluded\": {}\n}}\n",
      kRecordFormat, kTimingModel, outcome_of(result).dump(), one_a_line(settings),
      Json(system.cell->lengths().values).dump(), one_a_line(atoms), excluded.dump());
}

RecordedRun parse_recorded_run(const std::string& text, const std::string& origin) {
  try {
    const Json document = Json::parse(text);
    if (document.at("format") != kRecordFormat) {
      throw InputError(fmt::format("{} has format {}, and this farsim reads {}: use a newer one", origin,
                                   document["format"].dump(), kRecordFormat));
    }
    std::string settings;
    for (const Json& line : document.at("config")) settings += line.get<std::string>() + '\n';
    RecordedRun recorded{default_config(), system_of(document, origin),
                         Json(document.at("outcome").get_ref<const Json::object_t&>()).dump(),
                         document.value("timing_model", 1) != kTimingModel};
    apply_toml(recorded.config, settings, origin + ", config");
    check_config(recorded.config);
    recorded.system.power = recorded.config.system.power;
    recorded.system.surroundings = recorded.config.system.surroundings;
    return recorded;
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{} is not a run written by `farsim run --record`: {}", origin, error.what()));
  }
}

RecordedRun read_recorded_run(const std::string& path) { return parse_recorded_run(read_text(path), path); }

std::vector<std::string> differences_from(const RecordedRun& recorded, const Result& result, std::string_view prefix) {
  const Json before = Json::parse(recorded.outcome);
  const Json now = outcome_of(result);
  std::vector<std::string> lines;
  for (const auto& field : now.items()) {
    const Json old = before.value(field.key(), Json());
    if (field.key().starts_with(prefix) && old != field.value())
      lines.push_back(fmt::format("{} was {}, and is {}", field.key(), old.dump(), field.value().dump()));
  }
  return lines;
}

}  // namespace farsim
