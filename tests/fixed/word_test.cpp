#include <catch2/catch.hpp>

#include "core/errors.hpp"
#include "fixed/subgrid.hpp"

namespace farsim {
namespace {

TEST_CASE("ties round upward, or to even") {
  const auto [quarters, upward, even] = GENERATE(table<int, int, int>(
      {{1, 0, 0}, {2, 1, 0}, {3, 1, 1}, {6, 2, 2}, {10, 3, 2}, {-1, 0, 0}, {-2, 0, 0}, {-3, -1, -1}, {-6, -1, -2}}));
  CHECK(static_cast<int>(round_shift(quarters, 2)) == upward);
  CHECK(static_cast<int>(round_shift_even(quarters, 2)) == even);
  CHECK(static_cast<int>(round_shift(quarters, -3)) == 8 * quarters);
}

TEST_CASE("a meter wraps as a register does, and counts what did not fit") {
  OverflowCounter meter(8);
  CHECK(meter.wrap(-32) == -32);
  CHECK(meter.spare_bits() == 2);
  CHECK(meter.wrap(127) == 127);
  CHECK(meter.wrap(-128) == -128);
  CHECK(meter.overflows() == 0);
  CHECK(meter.spare_bits() == 0);
  CHECK(meter.wrap(128) == -128);
  CHECK(meter.wrap(-513) == -1);
  CHECK(meter.overflows() == 2);
  CHECK(meter.spare_bits() == -3);
}

TEST_CASE("a window wraps round its grid, and refuses points that it does not hold") {
  Subgrid window({4, 5, 6}, Box{{3, 0, 0}, {2, 5, 1}}, GENERATE(12, 40));
  const std::vector<Word> words{1, 2, 3, 4};
  window.write(Box{{-1, 4, 6}, {2, 2, 1}}, words.data(), x_fastest({2, 2, 1}), WriteMode::accumulate);
  CHECK(window.at({3, 4, 0}) == 1);
  CHECK(window.at({0, 4, 0}) == 2);
  CHECK(window.at({3, 0, 0}) == 3);
  CHECK(window.at({0, 0, 0}) == 4);
  CHECK_THROWS_AS(window.at({1, 0, 0}), CheckError);
  CHECK_THROWS_AS(window.write(Box{{0, 0, 0}, {2, 1, 1}}, words.data(), {1, 2, 2}, WriteMode::overwrite), CheckError);
}

}  // namespace
}  // namespace farsim
