#include "core/failure.hpp"

#include <catch2/catch.hpp>
#include <new>

#include "core/errors.hpp"

namespace farsim::test {
namespace {

void check_failure(const std::exception& error, Failure::Kind kind, const std::string& message) {
  CAPTURE(message);
  CHECK(failure_of(error).kind == kind);
  CHECK(failure_of(error).message == message);
}

TEST_CASE("a lack of memory is bad input, and an unknown exception is farsim's own fault") {
  using enum Failure::Kind;
  check_failure(InfeasibleError("too slow"), infeasible, "too slow");
  check_failure(InputError("no such key"), bad_input, "no such key");
  check_failure(CheckError("stalled"), check_failed, "stalled");
  check_failure(std::bad_alloc(), bad_input, "this computer ran out of memory");
  check_failure(std::length_error("vector"), bad_input, "this would not fit in any computer's memory");
  check_failure(std::out_of_range("index"), check_failed, "internal error: index");
}

}  // namespace
}  // namespace farsim::test
