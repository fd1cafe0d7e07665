#include "design/chip.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "units/fft/fft.hpp"

namespace farsim {
namespace {

const std::string kMemory = "machine.memory_kib";
const std::string kBandwidth = "machine.memory_bytes_per_cycle";
const std::string kBanks = "machine.memory_banks";
const std::string kRate = "machine.link.gbps";
const std::string kPayload = "machine.link.payload_bytes";
const std::string kBuffer = "machine.link.buffer_bytes";
const std::string kSpeedup = "machine.link.router_speedup";
const std::string kTurn = "machine.link.injection_turn";

/// The RTL's payload holds the grid's total, and has a limit.
constexpr Range kPayloadBytes{8, 512};
/// Other frames put more atoms in a node.
constexpr double kSpareMemory = 1.1;

bool is_free(const Config& config, const std::string& key) { return !config.user_keys.contains(key); }

const UnitKind* unit_of(const std::string& key) {
  const auto found = std::ranges::find_if(
      unit_kinds(), [&](const UnitKind* unit) { return key.starts_with("machine." + unit->name + "."); });
  return found == unit_kinds().end() ? nullptr : *found;
}

/// What one of a key's size is worth. Empty for a key whose size is its value.
std::optional<double> step_of(const std::string& key, const Config& config) {
  if (key == kPayload) return config.precision.grid_bits / 8.0;
  if (key == kBuffer) return config.machine.link.largest_packet_bytes();
  const UnitKind* unit = unit_of(key);
  if (unit != nullptr && key == unit->lanes_key) return unit->lanes_in_group(config.machine);
  return std::nullopt;
}

double number_at(const Config& config, const std::string& key) {
  const Value value = find_parameter(key).get(config);
  const auto* integer = std::get_if<std::int64_t>(&value);
  return integer != nullptr ? static_cast<double>(*integer) : std::get<double>(value);
}

/// It does not become one of the user's keys.
void put(Config& config, const std::string& key, double number) {
  const Parameter& parameter = find_parameter(key);
  const Range& range = key == kPayload ? kPayloadBytes : parameter.range;
  number = std::clamp(number, range.low, range.high);
  parameter.set(
      config, parameter.type == ValueType::real ? Value{number} : Value{static_cast<std::int64_t>(std::ceil(number))});
}

std::vector<int> radices_for(const std::vector<Config>& configs) {
  std::set<int> radices{2};
  for (const Config& config : configs) {
    for (const int radix : {3, 5}) {
      if (!config.method.grid || product(*config.method.grid) % radix == 0) radices.insert(radix);
    }
  }
  return {radices.begin(), radices.end()};
}

}  // namespace

Config Chip::open_config(std::size_t system) const {
  Config config = bases[system];
  MachineConfig& machine = config.machine;
  // A step depends on a plain key, or on the payload.
  const auto turn_of = [&](const std::string& key) { return key == kBuffer ? 2 : step_of(key, config) ? 1 : 0; };
  for (const int turn : {0, 1, 2}) {
    for (const auto& [key, size] : sizes) {
      if (turn_of(key) == turn) put(config, key, size * step_of(key, config).value_or(1));
    }
  }
  const auto follow = [&](const std::string& key, double number) {
    if (is_free(config, key)) put(config, key, number);
  };
  std::int64_t copies = 1;
  for (const UnitKind* unit : units) {
    copies = std::max(copies, unit->wanted_copies(machine));
    for (const Staging& staging : unit->stagings(machine))
      follow("machine." + staging.block + ".depth", depth_for(staging, machine.clock_ghz, *machine.process));
  }
  const auto banks = static_cast<double>(std::bit_floor<unsigned>(machine.memory_banks));
  follow(kBandwidth, 2 * static_cast<double>(copies) * banks * config.precision.grid_bits / 8);
  follow(kMemory, find_parameter(kMemory).range.high);
  return config;
}

Config Chip::config(std::size_t system) const {
  Config config = open_config(system);
  if (is_free(config, kMemory)) put(config, kMemory, kSpareMemory * static_cast<double>(needed_bits) / 8192);
  if (is_free(config, "machine.fft.radices") && config.method.solver == Solver::fft)
    config.machine.units.of<FftConfig>().radices = radices_for(bases);
  return config;
}

double Chip::mm2() const {
  double most = 0;
  for (std::size_t system = 0; system < bases.size(); ++system) {
    const Config own = config(system);
    most = std::max(most, priced(node_counts(own, units, needed_bits), *own.machine.process).mm2);
  }
  return most;
}

std::vector<Knob> Chip::knobs() const {
  const bool has_links = std::ranges::any_of(bases, [](const Config& one) { return product(one.machine.torus) > 1; });
  std::vector<Knob> all;
  for (const Parameter& parameter : parameters()) {
    const std::string& key = parameter.key;
    const bool is_number = parameter.type == ValueType::integer || key == kRate || key == kSpeedup;
    if (!key.starts_with("machine.") || !is_number || parameter.is_technology || parameter.optional) continue;
    if (key.ends_with(".depth") || key == kMemory || key == kBandwidth) continue;
    if (!has_links && key.starts_with("machine.link.") && key != kPayload) continue;
    const UnitKind* unit = unit_of(key);
    if (unit != nullptr && std::ranges::count(units, unit) == 0) continue;
    all.push_back({key, unit != nullptr ? unit->name : key, key == kRate ? !varies_links : !is_free(bases[0], key)});
  }
  return all;
}

double Chip::size_of(const std::string& key) const {
  if (sizes.contains(key)) return sizes.at(key);
  const Config own = open_config(0);
  const std::optional<double> step = step_of(key, own);
  return step ? std::max(1.0, std::floor(number_at(own, key) / *step)) : number_at(own, key);
}

double Chip::value_of(const std::string& key) const { return number_at(config(0), key); }

std::vector<double> Chip::sizes_near(const std::string& key, std::span<const double> ratios) const {
  const double own = size_of(key);
  std::set<double> near;
  for (const double ratio : ratios) {
    const double rounded = std::round(own * ratio);
    if (key == kRate) {
      near.insert(std::round(10 * own * ratio) / 10);
    } else if (key == kBanks) {
      near.insert(ratio > 1 ? 2 * own : std::floor(own / 2));
    } else if (key == kSpeedup) {
      near.insert(ratio > 1 ? 2 : 1);
    } else if (key == kTurn) {
      near.insert({0, 8, 64});
    } else {
      near.insert(rounded != own ? rounded : ratio > 1 ? own + 1 : own - 1);
    }
  }
  const Range& range = key == kPayload ? kPayloadBytes : find_parameter(key).range;
  const double step = step_of(key, open_config(0)).value_or(1);
  std::erase_if(near, [&](double size) { return size == own || size * step < range.low || size * step > range.high; });
  return {near.begin(), near.end()};
}

Chip Chip::with(const std::string& key, double size) const {
  Chip other = *this;
  other.sizes[key] = size;
  return other;
}

void Chip::fill(double most_mm2) {
  constexpr int kUsualEngines = 8;
  constexpr int kMostEngines = 64;
  const Chip usual{bases, {}, units};
  std::map<std::string, double> for_an_engine;
  for (const Knob& knob : knobs()) {
    const UnitKind* unit = unit_of(knob.key);
    if (knob.is_fixed || unit == nullptr) continue;
    if (knob.key == unit->lanes_key) for_an_engine[knob.key] = usual.size_of(knob.key) / kUsualEngines;
    // A unit takes one atom a cycle, so an engine starts sooner in a unit of its own.
    if (knob.key.ends_with(".units") && for_an_engine.erase(unit->lanes_key) > 0) {
      sizes[unit->lanes_key] = 1;
      for_an_engine[knob.key] = 1;
    }
  }
  if (is_free(bases[0], kBuffer)) {
    if (is_free(bases[0], kPayload)) sizes[kPayload] = size_of(kBanks);
    sizes[kBuffer] = size_of(kBuffer);
  }
  for (int engines = kMostEngines; engines > 0; engines = engines * 7 / 8) {
    for (const auto& [key, size] : for_an_engine) sizes[key] = std::ceil(engines * size);
    if (mm2() <= most_mm2) return;
  }
}

void Chip::fit_rows() {
  int support = 1;
  for (const Config& base : bases) support = std::max(support, base.method.spread.support.value_or(1));
  for (const Knob& knob : knobs()) {
    if (!knob.is_fixed && knob.key.ends_with(".row_points")) sizes[knob.key] = support;
  }
}

}  // namespace farsim
