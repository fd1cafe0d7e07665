#include "os/tool.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "core/errors.hpp"
#include "os/files.hpp"

namespace farsim {
namespace {

namespace fs = std::filesystem;

/// Takes what a program prints. Unlike a pipe, it never fills.
class Capture {
 public:
  Capture() = default;
  ~Capture() { close(descriptor_); }
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;

  int descriptor() const { return descriptor_; }
  std::string text() const { return read_text(fmt::format("/proc/self/fd/{}", descriptor_)); }

 private:
  int descriptor_ = memfd_create("printed", MFD_CLOEXEC);
};

/// Absolute, because the tool starts in another folder.
fs::path find_program(const Tool& tool) {
  if (*tool.program == '/') return tool.program;
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path program = fs::path(folder) / tool.program;
    if (access(program.c_str(), X_OK) == 0 && !fs::is_directory(program)) return fs::absolute(program);
  }
  throw InputError(fmt::format("this needs {}, which is not on the path: apt install {}", tool.program, tool.package));
}

std::vector<std::string> environment_in_c_locale() {
  std::vector<std::string> variables{"LC_ALL=C"};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (!std::string_view(*variable).starts_with("LC_ALL=")) variables.emplace_back(*variable);
  }
  return variables;
}

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

ToolRun try_tool(const Tool& tool, const std::vector<std::string>& arguments, const fs::path& folder) {
  std::vector<std::string> words{find_program(tool)}, variables = environment_in_c_locale();
  words.insert(words.end(), arguments.begin(), arguments.end());
  const Capture out, err;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.descriptor(), STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  int error = posix_spawn(&child, words[0].c_str(), &actions, nullptr, null_terminated(words).data(),
                          null_terminated(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  while (error == 0 && waitpid(child, &status, 0) < 0) error = errno == EINTR ? 0 : errno;
  if (error != 0) throw InputError(fmt::format("cannot run {}: {}", words[0], std::strerror(error)));
  return {status == 0, out.text(), err.text()};
}

std::string run_tool(const Tool& tool, const std::vector<std::string>& arguments, const fs::path& folder) {
  const ToolRun run = try_tool(tool, arguments, folder);
  if (run.succeeded) return run.out;
  constexpr std::size_t kShown = 4000;
  const std::string text = run.out + run.err;
  throw InputError(
      fmt::format("{} failed:\n{}", tool.program, text.substr(text.size() - std::min(text.size(), kShown))));
}

}  // namespace farsim
