#include "os/files.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "core/errors.hpp"

namespace farsim {

std::string read_text(const std::filesystem::path& path) {
  const std::ifstream in(path, std::ios::binary);
  if (!in) throw InputError("cannot read " + path.string() + ": " + std::strerror(errno));
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

void write_files(const std::filesystem::path& folder, const std::vector<NamedText>& files) {
  for (const NamedText& file : files) {
    std::ofstream out(folder / file.name, std::ios::binary);
    out << file.text;
    out.close();
    if (!out) throw InputError("cannot write " + (folder / file.name).string() + ": " + std::strerror(errno));
  }
}

void refuse_pipe(const std::filesystem::path& path, const std::string& because) {
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored))
    throw InputError(path.string() + " is a pipe, but " + because + ": give a file");
}

}  // namespace farsim
