#pragma once

#include <span>
#include <string_view>

namespace farsim {

/// A file compiled into the program by farsim_embed().
struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

/// Returns null if no file has that name.
constexpr const EmbeddedFile* find_file(std::span<const EmbeddedFile> files, std::string_view name) {
  for (const EmbeddedFile& file : files) {
    if (file.name == name) return &file;
  }
  return nullptr;
}

}  // namespace farsim
