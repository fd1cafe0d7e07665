#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace farsim {

/// A program on the path or at an absolute one, and the Debian package that has it.
struct Tool {
  const char* program;
  const char* package;
};

struct ToolRun {
  bool succeeded = false;
  std::string out;
  std::string err;
};

/// Runs it in `folder`, with no shell and in the C locale, so that it prints the same for every user.
/// Throws InputError only if it cannot start.
ToolRun try_tool(const Tool& tool, const std::vector<std::string>& arguments,
                 const std::filesystem::path& folder = ".");

/// The same, but it returns standard output, and throws the end of all that was printed if the tool fails.
std::string run_tool(const Tool& tool, const std::vector<std::string>& arguments,
                     const std::filesystem::path& folder = ".");

inline std::string first_line(const std::string& output) { return output.substr(0, output.find('\n')); }

}  // namespace farsim
