#include <catch2/catch.hpp>

#include "core/buckets.hpp"
#include "core/fnv_hash.hpp"
#include "core/text.hpp"

using namespace farsim;

TEST_CASE("the hash gives FNV-1a's published value, and takes a word's lowest byte first") {
  FnvHash text, word;
  text.add_text("foobar");
  CHECK(text.value() == 0x85944171f73967e8);
  text.add_text("!?");
  word.add_word(0x3f217261626f6f66);
  CHECK(word.value() == text.value());
}

TEST_CASE("buckets keep the order within a key") {
  const Buckets partners = partners_by_atom({{0, 3}, {1, 3}, {0, 1}}, 4);
  CHECK(partners.order == std::vector{3, 1, 3, 0, 0, 1});
  CHECK(partners.starts == std::vector{0, 2, 4, 4, 6});
}

TEST_CASE("a number is the whole text, and a list keeps its empty items") {
  CHECK(to_number<int>("-12") == -12);
  for (const char* bad : {"", "+1", " 1", "1 ", "1.5", "99999999999"}) CHECK_FALSE(to_number<int>(bad));
  CHECK(split_at_commas("a,,b,") == std::vector<std::string>{"a", "", "b", ""});
}
