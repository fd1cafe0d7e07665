#include <cstdio>
#include <exception>

#include "manual/manual.hpp"
#include "os/output_file.hpp"

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::fputs("usage: write_manual MAN_PAGE COMPLETION\n", stderr);
    return 2;
  }
  farsim::write_file_atomically(argv[1], farsim::man_page());
  farsim::write_file_atomically(argv[2], farsim::bash_completion());
} catch (const std::exception& error) {
  std::fprintf(stderr, "write_manual: %s\n", error.what());
  return 1;
}
