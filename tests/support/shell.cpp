#include "support/shell.hpp"

#include <iterator>
#include <sstream>

namespace farsim::test {

Shell::Shell() {
  scratch.write("small.toml", "system.water_molecules = 64\nmachine.torus = [2, 2, 2]\nmethod.cutoff = 5\n");
}

int Shell::run(const Words& words, const std::function<void()>& prepare) {
  Process process(words, scratch.path(), prepare);
  const int status = process.wait();
  out = process.out();
  err = process.err();
  return status;
}

int Shell::farsim(const std::string& arguments) {
  std::istringstream words(arguments);
  return run(farsim_words(Words(std::istream_iterator<std::string>(words), {})));
}

int Shell::bash(const std::string& line) {
  return run({"bash", "-o", "pipefail", "-c", "PATH=$1:$PATH\n" + line, "bash", binary_dir() / "bin"});
}

}  // namespace farsim::test
