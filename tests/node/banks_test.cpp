#include "memory/banks.hpp"

#include <catch2/catch.hpp>

#include "support/settings.hpp"

namespace farsim {
namespace {

TEST_CASE("a row along any axis of any box has each of its words in another bank") {
  const Int3 size{GENERATE(8, 9), GENERATE(8, 11), 16};
  const int axis = GENERATE(0, 1, 2);
  std::vector<std::int64_t> row;
  for (int i = 0; i < 8; ++i) row.push_back(i * padded_strides(size)[axis]);
  CHECK(turns_of(row, 8) == 1);
  CHECK(turns_of(row, 2) == 4);
}

/// The turns of the first 32 words that a solver takes: `width` from each line along its axis.
Cycles turns_across(const Int3& size, const Traversal& traversal, int width) {
  Box plane{{}, size};
  plane.size[traversal.axis] = width;
  std::vector<std::int64_t> words;
  for_each_point(plane, [&](const Int3& point) { words.push_back(address_in({{}, size}, size, point, traversal)); });
  return turns_of(std::span(words).first(32), 32);
}

TEST_CASE("the lines that a solver takes side by side are in different banks, in any box") {
  const Int3 size{GENERATE(6, 7, 8, 11), GENERATE(6, 9, 40), 8};
  for (const int axis : kAxes) CHECK(turns_across(size, {axis}, 1) == 1);
  CHECK(turns_across(size, {.axis = 0, .in_pairs = true}, 2) == 1);
}

TEST_CASE("a solver's output keeps the rows of interpolation in different banks") {
  const Strides strides = padded_strides({8, 8, 8}, {GENERATE(0, 1, 2), true, true});
  CHECK(turns_of(std::vector{0 * strides[2], strides[2], 2 * strides[2], 3 * strides[2]}, 4) == 1);
}

TEST_CASE("an access takes a cycle for each word in its fullest bank, and one if it has none") {
  CHECK(turns_of(std::vector<std::int64_t>{0, 1, 4, 8, 5}, 4) == 3);
  CHECK(turns_of({}, 4) == 1);
}

TEST_CASE("a message takes a cycle for each packet, or for each word with one bank") {
  CHECK(message_turns({8, 2, 2}, padded_strides({8, 2, 2}), 4, 16) == 8);
  CHECK(message_turns({8, 2, 2}, padded_strides({8, 2, 2}), 4, 1) == 32);
  CHECK(message_turns({8, 2, 2}, padded_strides({8, 2, 2}), 16, 8) == 4);
}

TEST_CASE("bandwidth buys the banks of one copy first, and then whole copies") {
  const auto [bytes, banks, copies] =
      GENERATE(table<int, int, int>({{1, 1, 1}, {16, 2, 1}, {100, 8, 1}, {384, 16, 3}, {1024, 16, 8}}));
  const MemoryShape memory(test::config_with({"machine.memory_bytes_per_cycle=" + std::to_string(bytes)}).machine, 32);
  CHECK(memory.banks == banks);
  CHECK(memory.copies == copies);
}

}  // namespace
}  // namespace farsim
