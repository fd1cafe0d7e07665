#pragma once

#include <string>
#include <vector>

#include "settings/load.hpp"

namespace farsim::test {

/// `key=value`, as --set takes them.
using Settings = std::vector<std::string>;

/// Later settings win.
inline Settings operator+(Settings a, const Settings& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// The defaults with these on top.
inline Config config_with(const Settings& settings) {
  ConfigSources sources;
  sources.settings = settings;
  return load_config(sources);
}

}  // namespace farsim::test
