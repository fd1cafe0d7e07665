#pragma once

#include <functional>
#include <memory>

#include "config/system_config.hpp"
#include "core/system.hpp"

namespace farsim {

namespace io {
class SystemFiles;
}

/// Sees the size of a large system before the water box or system.replicate makes it. It throws to refuse it.
using SizeCheck = std::function<void(std::int64_t atoms, const Cell& cell)>;

/// Reads or generates the system, then applies its cell, exclusions and replication, and checks it.
/// Throws InputError with the file and line.
System load_system(const SystemConfig& config, const SizeCheck& check_size = {});

/// As load_system(), for one system after another. Rising frames of a trajectory take one pass over its files.
class SystemLoader {
 public:
  SystemLoader();
  ~SystemLoader();

  System load(const SystemConfig& config);
  /// Call it before trusting what was loaded: the checksum of a gzip file comes at its end.
  void finish();

 private:
  std::unique_ptr<io::SystemFiles> files_;
};

/// Refuses a system with no atoms, a value that is not finite, or two unexcluded charges at one point.
void check_system(const System& system);

}  // namespace farsim
