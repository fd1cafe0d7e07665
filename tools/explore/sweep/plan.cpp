#include "sweep/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/errors.hpp"
#include "evaluation/session.hpp"
#include "io/load_system.hpp"
#include "runtime/layouts.hpp"
#include "settings/write.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostKeptAtoms = 5'000'000;

}  // namespace

std::shared_ptr<const System> SweepInput::system() const {
  if (kept) return kept;
  auto again = std::make_shared<const System>(load_system(config));
  if (system_key(*again) != key) throw InputError(description + " changed while the sweep ran: run it again");
  return again;
}

SweepPlan::SweepPlan(ConfigSources sources) : sources_(std::move(sources)), space_(read_space(sources_.files)) {
  refuse_overrides();
  for (Place& place : space_.places()) {
    Point& point = points_.emplace_back();
    point.place = std::move(place);
    load_base(point);
    point.input = input_for(config_of(point));
  }
  std::size_t kept_atoms = 0;
  for_each_input(
      [&](SweepInput& input, const std::shared_ptr<const System>& system, const std::vector<Point*>& points) {
        input.key = system_key(*system);
        input.description = system->description;
        if (kept_atoms == 0 || kept_atoms + system->atoms() <= kMostKeptAtoms) input.kept = system;
        kept_atoms += system->atoms();
        for (const std::string& warning : system->warnings) {
          if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
        }
        for (Point* point : points) name_point(*point, config_of(*point), *system);
      });
}

void SweepPlan::for_each_input(const InputVisitor& visit) {
  std::vector<std::vector<Point*>> points_by_input(inputs_.size());
  for (Point& point : points_) points_by_input[point.input].push_back(&point);
  std::vector<std::size_t> order(inputs_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t input) {
    const SystemConfig& c = inputs_[input].config;
    return std::tie(c.file, c.coordinates, c.atom_style, c.exclusions, c.frame);
  });
  SystemLoader loader;
  for (const std::size_t index : order) {
    SweepInput& input = inputs_[index];
    const auto system = input.kept ? input.kept : std::make_shared<const System>(loader.load(input.config));
    visit(input, system, points_by_input[index]);
  }
  loader.finish();
}

void SweepPlan::refuse_overrides() const {
  std::map<std::string, std::string> options;
  if (sources_.machine) options[std::string(kPresetAxis)] = "--machine";
  if (sources_.system_file) options["system.file"] = "--system";
  if (sources_.coordinates_file) options["system.coordinates"] = "--coordinates";
  for (const std::string& setting : sources_.settings) {
    for (const std::string& key : keys_of_setting(setting)) {
      if (key.starts_with("sweep.") && key != "sweep.error")
        throw InputError(fmt::format("--set {}: the points of a sweep are laid out in its file", key));
      options[key] = "--set";
    }
  }
  for (const std::string& key : space_.keys()) {
    if (options.contains(key))
      throw InputError(
          fmt::format("{} is an axis of the sweep, so {} cannot set it: edit the axis", key, options[key]));
  }
}

ConfigSources SweepPlan::sources_of(const Point& point) const {
  ConfigSources sources = sources_;
  for (std::size_t d = 0; d < space_.dimensions.size(); ++d) {
    for (const Axis& axis : space_.dimensions[d]) {
      if (axis.key != kPresetAxis && axis.key != kIncludeAxis) continue;
      const auto& name = std::get<std::string>(axis.values[point.place[d]]);
      const std::string path = fs::path(axis.folder) / name;
      if (axis.key == kIncludeAxis) {
        sources.files.push_back(path);
      } else {
        sources.machine = name.ends_with(".toml") ? path : name;
      }
    }
  }
  return sources;
}

void SweepPlan::load_base(const Point& point) {
  const ConfigSources sources = sources_of(point);
  if (bases_.contains({sources.machine, sources.files})) return;
  if (sources.files != sources_.files && !read_space({sources.files.back()}).dimensions.empty())
    throw InputError(sources.files.back() + " has axes, so it cannot be included: give it as an argument");
  bases_[{sources.machine, sources.files}] = read_config(sources);
}

Config SweepPlan::config_of(const Point& point) const {
  const ConfigSources sources = sources_of(point);
  Config config = bases_.at({sources.machine, sources.files});
  for (std::size_t d = 0; d < space_.dimensions.size(); ++d) {
    for (const Axis& axis : space_.dimensions[d]) {
      if (is_config_axis(axis.key)) set_value(config, axis.key, axis.values[point.place[d]], axis.folder);
    }
  }
  return config;
}

std::vector<Value> SweepPlan::values_of(const Point& point) const {
  std::vector<Value> values;
  for (std::size_t d = 0; d < space_.dimensions.size(); ++d) {
    for (const Axis& axis : space_.dimensions[d]) values.push_back(axis.values[point.place[d]]);
  }
  return values;
}

std::size_t SweepPlan::input_for(const Config& config) {
  const auto [found, is_new] = input_by_settings_.try_emplace(
      settings_text(config, "system.") + settings_text(config, "method.power"), inputs_.size());
  if (is_new) inputs_.push_back({config.system, {}, {}, {}});
  return found->second;
}

void SweepPlan::name_point(Point& point, const Config& config, const System& system) const try {
  check_config(config);
  const Key& input = inputs_[point.input].key;
  point.tuned = config.sweep.error.has_value();
  const Config named = point.tuned ? config : resolve_for_machine(config, system);
  point.key = point_key(input, named);
  point.family = point.tuned ? shortlist_key(input, named) : errors_key(input, named);
} catch (const InputError& error) {
  point.refusal = error.what();
}

void SweepPlan::check_methods() {
  std::map<std::pair<Key, Layout>, std::string> refusals;
  const auto check = [&](Point& point, const System& system) {
    Config config = config_of(point);
    // The answer serves every torus, and the memory for a large one must not decide it.
    config.machine.torus = {1, 1, 1};
    const Layout layout = config.method.layout.kind;
    const auto [found, is_new] = refusals.try_emplace({point.family, layout});
    if (is_new) {
      try {
        const Plan plan = plan_for(resolve_for_machine(config, system), system);
        if (layout != Layout::automatic) require_layout_of(plan, layout);
      } catch (const InputError& error) {
        found->second = error.what();
      }
    }
    point.refusal = found->second;
  };
  for_each_input([&](SweepInput&, const std::shared_ptr<const System>& system, const std::vector<Point*>& points) {
    for (Point* point : points) {
      if (!point->tuned && point->refusal.empty()) check(*point, *system);
    }
  });
}

}  // namespace farsim
