#include "evaluation/result_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "settings/keys.hpp"

namespace farsim {
namespace {

/// A member of something that may not have been computed.
template <class T, class Member>
Json member_or_null(const std::optional<T>& whole, Member T::*member) {
  return whole ? Json((*whole).*member) : Json(nullptr);
}

Json rows_json(const std::array<Vec3, 3>& rows) {
  return Json::array({rows[0].values, rows[1].values, rows[2].values});
}

Json system_json(const SystemFacts& system) {
  const std::optional<Cell>& cell = system.cell;
  return {{"description", system.description},
          {"atoms", system.atoms},
          {"net_charge", system.net_charge},
          {"excluded_pairs", system.excluded_pairs},
          {"cell", cell ? rows_json({cell->edge(0), cell->edge(1), cell->edge(2)}) : Json(nullptr)}};
}

Json energy_json(const std::optional<Accuracy>& accuracy) {
  const Accuracy none;
  const Accuracy& known = accuracy ? *accuracy : none;
  Json energy = {{"total", known.total.energy},
                 {"near", known.host.near},
                 {"far", known.far_energy},
                 {"self", known.host.self},
                 {"background", known.host.background},
                 {"excluded", known.host.excluded},
                 {"exact", known.exact_energy}};
  if (!accuracy) std::fill(energy.begin(), energy.end(), nullptr);
  return energy;
}

Json error_json(const std::optional<Accuracy>& accuracy) {
  const Errors errors = accuracy ? accuracy->errors : Errors{};
  return {{"decomposition", or_null(errors.decomposition)},
          {"mesh", or_null(errors.mesh)},
          {"arithmetic", or_null(errors.arithmetic)},
          {"total", or_null(errors.total)},
          {"worst_atom", or_null(errors.worst_atom)}};
}

Json check_json(const Result& result) {
  Json check = Json::object();
  if (result.machine) {
    check = {{"level", result.bits ? "full" : "timing-only"},
             {"words_compared", member_or_null(result.bits, &BitResults::words_compared)},
             {"mismatches", member_or_null(result.bits, &BitResults::mismatches)},
             {"overflows", member_or_null(result.bits, &BitResults::overflows)},
             {"spare_bits", member_or_null(result.bits, &BitResults::spare_bits)},
             {"digest", member_or_null(result.bits, &BitResults::digest)}};
  }
  check.update(verdict_json(result.verdict));
  return check;
}

Json cost_json(const NodeCost& cost) {
  Json json = {{"logic_gates", cost.logic_gates()},
               {"memory_bits", cost.memory_bits()},
               {"library", calibration().library},
               {"data_bits", cost.data_bits}};
  for (std::size_t kind = 0; kind < cost.blocks.size(); ++kind) {
    if (static_cast<BlockKind>(kind) != BlockKind::table)
      json["gates_by_block"][kBlockKindNames[kind]] = cost.blocks[kind].logic_gates;
  }
  return json;
}

void add_machine_fields(const Result& result, Json& document) {
  const MachineResults& machine = *result.machine;
  document.update(record_json(machine.record, result.config.machine));
  Json& timing = document["timing"];
  timing["grid_ns"] = to_ns(machine.phases[kGridPhase]);
  for (std::size_t i = 0; i < kPhaseNames.size(); ++i) timing["phase_ns"][kPhaseNames[i]] = to_ns(machine.phases[i]);
  timing["lower_bound_ns"] = {{"distance", to_ns(machine.bound.distance)},
                              {"bisection", to_ns(machine.bound.bisection)}};

  Json reaches = Json::array();
  for (const FilterReach& reach : machine.reaches) {
    reaches.push_back({{"input", reach.input},
                       {"output", reach.output},
                       {"axis", std::string(1, kAxisNames[reach.axis])},
                       {"points", reach.points}});
  }
  document["work"] = {{"grid_multiply_adds", machine.grid_multiplies()},
                      {"spread_multiply_adds", machine.record.use_of(UnitKind::spread).multiplies},
                      {"interpolate_multiply_adds", machine.record.use_of(UnitKind::interpolate).multiplies},
                      {"near_pairs_per_node", or_null(result.near_pairs_per_node())},
                      {"most_atoms_in_a_node", machine.most_atoms_in_a_node},
                      {"reach", reaches}};
  document["cost"] = cost_json(result.cost());
}

/// The machine computes no virial, so only the reference has these.
void add_reference_fields(const Result& result, Json& document) {
  const Accuracy& accuracy = *result.accuracy;
  document["virial"] = rows_json(accuracy.total.virial);
  document["pressure_bar"] = or_null(pressure_bar(accuracy.total, result.system.cell));
  document["exact_pressure_bar"] = or_null(accuracy.exact_pressure_bar);
  document["work"] = {{"near_pairs", accuracy.host.near_pairs}};
}

}  // namespace

Json verdict_json(const Verdict& verdict) {
  return {{"status", verdict.status_name()}, {"failures", verdict.failures}};
}

Json config_json(const Config& config) {
  Json json = Json::object();
  for (const Parameter& parameter : parameters()) {
    std::string pointer = "/" + parameter.key;
    std::replace(pointer.begin(), pointer.end(), '.', '/');
    Json& field = json[Json::json_pointer(pointer)];
    std::visit(
        [&field]<class T>(const T& value) {
          if constexpr (!std::is_same_v<T, std::monostate>) field = value;
        },
        parameter.get(config));
  }
  return json;
}

Json record_json(const RunRecord& record, const MachineConfig& machine) {
  Json timing = {{"total_ns", to_ns(record.total)},
                 {"total_cycles", Clock(machine.clock_ghz).cycles_in(record.total)},
                 {"grid_ns", to_ns(record.total)},
                 {"grid_rounds", record.depth.rounds},
                 {"grid_hops", record.depth.hops}};
  const auto causes = record.time_by_cause();
  for (std::size_t i = 0; i < causes.size(); ++i) timing["critical_path_ns"][kDelayCauseNames[i]] = to_ns(causes[i]);

  Json utilization = Json::object();
  for (std::size_t unit = 0; unit < kUnitKinds; ++unit) {
    const UnitUse& use = record.units[unit];
    utilization[kUnitNames[unit]] = {
        {"mean", record.share_of_total(use.busy) / static_cast<double>(product(machine.torus))},
        {"busiest", record.share_of_total(use.busiest)}};
  }
  utilization["link"] = {{"busiest", record.share_of_total(record.busiest_link_time)},
                         {"busiest_at", record.busiest_link}};
  return {{"timing", timing},
          {"traffic", {{"packet_hops", record.packet_hops}, {"bytes", record.bytes}}},
          {"utilization", utilization}};
}

Json result_json(const Result& result) {
  Json document = {{"format", kResultFormat},
                   {"config", config_json(result.config)},
                   {"system", system_json(result.system)},
                   {"energy", energy_json(result.accuracy)},
                   {"check", check_json(result)},
                   {"error", error_json(result.accuracy)}};
  result.machine ? add_machine_fields(result, document) : add_reference_fields(result, document);
  const WallSeconds& wall = result.wall_seconds;
  if (result.machine) {
    document["wall_seconds"] = {{"machine", or_null(wall.machine)},
                                {"golden", or_null(wall.golden)},
                                {"layout_search", or_null(wall.layout_search)}};
  }
  document["wall_seconds"]["reference"] = or_null(wall.reference);
  return document;
}

std::string json_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace farsim
