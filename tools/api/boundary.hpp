#pragma once

// Where the public types meet the internal ones, which may change.

#include <farsim/farsim.hpp>

#include "config/config.hpp"
#include "core/errors.hpp"
#include "core/failure.hpp"
#include "core/system.hpp"

namespace farsim {
inline namespace v1 {

struct Access {
  static Config config_of(const Settings& settings);
  static int threads_of(const Settings& settings);
};

}  // namespace v1

/// Calls `work`, and turns whatever it throws into the public one.
template <class Work>
auto with_public_errors(Work work) try {
  return work();
} catch (const Error&) {
  throw;
} catch (const std::exception& error) {
  const auto [kind, message] = failure_of(error);
  if (kind == Failure::Kind::infeasible) throw Error(Error::Kind::infeasible, message);
  throw Error(kind == Failure::Kind::bad_input ? Error::Kind::bad_input : Error::Kind::check_failed, message);
}

/// Whether a request holds any of these flags.
constexpr bool has_any(Request request, Request flags) {
  return (static_cast<unsigned>(request) & static_cast<unsigned>(flags)) != 0;
}

std::vector<Vector> to_public(const std::vector<Vec3>& vectors);
Matrix to_public(const std::array<Vec3, 3>& rows);
Cell to_cell(const Matrix& edges);
/// `kind` names the pair in the message.
AtomPair checked_pair(std::size_t a, std::size_t b, std::size_t atoms, const char* kind);
/// Checked as a file's would be.
System to_internal(const MolecularSystem& system);

}  // namespace farsim
