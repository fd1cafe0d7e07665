#include "design/trials.hpp"

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "evaluation/silicon_fields.hpp"
#include "settings/load.hpp"
#include "sweep/csv.hpp"
#include "sweep/record.hpp"
#include "sweep/stored_answers.hpp"

namespace farsim {
namespace {

std::vector<Config> configs_of(const Chip& chip) {
  std::vector<Config> configs;
  for (std::size_t system = 0; system < chip.bases.size(); ++system) configs.push_back(chip.config(system));
  return configs;
}

/// Memory changes no time, so a run takes all that it needs, and the chip gets that much afterwards.
Chip with_any_memory(Chip chip) {
  chip.needed_bits = std::int64_t{1} << 50;
  return chip;
}

}  // namespace

Key errand_key(const std::string& more, const std::vector<Workload>& workloads, const std::vector<Config>& configs) {
  std::string inputs = more;
  for (std::size_t system = 0; system < configs.size(); ++system) {
    inputs += '\n' + point_key(workloads[system].key, configs[system]);
    for (const std::string& key : configs[system].user_keys) inputs += ' ' + key;
  }
  return search_key(inputs);
}

Key Trials::store(const Result& result, std::size_t system) const {
  const SweepFolder& folder = workshop_.folder();
  const Key& input = workloads_[system].key;
  const PointRecord record = record_of(result, input);
  Key key = point_key(input, result.config);
  if (record.full || !load_record(folder, Subfolder::points, key)) store_record(folder, Subfolder::points, key, record);
  if (record.gives_errors()) store_record(folder, Subfolder::errors, record.errors, record);
  return key;
}

Json Trials::simulate(Chip chip) const try {
  RunOptions timing;
  timing.machine.timing_only = true;
  std::vector<Result> results;
  for (const Config& config : configs_of(with_any_memory(chip))) {
    check_config(config);
    ReferenceForces unused(workloads_[results.size()].system);
    results.push_back(evaluate_on_machine(config, unused, timing));
  }

  std::vector<std::size_t> units;
  chip.units.clear();
  for (std::size_t unit = 0; unit < unit_kinds().size(); ++unit) {
    if (std::ranges::none_of(results, [&](const Result& one) { return one.machine->record.units[unit].tasks > 0; }))
      continue;
    units.push_back(unit);
    chip.units.push_back(unit_kinds()[unit]);
  }
  chip.needed_bits = 0;
  for (const Result& result : results) {
    const RunRecord& record = result.machine->record;
    chip.needed_bits = std::max(chip.needed_bits, record.memory_bits + record.stored_bits);
  }

  double log_ns = 0;
  double watts = 0;
  std::vector<Key> points;
  for (Result& result : results) {
    result.config.machine.memory_kib = chip.config(0).machine.memory_kib;
    log_ns += std::log(counts_of(result).ns) / static_cast<double>(results.size());
    watts = std::max(watts, silicon_of(result).node_watts);
    points.push_back(store(result, points.size()));
  }
  return {{"ns", std::exp(log_ns)},          {"mm2", chip.mm2()}, {"watts", watts}, {"units", units},
          {"needed_bits", chip.needed_bits}, {"points", points}};
} catch (const InfeasibleError& refusal) {
  return {{"refusal", refusal.what()}};
}

std::size_t Trials::list(const std::vector<Key>& points) {
  const std::size_t place = std::ranges::find(points_, points) - points_.begin();
  if (place == points_.size()) points_.push_back(points);
  return place + 1;
}

std::vector<ChipTrial> Trials::run(const std::string& title, const std::vector<Chip>& chips) {
  std::vector<Errand> errands;
  errands.reserve(chips.size());
  for (const Chip& chip : chips)
    errands.push_back(
        {errand_key("trial", workloads_, configs_of(with_any_memory(chip))), [&](int) { return simulate(chip); }});
  std::vector<ChipTrial> trials;
  for (const Json& answer : workshop_.run(title, errands)) {
    ChipTrial trial{{}, chips[trials.size()], answer.value("refusal", "")};
    if (trial.refusal.empty()) {
      static_cast<Figures&>(trial) = {answer.at("ns"), answer.at("mm2"), answer.at("watts")};
      trial.chip.needed_bits = answer.at("needed_bits");
      trial.chip.units.clear();
      for (const std::size_t unit : answer.at("units")) trial.chip.units.push_back(unit_kinds().at(unit));
      list(answer.at("points"));
    }
    trials.push_back(std::move(trial));
  }
  return trials;
}

std::vector<Result> Trials::check(const Chip& chip, const Progress& progress) {
  RunOptions options;
  options.machine.progress = progress;
  std::vector<Result> results;
  std::vector<Key> points;
  for (const Workload& workload : workloads_) {
    StoredAnswers answers(workshop_.folder(), workload.key, workload.system.atoms());
    ReferenceForces reference(workload.system, {workshop_.jobs(), progress}, &answers);
    results.push_back(evaluate_on_machine(chip.config(points.size()), reference, options));
    points.push_back(store(results.back(), points.size()));
  }
  checked_ = list(points);
  return results;
}

void Trials::store_table(const std::string& verdict) const {
  const bool has_several = workloads_.size() > 1;
  Json inputs = Json::array();
  for (const Workload& workload : workloads_) {
    const SystemConfig& files = workload.config.system;
    inputs.push_back({{"file", or_null(files.file)},
                      {"coordinates", or_null(files.coordinates)},
                      {"description", workload.system.description}});
  }
  Json points = Json::array();
  for (std::size_t design = 0; design < points_.size(); ++design) {
    for (std::size_t system = 0; system < workloads_.size(); ++system) {
      const Json values = has_several ? Json::array({design + 1, system + 1}) : Json::array({design + 1});
      points.push_back({{"values", values}, {"input", system}, {"key", points_[design][system]}});
    }
  }
  Json axes = Json::array({Json::array({"design"})});
  if (has_several) axes.push_back(Json::array({"system"}));
  const Json manifest{{"format", kSweepFormat}, {"model", model_version()}, {"title", "the search for a design"},
                      {"axes", axes},           {"inputs", inputs},         {"points", points},
                      {"choice", checked_},     {"verdict", verdict}};
  const SweepFolder& folder = workshop_.folder();
  folder.store_manifest(manifest);
  folder.store_file(folder.table_path(), csv_text(collect_table(folder, manifest)));
}

}  // namespace farsim
