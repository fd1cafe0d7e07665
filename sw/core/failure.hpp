#pragma once

#include <exception>
#include <string>

namespace farsim {

/// What the command and the library tell their user of an exception.
struct Failure {
  enum class Kind { infeasible, bad_input, check_failed };

  Kind kind;
  std::string message;
};

/// A lack of memory is bad input. Any other exception that is not of core/errors.hpp is farsim's own fault.
Failure failure_of(const std::exception& error);

}  // namespace farsim
