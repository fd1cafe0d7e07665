#include "sweep/keys.hpp"

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>

#include "config/process.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "settings/write.hpp"
#include "tune/shortlist.hpp"

namespace farsim {
namespace {

template <class List>
Key hash_of(const List& list) {
  const boost::uuids::name_generator_sha1 hash(boost::uuids::uuid{});
  Key key = to_string(hash(list.data(), list.size() * sizeof(list[0])));
  std::erase(key, '-');
  return key;
}

Key key_of(const char* kind, const Key& system, const std::string& inputs) {
  return hash_of(std::string(model_version()) + '\n' + kind + '\n' + system + '\n' + inputs);
}

}  // namespace

Key system_key(const System& system) {
  std::vector<Vec3> edges;
  if (system.cell) edges = {system.cell->edge(0), system.cell->edge(1), system.cell->edge(2)};
  std::string parts = hash_of(system.positions) + hash_of(system.charges) + hash_of(system.excluded) + hash_of(edges);
  if (system.power != 1) parts += "power " + std::to_string(system.power);
  if (system.surroundings) parts += hash_of(std::array{*system.surroundings});
  return hash_of(parts);
}

Key point_key(const Key& system, const Config& config) {
  Config placeless = config;
  placeless.system.file.reset();
  placeless.system.coordinates.reset();
  return key_of("point", system,
                settings_text(placeless, "") + config.machine.process->text +
                    (config.sweep.error ? shortlist_key(system, config) : ""));
}

Key errors_key(const Key& system, const Config& config) {
  Config any_layout = config;
  any_layout.method.layout = Layout::automatic;
  return key_of("errors", system, settings_text(any_layout, "method.") + settings_text(config, "precision."));
}

Key shortlist_key(const Key& system, const Config& config) {
  Config any_source = config;
  any_source.system = default_config().system;
  return key_of("shortlist", system, shortlist_inputs(any_source) + settings_text(config, "sweep.error"));
}

Key reference_key(const Key& system, const std::string& name) { return key_of("reference", system, name); }

Key search_key(const std::string& inputs) { return key_of("search", "", inputs); }

}  // namespace farsim
