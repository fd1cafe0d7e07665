#include "cosim/stalls.hpp"

#include <catch2/catch.hpp>

namespace farsim {
namespace {

std::string pattern_of(Stalls stalls) {
  std::string pattern;
  for (int cycle = 0; cycle < 1000; ++cycle) pattern += stalls.now() ? 'x' : '.';
  return pattern;
}

TEST_CASE("each fork stalls at times of its own, which the seed decides") {
  Stalls stalls(7);
  const std::string first = pattern_of(stalls.fork());
  CHECK(pattern_of(stalls.fork()) != first);
  CHECK(pattern_of(Stalls(7).fork()) == first);
}

TEST_CASE("a fork of no stalls has none") { CHECK(pattern_of(Stalls().fork()) == std::string(1000, '.')); }

}  // namespace
}  // namespace farsim
