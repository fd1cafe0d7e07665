#include "settings/process_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "config/process.hpp"
#include "core/embedded_file.hpp"
#include "core/errors.hpp"
#include "core/text.hpp"
#include "settings/toml_input.hpp"

namespace farsim {

std::span<const EmbeddedFile> process_files();

namespace {

struct ProcessKey {
  const char* name;
  double Process::*member;
  Range range;
};

constexpr Range kPositive{1e-9, 1e9};
constexpr Range kPrice{0, 1e9};
constexpr Range kShare{0.01, 1};

constexpr std::array<ProcessKey, 16> kProcessKeys{{
    {"logic.gate_um2", &Process::gate_um2, kPositive},
    {"logic.density", &Process::logic_density, kShare},
    {"logic.fo4_ps", &Process::fo4_ps, kPositive},
    {"logic.gate_fj", &Process::gate_fj, kPrice},
    {"logic.clock_fj", &Process::clock_fj, kPrice},
    {"logic.leakage_nw", &Process::gate_leakage_nw, kPrice},
    {"memory.cell_um2", &Process::cell_um2, kPrice},
    {"memory.density", &Process::memory_density, kShare},
    {"memory.column_um2", &Process::column_um2, kPrice},
    {"memory.access_8kib_pj", &Process::access_8kib_pj, kPositive},
    {"memory.access_32kib_pj", &Process::access_32kib_pj, kPositive},
    {"memory.access_1mib_pj", &Process::access_1mib_pj, kPositive},
    {"memory.leakage_nw", &Process::cell_leakage_nw, kPrice},
    {"link.mm2_per_gbps", &Process::link_mm2_per_gbps, kPrice},
    {"link.pj_per_bit", &Process::link_pj_per_bit, kPrice},
    {"link.router_pj_per_byte", &Process::router_pj_per_byte, kPrice},
}};

std::vector<std::string> built_in_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : process_files()) names.push_back(std::filesystem::path(file.name).stem());
  return names;
}

void read_node(Process& process, const std::string& name, const toml::node& node) {
  if (const toml::table* table = node.as_table()) {
    for (const auto& [key, member] : *table) read_node(process, member_key(name, key), member);
    return;
  }
  const std::string place = fmt::format("{}:{}", process.name, node.source().begin.line);
  const auto* const key = std::ranges::find(kProcessKeys, name, &ProcessKey::name);
  if (key == kProcessKeys.end())
    throw InputError(fmt::format("{}: a process has no key {}; configs/processes/n40.toml has them all", place, name));
  const double value = node.is_number() ? node.value_or(-1.0) : -1;
  if (!(value >= key->range.low && value <= key->range.high))
    throw InputError(
        fmt::format("{}: {} must be a number from {:g} to {:g}", place, name, key->range.low, key->range.high));
  process.*key->member = value;
}

std::string text_of(const std::string& name) {
  if (const EmbeddedFile* file = find_file(process_files(), name + ".toml")) return std::string(file->text);
  if (std::error_code ignored; !std::filesystem::is_regular_file(name, ignored)) {
    throw InputError(fmt::format("machine.process must be {}, or a TOML file, and {} is no file",
                                 listed(built_in_names(), "or"), name));
  }
  return read_config_file(name);
}

std::shared_ptr<const Process> read_process(const std::string& name) {
  Process process{name, text_of(name)};
  const toml::table table = parse_toml(process.text, name);
  read_node(process, "", table);
  for (const ProcessKey& key : kProcessKeys) {
    if (!table.at_path(key.name))
      throw InputError(fmt::format("{} lacks {}: start from a copy of configs/processes/n40.toml", name, key.name));
  }
  return std::make_shared<const Process>(std::move(process));
}

}  // namespace

void declare_process_key(KeyList& keys) {
  Parameter& key = keys.parameters.emplace_back();
  key.key = "machine.process";
  key.default_text = "n40";
  key.meaning = "the prices of area, clock and energy";
  key.type = ValueType::path;
  key.choices = built_in_names();
  key.is_technology = true;
  key.get = [](const Config& config) { return Value{config.machine.process->name}; };
  key.set = [](Config& config, const Value& name) {
    config.machine.process = read_process(std::get<std::string>(name));
  };
}

}  // namespace farsim
