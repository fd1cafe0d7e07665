#include "core/failure.hpp"

#include <new>

#include "core/errors.hpp"

namespace farsim {
namespace {

template <class Type>
bool is_a(const std::exception& error) {
  return dynamic_cast<const Type*>(&error) != nullptr;
}

}  // namespace

Failure failure_of(const std::exception& error) {
  using enum Failure::Kind;
  if (is_a<InfeasibleError>(error)) return {infeasible, error.what()};
  if (is_a<InputError>(error)) return {bad_input, error.what()};
  if (is_a<CheckError>(error)) return {check_failed, error.what()};
  if (is_a<std::bad_alloc>(error)) return {bad_input, "this computer ran out of memory"};
  if (is_a<std::length_error>(error)) return {bad_input, "this would not fit in any computer's memory"};
  return {check_failed, std::string("internal error: ") + error.what()};
}

}  // namespace farsim
