#include "boundary.hpp"
#include "settings/load.hpp"

namespace farsim {
inline namespace v1 {

std::string version() { return FARSIM_VERSION; }

struct Settings::State {
  ConfigSources sources;
  int threads = 0;
};

Settings::Settings() : state_(std::make_unique<State>()) {}
Settings::Settings(const Settings& other) : state_(std::make_unique<State>(*other.state_)) {}
Settings::~Settings() = default;

Settings& Settings::operator=(const Settings& other) {
  if (this != &other) *state_ = *other.state_;
  return *this;
}

Settings& Settings::machine(const std::string& preset) {
  state_->sources.machine = preset;
  return *this;
}

Settings& Settings::file(const std::string& path) {
  state_->sources.files.push_back(path);
  return *this;
}

Settings& Settings::set(const std::string& key, const std::string& value) {
  state_->sources.settings.push_back(key + '=' + value);
  return *this;
}

Settings& Settings::threads(int count) {
  if (count < 0 || count > 1024) throw Error(Error::Kind::bad_input, "threads must be from 0 to 1024");
  state_->threads = count;
  return *this;
}

Config Access::config_of(const Settings& settings) { return load_config(settings.state_->sources); }
int Access::threads_of(const Settings& settings) { return settings.state_->threads; }

}  // namespace v1
}  // namespace farsim
