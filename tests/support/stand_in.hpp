#pragma once

#include "support/paths.hpp"

namespace farsim::test {

/// Writes a shell script that can be run, in place of another program.
inline std::filesystem::path write_stand_in(const ScratchDir& folder, const std::string& name,
                                            const std::string& body) {
  std::filesystem::path path = folder.write(name, "#!/bin/sh\n" + body);
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return path;
}

}  // namespace farsim::test
