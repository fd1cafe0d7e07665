#pragma once

#include <set>

#include "io/samples.hpp"
#include "support/shell.hpp"

namespace farsim::test {

/// Runs the built program in a folder that holds the samples "brine", and an earlier run's forces.txt.
class Command : Shell {
 public:
  Command() {
    for (const char* format : {"xyz", "psf", "pdb", "prmtop", "inpcrd", "data", "top", "gro", "pqr"})
      add(sample(std::string("brine.") + format));
    add(sample("water.itp"));
    add({"small.toml", "system.file = 'brine.xyz'\nmachine.torus = [1, 1, 1]\n"});
    add({"forces.txt", kEarlierForces});
  }

  void add(const File& file) const { scratch.write(file.name, file.text); }
  const std::filesystem::path& folder() const { return scratch.path(); }

  /// The message for a line of the shell, which must end with status 2, print no result, and leave every file as it
  /// was.
  std::string refusal_of(const std::string& line) {
    const std::set<std::filesystem::path> before = files();
    const int status = bash(line);
    CAPTURE(line, err);
    CHECK(status == 2);
    CHECK(out.empty());
    CHECK(files() == before);
    CHECK(read_text(folder() / "forces.txt") == kEarlierForces);
    return err;
  }

  /// For `farsim run` with an output file, and with no more than 1 GiB and a few seconds to spend.
  std::string refusal(const std::string& arguments) {
    return refusal_of(kCaps + ("farsim run --forces forces.txt " + arguments));
  }

#ifdef __SANITIZE_ADDRESS__  // It reserves terabytes of addresses.
  static constexpr const char* kCaps = "ulimit -t 30; ";
#else
  static constexpr const char* kCaps = "ulimit -t 5 -v 1048576; ";
#endif

 private:
  static constexpr const char* kEarlierForces = "1 2 3\n";

  std::set<std::filesystem::path> files() const { return {std::filesystem::directory_iterator(folder()), {}}; }
};

}  // namespace farsim::test
