#include "evaluation/silicon_fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"

namespace farsim {
namespace {

using Goal = ResultField::Goal;
using S = const Silicon&;

struct CountField {
  const char* name;
  const char* unit;
  const char* meaning;
  double RunCounts::*member;
};

constexpr std::array<CountField, 12> kCountFields{{
    {"nodes", "", "of the torus", &RunCounts::nodes},
    {"clock_ghz", "GHz", "of the run", &RunCounts::clock_ghz},
    {"logic_gates", "NAND gates", "cost.logic_gates, with a router for each packet a cycle", &RunCounts::logic_gates},
    {"flip_flops", "", "among those", &RunCounts::flip_flops},
    {"memory_bits", "bits", "machine.memory_kib, or the data, copies and program if more", &RunCounts::memory_bits},
    {"memory_columns", "bits", "the sum of its banks' widths", &RunCounts::memory_columns},
    {"buffer_bits", "bits", "the blocks' own tables and buffers", &RunCounts::buffer_bits},
    {"buffer_columns", "bits", "the sum of their widths", &RunCounts::buffer_columns},
    {"link_gbps", "Gb/s", "the sum over a node's links", &RunCounts::link_gbps},
    {"ns", "ns", "of the far part, or of the mean step", &RunCounts::ns},
    {"simulated_fs", "fs", "in that time; 0 for the far part alone", &RunCounts::simulated_fs},
    {"link_bytes", "bytes", "over all links in that time", &RunCounts::link_bytes},
}};

Json events_json(const FieldSource& source) {
  Json list = Json::array();
  for (const EventTotal& event : source.counts().events) {
    list.push_back({{"part", event.part},
                    {"name", event.name},
                    {"count", event.count},
                    {"gates", event.gates},
                    {"memory_bits", event.memory_bits},
                    {"memory_depth", event.memory_depth}});
  }
  return list;
}

Json stagings_json(const FieldSource& source) {
  Json list = Json::array();
  for (const Staging& one : source.counts().stagings)
    list.push_back({{"block", one.block}, {"depth", one.depth}, {"least_depth", one.least_depth}, {"fo4", one.fo4}});
  return list;
}

RunCounts counts_in(const Json& json) {
  RunCounts counts;
  for (const CountField& field : kCountFields) counts.*field.member = json.at(field.name);
  for (const Json& one : json.at("events")) {
    counts.events.push_back({one.at("part"), one.at("name"), one.at("count"), one.at("gates"), one.at("memory_bits"),
                             one.at("memory_depth")});
  }
  for (const Json& one : json.at("periods"))
    counts.stagings.push_back({one.at("block"), one.at("depth"), one.at("least_depth"), one.at("fo4")});
  const auto is_damaged = [](const Staging& one) {
    return one.fo4.empty() || std::min(one.depth, one.least_depth) < 0 || one.least_depth > kMaxDepth;
  };
  if (counts.stagings.empty() || std::ranges::any_of(counts.stagings, is_damaged))
    throw InputError("its counts.periods are damaged");
  return counts;
}

struct PricedField {
  std::string name;
  std::string unit;
  std::string meaning;
  std::function<Json(S)> value;
  std::string title{};
  Goal goal = Goal::none;
};

std::vector<PricedField> priced_fields() {
  std::vector<PricedField> fields;
  fields.push_back({"cost.area_mm2", "mm²", "one node as it is provisioned, with the units that the run uses",
                    [](S s) { return s.mm2; }, "area of a node", Goal::least});
  for (const std::string& part : area_parts()) {
    fields.push_back({"cost.area_mm2_by_part." + part, "mm²", "this part's share of that",
                      [part](S s) { return s.mm2_by_part.at(part); }});
  }
  fields.push_back({"cost.max_clock_ghz", "GHz", "what the slowest block in use reaches at its depth",
                    [](S s) { return s.max_clock_ghz; }});
  fields.push_back({"cost.slowest_block", "", "that block", [](S s) { return s.slowest_block; }});
  fields.push_back({"power.node_watts", "W", "the mean over the run and the nodes", [](S s) { return s.node_watts; },
                    "power of a node", Goal::least});
  fields.push_back({"power.microjoules", "µJ", "of the whole machine, for the far part or for the mean step",
                    [](S s) { return s.microjoules; }, "energy of the machine"});
  for (const std::string& part : energy_parts()) {
    fields.push_back({"power.microjoules_by_part." + part, "µJ", "this part's share of that",
                      [part](S s) { return s.microjoules_by_part.at(part); }});
  }
  fields.push_back({"power.joules_per_us", "J", "for a simulated microsecond; null for the far part alone",
                    [](S s) { return or_null(s.joules_per_us); }});
  return fields;
}

}  // namespace

RunCounts counts_of(const Result& result) { return run_counts(result.config, result.machine->record); }

Silicon silicon_of(const Result& result) { return priced(counts_of(result), *result.config.machine.process); }

void warn_of_clock(Result& result) {
  if (const auto warning = clock_warning(counts_of(result), *result.config.machine.process))
    result.verdict.warnings.push_back(*warning);
}

std::vector<ResultField> silicon_fields() {
  constexpr ResultField::Of kOf = ResultField::Of::machine;
  std::vector<ResultField> fields;
  for (const PricedField& field : priced_fields()) {
    const auto value = [read = field.value](const FieldSource& source) { return read(source.silicon()); };
    fields.push_back({field.name, field.unit, field.meaning, kOf, value, true, field.title, field.goal});
  }
  for (const CountField& field : kCountFields) {
    const auto value = [member = field.member](const FieldSource& source) { return Json(source.counts().*member); };
    fields.push_back({std::string("counts.") + field.name, field.unit, field.meaning, kOf, value});
  }
  fields.push_back({"counts.events", "",
                    "each event's `part`, `name` and `count` in that time, the `gates` that work in one, and the "
                    "`memory_bits` that it reads or writes in memories of `memory_depth` words",
                    kOf, events_json});
  fields.push_back({"counts.periods", "FO4",
                    "each `block`'s `depth`, its `least_depth`, and its periods `fo4` from that depth on", kOf,
                    stagings_json});
  return fields;
}

Silicon price_again(Json& result, const Process& process) try {
  if (!result.contains("counts"))
    throw InputError("it has no counts, which only a run of this release or a later one stores");
  const RunCounts counts = counts_in(result.at("counts"));
  Silicon silicon = priced(counts, process);
  for (PricedField& field : priced_fields()) {
    std::ranges::replace(field.name, '.', '/');
    result[Json::json_pointer("/" + field.name)] = field.value(silicon);
  }
  result.at("config").at("machine")["process"] = process.name;
  std::vector<std::string> warnings = result.at("check").at("warnings");
  std::erase_if(warnings, is_clock_warning);
  if (const auto warning = clock_warning(counts, process)) warnings.push_back(*warning);
  result["check"]["warnings"] = warnings;
  return silicon;
} catch (const Json::exception& error) {
  throw InputError(fmt::format("it is damaged: {}", error.what()));
}

}  // namespace farsim
