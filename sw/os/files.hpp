#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace farsim {

struct NamedText {
  std::string name;
  std::string text;
};

// These throw InputError with the path and the cause.
std::string read_text(const std::filesystem::path& path);
void write_files(const std::filesystem::path& folder, const std::vector<NamedText>& files);

/// For a caller that reads a file more than once, and says so in `because`. Other faults are left to the reading.
void refuse_pipe(const std::filesystem::path& path, const std::string& because);

}  // namespace farsim
