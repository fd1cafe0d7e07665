#pragma once

#include "core/embedded_file.hpp"
#include "os/files.hpp"

namespace farsim {

std::span<const EmbeddedFile> export_files();

/// One of files/, which are the same in every export.
inline NamedText fixed_file(const std::string& name) {
  return {name, std::string(find_file(export_files(), name)->text)};
}

}  // namespace farsim
